"""Sections with their own weeks and students: shown, edited, compared and published."""

import csv
from collections import Counter
from dataclasses import replace
from datetime import date, time

import pytest
import recurring_ical_events
from django.urls import reverse
from icalendar import Calendar
from pytest_django.asserts import assertContains, assertNotContains

from solver.core.placements import Placement, Room
from solver.sections.groups import Enrolment
from solver.sections.problem import SectionProblem
from solver.sections.records import Cohort, GridRow, Section
from solver.teaching import Weeks
from tests.api.programs import Program, at
from tests.editing.test_workspace import post, show
from tests.exports import test_layouts as layouts
from tests.publishing.test_notices import give_addresses, received  # noqa: F401
from tests.timetables.test_teaching import stored
from timetabler.accounts.models import Role
from timetabler.kinds.sections import editor
from timetabler.plans.kinds import create_plan
from timetabler.publishing.releasing import publish
from timetabler.season.standing import Standing
from timetabler.timetables.differences import Differences
from timetabler.timetables.models import Use
from timetabler.timetables.store import copy_timetable, placements_of

DASH = "\N{EN DASH}"
CHEMISTRY = {"course": "CHEM", "title": "Chemistry", "minutes": 60, "seats": 3}
# Two weeks, a week's break, and two more.
TERM = (Weeks(date(2030, 1, 7), date(2030, 1, 18)), Weeks(date(2030, 1, 28), date(2030, 2, 8)))
FACULTY = SectionProblem(
    events=(
        Section("LEC1", part="lecture", instructors=("Ann",), **CHEMISTRY),
        Section("LEC2", part="lecture", instructors=("Ann",), **CHEMISTRY),
        Section("LAB1", part="lab", parent="LEC1", limit=2, fortnightly=True, **CHEMISTRY),
        Section("LAB2", part="lab", parent="LEC1", limit=2, fortnightly=True, **CHEMISTRY),
        Section("LAB3", part="lab", parent="LEC2", limit=2, fortnightly=True, **CHEMISTRY),
        Section("ETH", course="ETH", title="Ethics", minutes=60, seats=3, weeks=(3, 4)),
        Section("PHI", course="PHI", merged_into="ETH"),
    ),
    slots=(),
    grid=(GridRow(days=(0, 1, 2), start=time(9), end=time(12)),),
    rooms=(Room("Hall", 9), Room("Lab", 9), Room("Booth", 1)),
    requests=(("s1", ("CHEM", "ETH")), ("s2", ("CHEM",)), ("s3", ("CHEM", "PHI"))),
    cohorts=(Cohort("Y1", 2, ("CHEM",)),),
    term=TERM,
)


def at_time(pattern, room, *students):
    return Placement(f"@{pattern}", ((room, 3),), tuple(sorted(students)))


FIRST = {
    "LEC1": at_time("M-0900-1000", "Hall", "s1", "s2", "s3"),
    "LEC2": at_time("M-1100-1200", "Hall", "Y1 #1", "Y1 #2"),
    "LAB1": at_time("T-0900-1000-odd", "Lab", "s1", "s2"),
    "LAB2": at_time("W-0900-1000-even", "Lab", "s3"),
    "LAB3": at_time("T-0900-1000-even", "Lab", "Y1 #1", "Y1 #2"),
    "ETH": at_time("W-0900-1000", "Hall", "s1", "s3"),
}
REGROUPED = FIRST | {
    "LAB1": replace(FIRST["LAB1"], students=("s1",)),
    "LAB2": replace(FIRST["LAB2"], students=("s2", "s3")),
}


@pytest.fixture
def faculty(institution):
    return create_plan(institution, "Science", FACULTY)


@pytest.fixture
def first(faculty):
    return copy_timetable(stored(faculty, FIRST), Use.DRAFT, "Draft")


def release(timetable, notify=False):
    after = timetable.plan.releases.count()
    return publish(timetable, None, after=after, note="", override=False, notify=notify)


def groups_of(timetable, student):
    return {code for code, each in placements_of(timetable).items() if student in each.students}


def report(client, timetable, slug):
    address = reverse("reports:report", args=[timetable.plan_id, timetable.pk, slug])
    text = client.get(address, {"format": "csv"}).getvalue().decode("utf-8-sig")
    return list(csv.reader(text.splitlines()))


def test_a_student_has_their_own_groups_on_the_right_dates(first, faculty, client):
    release(first)
    assert set(faculty.links.values_list("person", flat=True)) == {"Ann", "s1", "s2", "s3"}
    address = faculty.links.get(person="s1").get_absolute_url()
    calendar = Calendar.from_ical(client.get(f"{address}calendar.ics").content)
    dates = {}
    for event in recurring_ical_events.of(calendar).at(2030):
        dates.setdefault(str(event["summary"]), []).append(f"{event.start:%d %b}")
    assert dates == {
        "LEC1 Chemistry, lecture": ["07 Jan", "14 Jan", "28 Jan", "04 Feb"],
        "LAB1 Chemistry, lab": ["08 Jan", "29 Jan"],
        "ETH / PHI Ethics": ["30 Jan", "06 Feb"],
    }
    page = client.get(address)
    assertContains(page, f"Tuesdays, 09:00{DASH}10:00, weeks 1, 3")
    assertContains(page, "On 8 Jan, 29 Jan.")
    assertContains(page, "Teaching runs from 7 January to 18 January 2030")
    assertNotContains(page, "LAB2")
    assertNotContains(page, "You have another section")
    clashing = client.get(faculty.links.get(person="s3").get_absolute_url())
    assertContains(clashing, "You have another section at this time")


def test_the_public_finds_a_cohorts_groups_and_no_student(first, faculty, client):
    release(first)
    faculty.publication.public = True
    faculty.publication.save()
    page = client.get(faculty.publication.get_absolute_url(), {"q": "CHEM"})
    assertContains(page, "LAB3 · CHEM · weeks 2, 4")
    assertNotContains(page, "Y1 #1")


def test_one_week_shows_only_what_is_held_in_it(first, viewer):
    def tuesday(**state):
        page = show(viewer, first, slot="@Tue-09", **state)
        return sorted(row.code for row in page.context["sitting_rows"])

    assert (tuesday(), tuesday(week=3), tuesday(week=4)) == (["LAB1", "LAB3"], ["LAB1"], ["LAB3"])
    assert tuesday(week="nonsense") == ["LAB1", "LAB3"]
    assertContains(show(viewer, first, week=3), "Tue 29 Jan")
    own_week = show(viewer, first, view="student", student="s1", week=2)
    assertContains(own_week, 'data-event="LEC1"')
    assertNotContains(own_week, 'data-event="LAB1"')
    assertNotContains(show(viewer, first, view="list", week=1), 'data-event="ETH"')
    assertContains(show(viewer, first, view="cohort", cohort="Y1"), 'data-event="LAB3"')


def test_figures_and_reports_speak_of_students(first, viewer):
    assertContains(show(viewer, first), 'title="1 student has a clash"')
    assert [row[0] for row in report(viewer, first, "clashes")[1:]] == ["s3"]
    lists = report(viewer, first, "class-lists")
    assert [row[2] for row in lists if row[0] == "LAB1"] == ["s1", "s2"]
    own = [row[4:7] for row in report(viewer, first, "by-person") if row[0] == "s2"]
    assert own == [
        ["LEC1", "Chemistry, lecture", "every week"],
        ["LAB1", "Chemistry, lab", "weeks 1, 3"],
    ]
    printed = viewer.get(reverse("reports:print", args=[first.plan_id, first.pk, "cohort"]))
    assertContains(printed, "weeks 2, 4")


def test_a_layout_has_each_students_groups_and_weeks(first, teammate):
    layout = layouts.saved(teammate, first, ["person", "code", "weeks", "people"], unit="person")
    text = layouts.download(teammate, first, layout).getvalue().decode()
    assert [row for row in csv.reader(text.splitlines()) if row[0] == "s2"] == [
        ["s2", "LEC1", "", "Ann"],
        ["s2", "LAB1", "weeks 1, 3", ""],
    ]


def test_parents_and_children_follow_a_student():
    def codes(events):
        return [FACULTY.events[event].code for event in events]

    up = Enrolment(FACULTY, FIRST, "s2").switch_to(FACULTY.index["LAB3"])
    assert (codes(up.leaves), codes(up.joins)) == (["LEC1", "LAB1"], ["LEC2", "LAB3"])
    assert codes(up.overfills) == ["LAB3"]
    down = Enrolment(FACULTY, FIRST, "Y1 #1").switch_to(FACULTY.index["LEC1"])
    assert (codes(down.joins), down.overfills) == (["LEC1", "LAB2"], [])


def test_a_student_is_moved_to_another_group_and_back(first, teammate):
    panel = show(teammate, first, event="LAB1", student="s1")
    effects = {group.code: group.effects for group in panel.context["other_groups"]}
    assert effects == {"LAB2": ["LAB2 clashes with ETH"], "LAB3": ["LAB3 is full"]}
    assertContains(post(teammate, first, "regroup", student="s1", to="LAB3"), "but takes 2")
    assertContains(post(teammate, first, "regroup", student="s2", to="ETH"), "has not asked")
    assertContains(post(teammate, first, "regroup", student="who", to="ETH"), "no student who")
    assert placements_of(first) == FIRST

    cost = first.cost
    post(teammate, first, "pin", event="LAB1")
    moved = post(teammate, first, "regroup", student="s1", to="LAB2")
    assertContains(moved, "Moved s1 from LAB1 to LAB2. For them, LAB2 clashes with ETH.")
    assert groups_of(first, "s1") == {"LEC1", "LAB2", "ETH"}
    assert first.cost == cost + FACULTY.weights.student_clash
    post(teammate, first, "undo")
    assert placements_of(first) == FIRST


def test_every_edit_keeps_a_sections_students(first, teammate):
    page = show(teammate, first, event="LAB1")
    assert len(page.context["desk"].frame.targets) == 3 * 3 * 2
    assert [room.code for room in page.context["all_rooms"]] == ["Hall", "Lab"]
    assert (
        show(teammate, first, event="LEC1").context["desk"].hints["@M-1100-1200"].words == "clash"
    )

    post(teammate, first, "move", event="LAB1", to="@W-1100-1200-odd")
    post(teammate, first, "rooms", event="LEC1", room="Lab")
    post(teammate, first, "swap", event="LAB2", other="ETH")
    now = placements_of(first)
    assert (now["LAB1"].slot, now["LEC1"].room) == ("@W-1100-1200-odd", "Lab")
    assert now["LAB2"].room == "Hall"
    assert {code: now[code].students for code in now} == {
        code: FIRST[code].students for code in FIRST
    }


def test_rooms_are_swapped_with_any_section_that_meets_at_once(first, teammate):
    assert show(teammate, first, event="LAB2").context["beside"] == [("ETH", "Hall")]
    assert show(teammate, first, event="LAB1").context["beside"] == []  # LAB3 has the other weeks


def test_a_pattern_that_others_overlap_is_not_called_empty(first, teammate):
    page = show(teammate, first, event="LAB1")  # ETH meets during both of Wednesday's first two
    assertContains(page, 'data-slot="@W-0900-1000-odd"')
    assertNotContains(page, "0 sections")
    assertContains(show(teammate, first), "0 sections")


def test_too_many_patterns_are_offered_a_week_at_a_time(first, teammate, monkeypatch):
    def weeks_offered(**state):
        targets = show(teammate, first, event="LAB1", **state).context["desk"].frame.targets
        return Counter(target.code.rpartition("-")[2] for target in targets)

    monkeypatch.setattr(editor, "MOST_PLACES", 10)
    assert weeks_offered() == {"odd": 9}
    assert weeks_offered(week=2) == {"even": 9, "odd": 1}


def test_a_change_of_group_is_no_move_but_is_to_be_published(first, faculty, teammate):
    release(first)
    second = copy_timetable(stored(faculty, REGROUPED), Use.DRAFT, "Second")
    differences = Differences(first, second)
    assert (differences.events.rows, differences.people_count) == ([], 1)
    assert [row[:3] for row in differences.people.rows] == [
        ("s2", "LAB1", "Left group"),
        ("s2", "LAB2", "Joined group"),
    ]
    page = teammate.get(reverse("plans:compare", args=[faculty.pk]))
    assertContains(page, "No section moved; 1 student changed group;")
    standing = Standing(faculty)
    assert (standing.moved, standing.changes) == (0, 1)


def test_only_a_cohorts_students_in_a_moved_group_are_counted(faculty):
    split = FIRST | {
        "LEC1": at_time("M-0900-1000", "Hall", "s1", "s2", "s3", "Y1 #1"),
        "LEC2": at_time("M-1100-1200", "Hall", "Y1 #2"),
        "LAB2": at_time("W-0900-1000-even", "Lab", "s3", "Y1 #1"),
        "LAB3": at_time("T-0900-1000-even", "Lab", "Y1 #2"),
    }
    moved = split | {"LAB3": replace(split["LAB3"], slot="@T-1000-1100-even")}
    assert Differences(stored(faculty, split), stored(faculty, moved)).people_count == 1


def test_only_those_whose_own_meetings_change_are_told(first, faculty, owner, received):  # noqa: F811
    give_addresses(faculty, ["Ann", "s1", "s2", "s3"])
    release(first)
    release(stored(faculty, REGROUPED), notify=True)
    texts = received()
    assert list(texts) == ["s2"]
    assert (
        "Group changed: Chemistry, lab (LAB2)\n"
        f"  Was: LAB1, Tuesdays, 09:00{DASH}10:00, weeks 1, 3, Lab\n"
        f"  Now: Wednesdays, 09:00{DASH}10:00, weeks 2, 4, Lab\n"
    ) in texts["s2"]

    portal = Program(owner, Role.VIEWER)
    meetings = portal.read(at(faculty, "/releases/live/people/s2"))["meetings"]
    assert (meetings[1]["event"], meetings[1]["dates"]) == ("LAB2", ["2030-01-16", "2030-02-06"])
    assert meetings[1]["weeks"] == "weeks 2, 4"
    assert portal.read(at(faculty, "/releases/live/differences"))["items"] == []
    people = portal.read(at(faculty, "/releases/live/differences/people"))["items"]
    assert [(each["event"], len(each["after"])) for each in people] == [("LAB1", 0), ("LAB2", 1)]

    other_weeks = REGROUPED | {"LAB2": replace(REGROUPED["LAB2"], slot="@W-0900-1000-odd")}
    release(stored(faculty, other_weeks), notify=True)
    texts = received()
    assert list(texts) == ["s2", "s3"]
    assert "Weeks changed: Chemistry, lab (LAB2)" in texts["s3"]
