"""Each further kind of plan, from its sample to a published calendar."""

import csv

import pytest
from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import accessible, button, link


@pytest.mark.parametrize(
    ("sample", "method"),
    [("weekly classes", "auto"), ("course sections", "exact"), ("duty roster", "auto")],
)
def test_run_edit_branch_and_publish(page, tmp_path, sample, method):
    page.get_by_role("button", name=sample).click()
    steps.open_step(page, "Solve")
    expect(page.get_by_label("Check", exact=True)).to_be_visible()
    accessible(page)
    steps.submit_run(page, "4 seconds", method)
    steps.await_state(page, "finished")
    expect(page.get_by_text("Every hard rule is kept")).to_be_visible()
    expect(page.locator("#proof")).to_have_count(int(method == "exact"))
    accessible(page)

    if sample == "duty roster":
        page.get_by_label("View", exact=True).select_option("person")
        expect(page.get_by_role("columnheader", name="Person (duties)")).to_be_visible()
        accessible(page)

    button(page, "Edit as a draft").click()
    expect(page.locator("#cost")).to_be_visible(timeout=steps.COMPILING)
    for chip in page.locator(".chip").all():
        chip.click()
        expect(page.locator("#panel h3").first).to_have_text(chip.get_attribute("data-event"))
        if (open_places := page.locator("[data-to]:not(.blocked)")).count():
            break
    accessible(page)
    target = open_places.first.get_attribute("data-to")
    page.keyboard.press("Escape")
    page.set_viewport_size({"width": 1280, "height": 4000})
    chip.drag_to(page.locator(f'[data-target="{target}"] .slot'))
    expect(page.locator("#said [data-settled]:not(.warning)")).to_be_visible()
    page.set_viewport_size({"width": 1280, "height": 720})

    link(page, "What if, or re-run").click()
    accessible(page)
    link(page, "Change a setting").click()
    page.get_by_label("New value").fill("2")
    button(page, "Try it").click()
    page.get_by_text("Adopt this what-if").click()
    button(page, "Change the plan").click()
    link(page, "Publish…").click()
    button(page, "Publish as release 1").click()
    merge = steps.download(page, tmp_path / "links", "Download for a mail merge")
    first = next(csv.DictReader(merge.read_text().splitlines()))
    address, feed = first["Timetable"], first["Calendar"]
    page.goto(address)
    accessible(page)
    assert ("RRULE:FREQ=WEEKLY" in page.request.get(feed).text()) == (sample != "duty roster")
