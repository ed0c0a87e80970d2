"""The sample faculty, from a run to one student's groups in their calendar."""

import recurring_ical_events
from icalendar import Calendar
from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import accessible, button, link

HALF_TERM = "ECO120-LEC"  # in weeks 1 to 6


def fullest_fortnightly_lab(page):
    """Return its code from the list. Since it is the fullest, another has a free place."""
    link(page, "List").click()
    page.get_by_label("Week shown").select_option("")
    rows = page.locator("#view tr", has_text="CHM101-LAB")
    expect(rows).to_have_count(3)
    fullest = max(rows.all(), key=lambda row: int(row.inner_text().split()[-1]))
    return fullest.locator("[data-event]").get_attribute("data-event")


def test_a_student_gets_their_own_groups_and_weeks(page, tmp_path):
    page.get_by_role("link", name="New plan").click()
    page.get_by_role("button", name="course sections").click()
    steps.start_run(page, "2 seconds")
    steps.await_valid_timetable(page)
    steps.open_timetable(page)

    link(page, "List").click()
    half_term = page.locator(f'#view [data-event="{HALF_TERM}"]')
    expect(half_term).to_be_visible()
    page.get_by_label("Week shown").select_option("7")
    expect(half_term).to_have_count(0)
    page.get_by_label("Week shown").select_option("2")
    half_term.click()
    expect(page.locator("#hand")).to_contain_text("weeks 1\N{EN DASH}6", timeout=steps.COMPILING)
    link(page, "Week").click()
    expect(page.locator(".tiles.holding")).to_be_visible()
    accessible(page)
    page.locator(".tile.best").first.click()
    expect(page.locator("#said")).to_contain_text("This is now a draft")
    expect(page.get_by_label("Week shown")).to_have_value("2")

    lab = fullest_fortnightly_lab(page)
    steps.pick_up(page, lab)
    page.locator("#students summary").click()
    first = page.locator("#students a", has_text="S").first
    student = first.inner_text()
    first.click()
    other = page.locator("#other-groups li").filter(has_not_text="is full").first
    group = other.locator("[name=to]").input_value()
    accessible(page)
    other.get_by_role("button").click()
    expect(page.locator("#said")).to_contain_text(f"Moved {student} from {lab} to {group}")

    link(page, "Publish…").click()
    button(page, "Publish as release 1").click()
    address = steps.personal_links(page, tmp_path)[student]
    page.goto(address)
    expect(page.locator("section .entry", has_text=group)).to_contain_text(" weeks ")
    expect(page.get_by_text(lab)).to_have_count(0)
    calendar = Calendar.from_ical(page.request.get(f"{address}calendar.ics").body())
    held = {}
    for event in recurring_ical_events.of(calendar).all():
        held.setdefault(str(event["summary"]).split()[0], []).append(event.start.date())
    weeks = sorted({day.isocalendar()[:2] for day in held["CHM101-LEC"]})
    lab_weeks = [day.isocalendar()[:2] for day in held[group]]
    assert len(weeks) == 12
    assert lab_weeks in (weeks[0::2], weeks[1::2])
    assert lab not in held
