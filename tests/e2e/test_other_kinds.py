"""Each further kind of plan, from its sample to a published calendar."""

import csv

import pytest
from playwright.sync_api import expect

from tests.college import sample_college
from tests.e2e import steps
from tests.e2e.steps import accessible, button, link
from timetabler.tables.folders import write_folder


def upload_plain_sections(page, folder):
    folder.mkdir()
    write_folder(sample_college(), folder)
    page.get_by_label("Name").fill("College")
    page.get_by_role("radio", name="Course sections").check()
    button(page, "Create plan").click()
    steps.upload(page, sorted(folder.glob("*.csv")))


def movable_row(page):
    """Pick up events until one can go somewhere without breaking a rule, and return its row."""
    codes = page.locator(".tile:not(.vacant)").evaluate_all("all => all.map(a => a.dataset.slot)")
    for code in codes:
        page.locator(f'.tile[data-slot="{code}"]').click()
        expect(page.locator("[data-open]")).to_have_attribute("data-open", code)
        row = page.locator("#sitting [data-event]").first
        row.click()
        expect(page.locator("#hand h2")).to_be_visible(timeout=steps.COMPILING)
        if page.locator(".tile.best").count():
            return row
        page.keyboard.press("Escape")
        expect(page.locator("#hand h2")).to_have_count(0)
    raise AssertionError("Nothing can be moved.")


@pytest.mark.parametrize(
    ("sample", "method"),
    [("weekly classes", "auto"), ("course sections", "exact"), ("duty roster", "auto")],
)
def test_run_edit_branch_and_publish(page, tmp_path, sample, method):
    page.get_by_role("link", name="New plan").click()
    if method == "exact":  # which cannot put the sample's students into groups
        upload_plain_sections(page, tmp_path / "college")
    else:
        page.get_by_role("button", name=sample).click()
    steps.open_step(page, "Solve")
    expect(page.get_by_label("Check", exact=True)).to_be_visible()
    accessible(page)
    steps.submit_run(page, "4 seconds", method)
    steps.await_state(page, "finished")
    expect(page.get_by_text("Every hard rule is kept")).to_be_visible()
    expect(page.locator("#proof")).to_have_count(int(method == "exact"))
    accessible(page)

    steps.open_timetable(page)
    accessible(page)
    if sample == "duty roster":
        link(page, "Person").click()
        expect(page.locator("#view table")).to_be_visible()
        accessible(page)
        link(page, "Season").click()
        expect(page.locator(".tiles")).to_be_visible()

    row = movable_row(page)
    accessible(page)
    page.keyboard.press("Escape")
    expect(page.locator(".tiles.holding")).to_have_count(0)
    steps.drag(page, row, page.locator(".tile.best").first)
    if sample == "duty roster":  # whose tile opens, to choose whom to swap with
        page.locator(".place:not(.blocked)").first.click()
    expect(page.locator("#said")).to_contain_text("This is now a draft")

    steps.choose(page.locator(".workspace-bar"), "What if", "Change a setting")
    page.get_by_label("Setting", exact=True).select_option(index=1)
    page.get_by_label("New value").fill("2")
    button(page, "Try it").click()
    expect(button(page, "Adopt")).to_be_visible(timeout=steps.COMPILING)
    accessible(page)
    button(page, "Adopt").click()
    link(page, "Publish…").click()
    button(page, "Publish as release 1").click()
    merge = steps.download(page, tmp_path / "links", "Download for a mail merge")
    first = next(csv.DictReader(merge.read_text().splitlines()))
    address, feed = first["Timetable"], first["Calendar"]
    page.goto(address)
    accessible(page)
    assert ("RRULE:FREQ=WEEKLY" in page.request.get(feed).text()) == (sample != "duty roster")
