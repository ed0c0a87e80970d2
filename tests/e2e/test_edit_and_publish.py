"""From a finished run to a second release, with an accessibility check on each page."""

import csv

from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import accessible, button, link


def tile_of(page, exam):
    home = steps.pick_up(page, exam)
    page.keyboard.press("Escape")
    expect(page.locator(".tiles.holding")).to_have_count(0)
    return home


def free_period(page, exam):
    """Pick the exam up, and name a period that the preview shows to be open."""
    steps.pick_up(page, exam)
    return page.locator("[data-to]:not(.blocked)").first.get_attribute("data-to")


def test_edit_branch_compare_and_publish_twice(page, tmp_path):
    steps.make_plan(page, "Summer exams", steps.write_tables(tmp_path))
    accessible(page)
    steps.start_run(page, "2 seconds")
    steps.await_state(page, "finished")
    accessible(page)
    steps.open_timetable(page)
    expect(page.locator("#summary")).to_contain_text("Every hard rule is kept")
    accessible(page)

    with (tmp_path / "enrolments.csv").open() as file:
        taken = [row["exam"] for row in csv.DictReader(file)]
    with (tmp_path / "exams.csv").open() as file:
        short = [row["exam"] for row in csv.DictReader(file) if int(row["minutes"]) <= 120]
    exam = max(short, key=taken.count)
    row, said = page.locator(f'#sitting [data-event="{exam}"]'), page.locator("#said")
    target = free_period(page, exam)
    expect(page.get_by_role("heading", name="Best moves")).to_be_visible()
    page.get_by_text("Change rooms").click()
    expect(button(page, "Use these rooms")).to_be_visible()
    assert page.evaluate("view.scrollHeight <= view.clientHeight")
    accessible(page)
    home = tile_of(page, exam)
    steps.drag(page, row, page.locator(f'[data-to="{target}"]'))
    expect(said).to_contain_text("This is now a draft")
    assert tile_of(page, exam) == target
    button(page, "Undo").click()
    expect(said).to_contain_text("Undid")
    assert tile_of(page, exam) == home

    row.press("Enter")
    expect(page.locator("[data-to].best:focus")).to_be_visible()
    page.locator(".tile").first.focus()
    page.keyboard.press("ArrowDown")
    expect(page.locator(".tile-row.labelled").nth(1).locator(".tile").first).to_be_focused()
    blocked = page.locator("[data-to].blocked").first
    code = blocked.get_attribute("data-to")
    blocked.press("Enter")
    expect(button(page, "Cancel")).to_be_focused()
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    page.locator("#broken-rules summary").click()
    accessible(page)
    page.locator(f'#broken-rules [data-event="{exam}"]').first.click()
    expect(page.locator(".tile.home")).to_have_attribute("data-slot", code)
    button(page, "Undo").click()
    expect(page.locator("#broken-rules")).to_have_count(0)

    tile_of(page, exam)
    for box in page.locator("[data-tick]").all()[:2]:
        box.check()
    button(page, "Pin").click()
    expect(page.get_by_role("img", name="Pinned:")).to_have_count(2)
    button(page, "Undo").click()
    expect(page.get_by_role("img", name="Pinned:")).to_have_count(0)

    steps.choose(page.locator(".workspace-bar"), "What if", "Drop a period")
    page.locator(f"[name=period][value={home}]").check()
    accessible(page)
    button(page, "Try it").click()
    expect(button(page, "Adopt")).to_be_visible(timeout=steps.COMPILING)
    expect(page.locator("#listing tr", has_text=exam)).to_be_visible()
    accessible(page)
    button(page, "Adopt").click()
    link(page, "Publish…").click()
    button(page, "Publish as release 1").click()
    steps.open_timetable(page)
    page.locator(f'[data-to="{free_period(page, exam)}"]').click()
    expect(said).to_contain_text(f"({exam}) from")
    link(page, "Publish…").click()
    expect(page.locator("#changes")).to_contain_text("1 exam has moved")
    accessible(page)
    affected = steps.download(page, tmp_path / "affected", "Download the affected students")
    students = [row[0] for row in csv.reader(affected.read_text().splitlines())][1:]
    assert len(students) == taken.count(exam)
    button(page, "Publish as release 2").click()

    button(page, "Switch it on").click()
    accessible(page)
    public = page.locator("#public-page").inner_text()
    merge = steps.download(page, tmp_path / "links", "Download for a mail merge")
    links = {row[0]: row[1] for row in csv.reader(merge.read_text().splitlines())}
    steps.open_step(page, "Reports")
    link(page, "Load on students").click()
    accessible(page)
    page.context.clear_cookies()
    page.set_viewport_size({"width": 360, "height": 700})
    for address in (public, links[students[0]]):
        page.goto(address)
        expect(page.get_by_text(exam, exact=True)).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        accessible(page)
