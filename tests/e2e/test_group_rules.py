"""Stating a rule for a group in the browser."""

from playwright.sync_api import expect

from tests.e2e.steps import accessible, button, link, make_plan, open_step

FILES = {
    "enrolments": "student,exam\ns1,LAW1\ns2,LAW2\ns3,ART1\n",
    "exams": "exam,title,department\nLAW1,Tort,Law\nLAW2,Equity,Law\nART1,Drawing,Art\n",
    "periods": "date,start,minutes\n2027-01-11,09:00,180\n2027-01-18,09:00,180\n",
}


def test_all_law_exams_in_the_first_week(page, tmp_path):
    for name, text in FILES.items():
        (tmp_path / f"{name}.csv").write_text(text)
    make_plan(page, "Rules for groups", sorted(tmp_path.iterdir()))
    open_step(page, "Rules")
    link(page, "New rule").click()
    department = page.get_by_label("Department", exact=True)
    expect(department).to_be_hidden()

    page.get_by_label("By department, tag, code or size").check()
    department.press_sequentially("Law")
    department.press("Enter")
    expect(page.get_by_text("2 of 3 exams at present. Tort (LAW1), Equity (LAW2)")).to_be_visible()

    page.get_by_label("At least some days apart").check()
    page.get_by_label("Days apart", exact=True).fill("0")
    page.get_by_label("Only in these periods").check()
    expect(page.get_by_label("Days apart", exact=True)).to_be_hidden()
    page.get_by_role("radio", name="Repeating, or in words").check()
    page.get_by_label("First week").check()
    page.get_by_label("Strongly prefer").check()
    accessible(page)
    button(page, "Save").click()
    row = page.get_by_role("row", name="All Law exams should be in the first week")
    expect(row).to_contain_text("Strongly prefer")
