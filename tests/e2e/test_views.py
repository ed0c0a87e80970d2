"""Finding things in the workspace, and moving an exam in its other views."""

from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import accessible, button


def test_search_and_views_by_keyboard_and_mouse(page):
    button(page, "Try a sample university").click()
    steps.start_run(page, "2 seconds")
    steps.await_state(page, "finished")
    steps.open_step(page, "Timetable")
    view = page.locator("#view")

    page.locator("#view-list").click()
    page.get_by_label("Tick every row on this page").check()
    expect(page.locator("#ticked")).to_contain_text("50 ticked")
    accessible(page)
    button(page, "Untick all").click()
    code = view.locator("[data-event]").first.get_attribute("data-event")
    page.get_by_label("Narrow the list").press_sequentially(code)
    expect(view.locator("[data-event]")).to_have_count(1)
    expect(page.get_by_label("Narrow the list")).to_be_focused()

    page.locator("#view-person").click()
    student = view.locator("tbody th a").first.inner_text()
    accessible(page)
    page.keyboard.press("/")
    page.keyboard.type(student)
    expect(page.get_by_role("option", selected=True).first).to_contain_text(student)
    accessible(page)
    page.keyboard.press("Enter")
    expect(view.get_by_role("heading", name=student)).to_be_visible()
    view.locator(".entry").first.click()
    expect(view.locator("[data-to]").first).to_be_visible(timeout=steps.COMPILING)
    accessible(page)

    page.keyboard.press("/")
    page.keyboard.type(code)
    page.keyboard.press("Enter")
    expect(page.locator(f'#sitting [data-event="{code}"]')).to_be_focused()
    page.keyboard.press("Escape")

    page.locator("#view-rooms").click()
    expect(view.locator(".fills")).to_be_visible()
    accessible(page)
    view.locator("thead a").first.click()
    page.set_viewport_size({"width": 1366, "height": 2400})
    entry = view.locator("td[data-room] .entry").last
    moved = entry.get_attribute("data-event")
    hall = view.locator("td[data-room]:not(.closed)").first
    expect(hall.locator(f'[data-event="{moved}"]')).to_have_count(0)
    entry.drag_to(hall.locator(".use"))
    anyway = button(page, "Move anyway")  # whether the room is free depends on the run
    arrived = hall.locator(f'[data-event="{moved}"]')
    expect(anyway.or_(arrived)).to_be_visible()
    if anyway.count():
        anyway.click()
    expect(arrived).to_be_visible()
