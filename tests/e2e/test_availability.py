"""A registrar says when people can attend, by ticks and in words."""

from playwright.sync_api import expect

from tests.e2e.steps import accessible, button, choose, link, open_step
from timetabler.kinds.exams.sample import sample_university


def test_availability_is_given_in_a_few_clicks(page):
    page.goto("/plans/new/")
    button(page, "Try a sample university").click()
    open_step(page, "Rules", "Availability")
    link(page, "New availability note").click()
    students = list(sample_university().sittings)[:40]
    page.get_by_label("Their ids or names").fill(" ".join(students))
    page.get_by_role("radio", name="Repeating, or in words").check()
    page.get_by_label("Friday afternoon").check()
    page.get_by_label("Saturday all day").check()
    meant = page.locator(".when [role=status]")
    expect(meant).to_contain_text("On Friday afternoons or on Saturdays:")
    page.get_by_label("Or in words", exact=True).fill("not the last day")
    expect(meant).to_contain_text("except on the last day")
    accessible(page)
    button(page, "Save").click()
    expect(page.get_by_text("40 people cannot attend on Friday afternoons")).to_be_visible()

    link(page, "New availability note").click()
    page.get_by_label("Staff", exact=True).check()
    page.get_by_label("Their ids or names").fill("Visiting Examiner")
    page.get_by_label("Can attend only").check()
    page.get_by_role("radio", name="Repeating, or in words").check()
    page.get_by_label("Every day morning").check()
    button(page, "Save").click()
    expect(page.get_by_text("do not yet include “Visiting Examiner”")).to_be_visible()
    accessible(page)

    page.get_by_role("searchbox").fill("Visiting")
    expect(page.locator("tbody tr")).to_have_count(1)
    link(page, "Edit Visiting Examiner").click()
    expect(page.get_by_label("Can attend only")).to_be_checked()
    expect(page.get_by_label("Every day morning")).to_be_checked()
    choose(page, "Plan settings", "Copy to a new term")
    expect(page.get_by_label("Availability by days and times")).to_be_checked()
    accessible(page)
