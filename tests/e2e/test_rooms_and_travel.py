"""A real campus's preset, rooms, travel and seating, in the browser."""

from playwright.sync_api import expect

from tests.e2e.steps import accessible, button, link, preview


def test_a_campus_is_uploaded_and_adjusted(page, shared):
    link(page, "New plan").click()
    page.get_by_label("Name").fill("Campus")
    button(page, "Create plan").click()
    preview(page, sorted(shared.glob("data/campus/*.csv")))
    expect(page.get_by_text("Worth a look")).to_have_count(0)
    accessible(page)
    button(page, "Import").click()
    expect(page.get_by_text("Imported.")).to_be_visible()
    tabs = page.get_by_role("navigation", name="This plan")

    link(tabs, "Settings").click()
    expect(page.get_by_role("link", name="UniTime's defaults In use")).to_be_visible()
    page.get_by_role("link", name="Balanced").click()
    expect(page.get_by_text("Exams may share a room: no")).to_be_visible()
    accessible(page)
    page.get_by_label("Exams may share a room").check()
    button(page, "Save these weights").click()
    link(tabs, "Settings").click()
    expect(page.get_by_label("Exams may share a room")).to_be_checked()

    link(tabs, "Travel").click()
    link(page, "New journey").click()
    page.get_by_label("From", exact=True).fill("B18")
    page.get_by_label("To", exact=True).fill("Farm")
    page.get_by_label("Minutes").fill("5")
    accessible(page)
    button(page, "Save").click()
    expect(page.get_by_text("Added the journey between B18 and Farm.")).to_be_visible()
    accessible(page)

    link(tabs, "Rooms").click()
    link(page, "Edit B18-101").click()
    page.get_by_label("Reserved for").check()
    accessible(page)
    button(page, "Save").click()
    expect(page.get_by_role("cell", name="Reserved")).to_have_count(1)
    accessible(page)

    link(tabs, "Exams").click()
    page.get_by_label("Tick 1", exact=True).check()
    page.get_by_label("Tick 2", exact=True).check()
    button(page, "More").click()
    page.get_by_role("button", name="Set seating or cohorts").click()
    page.get_by_label("No room, as it is online").check()
    accessible(page)
    button(page, "Save").click()
    expect(page.get_by_role("cell", name="No room")).to_have_count(2)
    accessible(page)
    link(page, "Edit 1").click()
    expect(page.get_by_label("No room, as it is online")).to_be_checked()
    accessible(page)
