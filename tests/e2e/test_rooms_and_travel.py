"""A real campus's preset, rooms, travel and seating, in the browser."""

from playwright.sync_api import expect

from tests.e2e.steps import accessible, button, link, open_step, preview


def test_a_campus_is_uploaded_and_adjusted(page, shared):
    link(page, "New plan").click()
    page.get_by_label("Name").fill("Campus")
    button(page, "Create plan").click()
    preview(page, sorted(shared.glob("data/campus/*.csv")))
    expect(page.get_by_text("Worth a look")).to_have_count(0)
    accessible(page)
    button(page, "Import").click()
    expect(page.get_by_text("Imported.")).to_be_visible()

    open_step(page, "Rules", "Settings")
    expect(page.get_by_role("link", name="UniTime's defaults In use")).to_be_visible()
    page.get_by_role("link", name="Balanced").click()
    expect(page.get_by_text("Exams may share a room: no")).to_be_visible()
    accessible(page)
    page.get_by_label("Exams may share a room").check()
    button(page, "Save these weights").click()
    open_step(page, "Rules", "Settings")
    expect(page.get_by_label("Exams may share a room")).to_be_checked()

    open_step(page, "Data", "Travel")
    link(page, "New journey").click()
    page.get_by_label("From", exact=True).fill("B18")
    page.get_by_label("To", exact=True).fill("Farm")
    page.get_by_label("Minutes").fill("5")
    accessible(page)
    button(page, "Save").click()
    expect(page.get_by_text("Added the journey between B18 and Farm.")).to_be_visible()
    accessible(page)

    open_step(page, "Data", "Rooms")
    link(page, "Edit B18-101").click()
    page.get_by_label("Reserved for").check()
    accessible(page)
    button(page, "Save").click()
    expect(page.get_by_role("cell", name="Reserved")).to_have_count(1)
    accessible(page)

    open_step(page, "Data", "Exams")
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
