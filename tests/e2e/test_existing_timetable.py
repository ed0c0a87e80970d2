"""A newcomer uploads the timetable that they have, and sees what a run gains them."""

from playwright.sync_api import expect

from tests.e2e.steps import COMPILING, accessible, button, choose, link, preview
from tests.imports.test_existing_timetable import OURS

ENROLMENTS = "student,exam\na1,LAW1\na1,BIO1\nb1,CHE1\nc1,CHE1\nd1,ART1\ne1,DAN1\n"


def test_from_their_own_timetable_to_the_comparison(page, tmp_path):
    (tmp_path / "ours.csv").write_text(OURS)
    (tmp_path / "students.csv").write_text(ENROLMENTS)
    page.get_by_role("link", name="New plan").click()
    page.get_by_label("Name").fill("As it is now")
    button(page, "Create plan").click()
    preview(page, [tmp_path / "ours.csv", tmp_path / "students.csv"])
    accessible(page)
    page.get_by_label("Make 3 periods").click()
    expect(page.get_by_text("This plan has no periods yet.")).to_be_visible()
    page.get_by_label("Make 3 periods").click()
    button(page, "Import").click()

    button(page, "Improve it and compare").click()
    expect(page.get_by_text("Every hard rule is kept")).to_be_visible(timeout=COMPILING)
    button(page, "Stop and keep the best").click()
    clashes = page.locator("#gain").get_by_role("row", name="Students with a clash")
    expect(clashes.get_by_role("cell")).to_have_text(["1", "0", "100% less -1"])
    # No waiting: the side bar must change together with the page.
    assert page.locator("#state-solve").inner_text() == "1 run"
    accessible(page)
    link(page, "Your timetable").click()
    choose(page, "More", "Pin…")
    accessible(page)
    button(page, "Pin the periods only").click()
    expect(page.get_by_text("Pinned the periods of 5 exams")).to_be_visible()
