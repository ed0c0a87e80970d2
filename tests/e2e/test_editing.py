"""Correcting a plan in a browser, with the pickers that only a browser has."""

from playwright.sync_api import expect

from tests.e2e.steps import open_step


def test_a_contradictory_rule_is_picked_found_by_the_check_and_deleted(page):
    page.goto("/plans/new/")
    page.get_by_role("button", name="Try a sample university").click()
    open_step(page, "Data", "Exams")
    for code in ("NEW 1", "NEW 2"):
        page.get_by_role("link", name="New exam").click()
        page.get_by_label("Code").fill(code)
        page.get_by_role("button", name="Save").click()

    open_step(page, "Data", "Students")
    page.get_by_role("link", name="New student").click()
    page.get_by_label("Code").fill("0099")
    picker = page.get_by_label("Enrolled in")
    picker.fill("new ")
    expect(page.locator("datalist option")).to_have_count(2)
    for code in ("NEW 1", "a slip"):
        picker.fill(code)
        picker.press("Enter")
    page.get_by_role("button", name="Remove a slip").click()
    picker.fill("NEW 2")  # saving takes what has been typed, even without Enter
    page.get_by_role("button", name="Save").click()

    open_step(page, "Rules")
    page.get_by_role("link", name="New rule").click()
    expect(page.get_by_label("Rooms", exact=True)).to_be_hidden()
    for code in ("NEW 1", "NEW 2"):
        page.get_by_label("Exams", exact=True).fill(code)
        page.keyboard.press("Enter")
    page.get_by_role("button", name="Save").click()

    open_step(page, "Solve")
    page.get_by_role("link", name="See causes and remedies").click()
    expect(page.get_by_text("0099")).to_be_visible()
    page.get_by_role("link", name="At the same time: NEW 1, NEW 2").click()
    page.get_by_role("link", name="Delete…").click()
    page.get_by_role("button", name="Delete").click()
    open_step(page, "Solve")
    expect(page.get_by_text("The check found nothing wrong with the data.")).to_be_visible()
