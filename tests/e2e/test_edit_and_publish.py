"""From a finished run to a second release, with an accessibility check on each page."""

import csv

from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import accessible, button, link


def cell_of(page, exam):
    return page.locator(f'[data-target]:has([data-event="{exam}"])')


def free_period(page, exam):
    """Pick the exam up, and name a period that the preview shows to be open."""
    expect(page.locator("#cost")).to_be_visible()
    page.locator(f'[data-event="{exam}"]').click()
    return page.locator("[data-to]:not(.blocked)").first.get_attribute("data-to")


def test_edit_branch_compare_and_publish_twice(page, tmp_path):
    steps.make_plan(page, "Summer exams", steps.write_tables(tmp_path))
    accessible(page)
    steps.start_run(page, "2 seconds")
    steps.await_state(page, "finished")
    accessible(page)
    button(page, "Edit as a draft").click()
    expect(page.locator("#status")).to_contain_text("Every hard rule is kept", timeout=240_000)

    with (tmp_path / "enrolments.csv").open() as file:
        taken = [row["exam"] for row in csv.DictReader(file)]
    with (tmp_path / "exams.csv").open() as file:
        short = [row["exam"] for row in csv.DictReader(file) if int(row["minutes"]) <= 120]
    exam = max(short, key=taken.count)
    chip, home = (
        page.locator(f'[data-event="{exam}"]'),
        cell_of(page, exam).get_attribute("data-target"),
    )
    target = free_period(page, exam)
    expect(page.get_by_role("heading", name="Best moves")).to_be_visible()
    accessible(page)
    page.keyboard.press("Escape")
    page.set_viewport_size({"width": 1280, "height": 2400})
    chip.drag_to(page.locator(f'[data-target="{target}"] .slot'))
    expect(cell_of(page, exam)).to_have_attribute("data-target", target)

    page.reload()
    button(page, "Undo").click()
    expect(cell_of(page, exam)).to_have_attribute("data-target", home)

    chip.press("Enter")
    expect(page.locator("[data-to]:focus")).to_be_visible()
    while not page.locator("[data-to].blocked:focus").count():
        page.keyboard.press("ArrowRight")
    blocked = page.locator("[data-to]:focus").get_attribute("data-to")
    page.keyboard.press("Enter")
    expect(button(page, "Cancel")).to_be_focused()
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    expect(cell_of(page, exam)).to_have_attribute("data-target", blocked)
    expect(page.locator("#status")).to_contain_text("Hard rules are broken")
    accessible(page)
    button(page, "Undo").click()
    expect(page.locator("#status")).to_contain_text("Every hard rule is kept")

    link(page, "What if, or re-run").click()
    link(page, "Drop a period").click()
    page.get_by_label("Period").select_option(home)
    accessible(page)
    button(page, "Try it").click()
    expect(page.get_by_text("This timetable breaks hard rules on the present data")).to_be_visible()
    accessible(page)
    steps.submit_run(page, "3 seconds")
    steps.await_state(page, "finished")
    expect(page.get_by_text("Every hard rule is kept")).to_be_visible()
    link(page, "Compare").click()
    page.get_by_label("Compare").select_option(index=3)
    accessible(page)
    button(page, "Show the differences").click()
    expect(page.locator("#listing tr", has_text=exam)).to_contain_text("New time")
    accessible(page)

    page.locator("#figures").get_by_role("link", name="Run 2").click()
    link(page, "Publish…").click()
    page.get_by_text("Adopt this what-if").click()
    button(page, "Change the plan").click()
    link(page, "Publish…").click()
    button(page, "Publish as release 1").click()
    button(page, "Edit as a draft").click()
    page.locator(f'[data-to="{free_period(page, exam)}"]').click()
    expect(page.locator("#said")).to_contain_text(f"Moved {exam}")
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
