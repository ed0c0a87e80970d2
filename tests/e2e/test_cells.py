"""Changing a list in place, in the browser."""

from playwright.sync_api import expect

from tests.e2e.steps import accessible, button, link, make_plan

FILES = {
    "enrolments": "student,exam\ns1,LAW1\ns2,LAW2\ns3,ART1\n",
    "exams": "exam,title,department\nLAW1,Tort,Law\nLAW2,Equity,Law\nART1,Drawing,Art\n",
    "periods": "date,start,minutes\n2027-01-11,09:00,180\n2027-01-11,14:00,180\n"
    "2027-01-12,09:00,180\n2027-01-12,14:00,180\n",
    "rooms": "room,seats\nHALL,10\n",
}


def test_cells_rows_and_periods_are_changed_from_the_list(page, tmp_path):
    for name, text in FILES.items():
        (tmp_path / f"{name}.csv").write_text(text)
    make_plan(page, "In place", sorted(tmp_path.iterdir()))
    plan = "/".join(page.url.split("/")[:5])
    page.goto(f"{plan}/exams/")
    editor = page.get_by_role("dialog", name="Change the cell")
    page.get_by_role("rowheader", name="Tort").click()
    expect(editor.get_by_label("Title")).to_be_focused()
    page.keyboard.type("Contract")
    page.keyboard.press("Enter")
    expect(page.get_by_role("rowheader", name="Contract")).to_be_focused()
    for key in ("ArrowRight", "Enter"):
        page.keyboard.press(key)
    editor.get_by_label("Code").fill("ART1")
    page.keyboard.press("Enter")
    expect(editor).to_contain_text("ART1 is already one of this plan's exams.")
    expect(editor.get_by_label("Code")).to_have_value("ART1")
    accessible(page)
    page.keyboard.press("Escape")
    expect(page.get_by_role("cell", name="LAW1", exact=True)).to_be_focused()
    button(page, "Undo").click()
    expect(page.get_by_text("Undid")).to_be_visible()

    page.goto(f"{plan}/exams/")
    expect(page.get_by_role("rowheader", name="Tort")).to_be_visible()
    page.get_by_role("cell", name="Art", exact=True).click()
    editor.get_by_label("Department").fill("Design")
    page.get_by_role("heading", level=1).click()  # a click elsewhere saves
    expect(page.get_by_label("Filter by department")).to_contain_text("Design (1)")
    page.get_by_label("Filter by department").select_option("Law")
    expect(page.locator("[data-row]")).to_have_count(2)
    expect(button(page, "Change")).to_be_hidden()
    page.get_by_label("Tick every row").check()
    button(page, "Change").click()
    button(page, "Length…").click()
    page.get_by_label("Length in minutes").fill("45")
    button(page, "Change 2 exams").click()
    expect(page.get_by_role("cell", name="45 min")).to_have_count(2)

    link(page, "Rooms").click()
    page.locator("[data-edit=closed]").click()
    button(editor, "Mornings").click()
    button(editor, "11 Jan").focus()
    for key in ("ArrowRight", "Space"):
        page.keyboard.press(key)
    accessible(page)
    button(editor, "Save").click()
    expect(page.get_by_role("cell", name="Mon 11 Jan morning; Tue 12 Jan")).to_be_visible()

    page.goto(f"{plan}/settings/")
    page.get_by_label("Two exams in a day", exact=True).fill("500")
    expect(page.locator("#trade-back_to_back")).to_contain_text("as much as 2 students with two")
