"""The Reports step, and the timetables that it prints."""

import re
from datetime import date, time
from html import unescape

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from solver.classes.records import Class, ClassProblem, Slot
from solver.core.placements import Placement, Room
from solver.rosters.records import Duty, Person, RosterProblem
from solver.teaching import Meeting, Weeks
from tests.examday.test_examday import release
from tests.timetables.test_teaching import stored
from timetabler.plans.kinds import create_plan
from timetabler.timetables.reports.paper import Column, Document, Note, Table, pages_of


def printed(client, timetable, by, **query):
    return client.get(f"{timetable.get_absolute_url()}reports/print/{by}/", query)


def exams_by_title(response):
    pages = response.text.split('<section class="paper')[1:]
    return {
        re.search("<h2>(.*?)</h2>", each)[1]: re.findall(r"Paper (\w+)", each) for each in pages
    }


def paginated(*blocks):
    return pages_of(Document(title="HALL", dates="", label="", source="", blocks=blocks))


def rows_of(pages):
    return [row for page in pages for part in page.parts for s in part.strips for row in s.rows]


def test_each_day_department_and_room_has_its_own_page(plan, store_timetable, viewer):
    plan.exams.update(department="Arts")
    plan.exams.filter(code__in=["BIO1", "CHE1"]).update(department="<Science>")
    plan.rooms.filter(code="HALL").update(building="Trent")
    timetable = store_timetable(CHE1="P3", DAN1="P3")
    assert exams_by_title(printed(viewer, timetable, "master")) == {
        "Monday 7 January 2030": ["ART1", "BIO1"],
        "Tuesday 8 January 2030": ["CHE1", "DAN1"],
    }
    assert exams_by_title(printed(viewer, timetable, "group")) == {
        "&lt;Science&gt;": ["BIO1", "CHE1"],
        "Arts": ["ART1", "DAN1"],
    }
    one = printed(viewer, timetable, "group", only="Arts", day="2030-01-08")
    assert exams_by_title(one) == {"Arts": ["DAN1"]}
    assert list(exams_by_title(printed(viewer, timetable, "room"))) == ["HALL (Trent)"]
    assertNotContains(printed(viewer, timetable, "master"), "<Science>")
    assertContains(printed(viewer, timetable, "room", day="soon"), "There is nothing to print")
    assert printed(viewer, timetable, "person").status_code == 404


def test_a_page_says_which_release_or_draft_it_is(store_timetable, teammate):
    draft = store_timetable()
    first, second = release(draft, teammate), release(draft, teammate)
    assertContains(printed(teammate, draft, "room"), "DRAFT, not published")
    assertContains(printed(teammate, first, "room"), "REPLACED by Release 2")
    assertContains(printed(teammate, second, "room"), "Release 2, published")
    assertNotContains(printed(teammate, second, "room"), "REPLACED")


def test_every_link_of_the_hub_prints_and_packs_are_not_for_viewers(draft, teammate, viewer):
    hub = f"{draft.get_absolute_url()}reports/"
    links = re.findall(r'href="([^"]*)#print"', teammate.get(hub).text)
    assert len([link for link in links if "exam-day/sheets/" in link]) == 3  # the season, two days
    for link in links:
        assertContains(teammate.get(unescape(link)), "Page 1 of 1")
    assertNotContains(viewer.get(hub), "exam-day")


@pytest.mark.parametrize("abreast", [1, 4])
def test_a_long_table_goes_on_with_numbered_pages(abreast):
    rows = [(str(number),) for number in range(400)]
    pages = paginated(Table(columns=[Column("Seat")], rows=rows, most_abreast=abreast))
    count = {1: 12, 4: 3}[abreast]
    assert [(page.number, page.count) for page in pages] == [(n + 1, count) for n in range(count)]
    assert rows_of(pages) == rows


def test_a_row_or_note_longer_than_a_page_is_divided():
    text = " ".join(f"Person{number}" for number in range(2000))
    pages = paginated(Table(columns=[Column("People", share=1)], rows=[(text,)]))
    assert len(pages) > 2
    assert " ".join(cell for (cell,) in rows_of(pages)) == text
    pages = paginated(Note(text=text))
    assert len(pages) > 2
    assert " ".join(part.text for page in pages for part in page.parts) == text


def test_classes_print_by_teacher_and_by_cohort(institution, viewer):
    classes = (Class("C", ("s1",), teachers=("Ann",), cohorts=("Year 1",)),)
    slots = (Slot("S", Meeting(1, time(9), 60)),)
    term = (Weeks(date(2030, 1, 7), date(2030, 3, 1)),)
    problem = ClassProblem(classes, slots, (Room("R", 9),), term=term)
    timetable = stored(
        create_plan(institution, "Week", problem), {"C": Placement("S", (("R", 1),))}
    )
    titles = {
        by: list(exams_by_title(printed(viewer, timetable, by)))
        for by in ("master", "teacher", "group", "room")
    }
    assert titles == {
        "master": ["Tuesdays"],
        "teacher": ["Ann"],
        "group": ["Year 1"],
        "room": ["R"],
    }


def test_a_small_roster_prints_as_one_list_and_by_person(institution, viewer):
    duties = tuple(Duty(date(2030, 1, day), (("", 1),), "Night") for day in (7, 9))
    problem = RosterProblem((Person("Ann"), Person("Bo")), duties)
    holders = {
        post.code: Placement(who) for post, who in zip(problem.events, ("Bo", "Ann"), strict=True)
    }
    timetable = stored(create_plan(institution, "Ward", problem), holders)
    assert rows_of(printed(viewer, timetable, "master").context["pages"]) == [
        ("Mon 7 Jan", "all day", "Night", "Bo"),
        ("Wed 9 Jan", "all day", "Night", "Ann"),
    ]
    pages = printed(viewer, timetable, "person").context["pages"]
    assert [(each.document.title, each.document.dates) for each in pages] == [
        ("Ann", "Wednesday 9 January 2030"),
        ("Bo", "Monday 7 January 2030"),
    ]
