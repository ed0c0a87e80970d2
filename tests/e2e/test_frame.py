"""The side bar's menus, from the keyboard and on a phone."""

from playwright.sync_api import expect

from tests.e2e.steps import accessible, button, choose, link, open_step


def test_menus_answer_the_keyboard_and_the_frame_fits_a_phone(page):
    link(page, "New plan").click()
    page.get_by_label("Name").fill("Ward")
    page.get_by_label("Duty roster").check()
    button(page, "Create plan").click()
    expect(link(page, "Data")).to_have_accessible_description("No people")

    button(page, "Plan settings").press("ArrowDown")
    expect(link(page, "Rename…")).to_be_focused()
    page.keyboard.press("ArrowUp")
    expect(link(page, "Delete this plan…")).to_be_focused()
    expect(link(page, "Delete this plan…")).to_be_in_viewport(ratio=1)
    accessible(page)
    page.keyboard.press("Escape")
    expect(link(page, "Rename…")).to_be_hidden()
    expect(button(page, "Plan settings")).to_be_focused()

    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    open_step(page, "Reports")
    expect(link(page, "Reports")).to_be_in_viewport()
    choose(page, "Account", "Queue")
    expect(page.get_by_role("heading", name="Queue")).to_be_visible()
