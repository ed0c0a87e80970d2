"""Courses, rules and students of a plan of sections, as they are typed in."""

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from solver.core.placements import Pin
from solver.sections.records import Rule
from solver.sections.rules import RULE_TYPES
from tests.department_fixtures import decide
from tests.faculty_fixtures import BIOLOGY, record, solve, typed_faculty
from tests.plans.pages import problem, submit
from timetabler.kinds.sections import words
from timetabler.kinds.sections.tables.rules import RULES
from timetabler.publishing.releasing import publish
from timetabler.timetables.store import placements_of, problem_of


@pytest.fixture
def faculty(institution, teammate):
    return typed_faculty(institution, teammate)


def change_course(client, plan, course, **fields):
    row = record(plan, "sections", course=course)
    return submit(client, plan, f"courses/{row.pk}/edit/", **fields)


def test_a_new_plan_leads_to_its_term_and_folds_the_rare_tabs(institution, teammate):
    plan = institution.plans.create(name="Autumn", kind="sections")
    page = teammate.get(plan.get_absolute_url())
    assert page.context["standing"].need.links[0].url == f"/plans/{plan.pk}/terms/new/"
    submit(teammate, plan, "terms/new/", first="2030-09-02", last="2030-11-22")
    page = teammate.get(f"/plans/{plan.pk}/terms/")
    assertContains(page, "Make the weekly grid")
    assert page.context["folded"] == ["patterns", "closures", "travel", "enrolments"]


def test_a_course_becomes_sections_and_rules_and_can_be_changed_and_deleted(faculty, teammate):
    typed = problem(faculty)
    labs = [each for each in typed.events if each.part == "Lab"]
    assert [(each.code, each.instructors, each.limit, each.minutes) for each in labs] == [
        ("BIO-Lab-A", ("Ben",), 20, 120),
        ("BIO-Lab-B", ("Cy",), 20, 120),
        ("BIO-Lab-C", ("Ben",), 20, 120),
    ]
    assert typed.sections["HIS-Lec"].weeks == (7, 8, 9, 10, 11, 12)
    assert typed.sections["HIS-Tut2-B"].parent == "HIS-Tut1-B"
    lectures = ("Lecture", "Lecture 2", "Lecture 3")
    assert Rule(kind="different_days", course="BIO", parts=lectures) in typed.rules
    assertContains(
        teammate.get(f"/plans/{faculty.pk}/courses/"),
        "Lecture: 3 meetings of 1 hour, on different days · Lab: 2 hours, 3 groups of 20",
    )
    for course in ("BIO", "HIS"):
        assert change_course(teammate, faculty, course) == ""
    assert problem(faculty) == typed

    lab = record(faculty, "sections", section="BIO-Lab-B")
    assert submit(teammate, faculty, f"sections/{lab.pk}/edit/", instructor="Dee") == ""
    changes = {"code": "BIO1", "students": 70, "name_1": "Practical", "meetings_0": 2}
    assert change_course(teammate, faculty, "BIO", **changes) == ""
    changed = problem(faculty)
    assert [len(part.sections) for part in changed.courses["BIO1"].parts] == [1, 1, 4]
    assert changed.sections["BIO1-Lab-B"].instructors == ("Dee",)
    assert changed.cohorts[0].courses == ("BIO1", "HIS")
    assert Rule(kind="in_order", course="BIO1", parts=("Lecture", "Practical")) in changed.rules

    row = record(faculty, "sections", course="BIO1")
    assert submit(teammate, faculty, f"courses/delete/?row={row.pk}") == ""
    left = problem(faculty)
    assert {*left.courses, *left.cohorts[0].courses, *(r.course for r in left.rules)} == {"HIS"}
    teammate.post(faculty.steps.first().undo_url, {"revision": faculty.revision}, follow=True)
    assert problem(faculty) == changed


def test_a_course_that_cannot_be_taught_is_refused(faculty, teammate):
    before = problem(faculty)
    for fields, complaint in [
        ({"code": "bio"}, "bio is already one of this plan's courses."),
        ({"minutes_1": "6 h"}, "The weekly grid has no stretch of 6 hours."),
        ({"meetings_0": 6}, "It fits on only 5 days."),
        ({"name_1": "lecture 2"}, "Another part has this name."),
        ({"when_0": "dates", "first_0": "2031-01-01"}, "The term has no week between these dates."),
    ]:
        given = BIOLOGY | {"code": "NEW", "follows_1": False} | fields
        assert submit(teammate, faculty, "courses/new/", **given) == complaint
    row = record(faculty, "sections", course="BIO")
    assert "A colleague" in submit(teammate, faculty, f"courses/{row.pk}/edit/", seen="stale")
    assert problem(faculty) == before


@pytest.mark.parametrize("name", RULE_TYPES)
def test_every_rule_has_a_sentence(name):
    row = RULES.defaults | {"rule": name, "instructor": "each", "limit": 3, "gap": 30, "weight": 2}
    assert words.sentence(row).startswith("The sections taught by each instructor should ")


def test_rules_availability_students_and_pins_are_stated_in_words(faculty, teammate):
    lunch = {"rule": "longest_stretch", "cohort": "Year 1", "longest": "4", "strength": "should"}
    assert submit(teammate, faculty, "rules/new/", **lunch) == "This rule needs it."
    steps = [
        ("rules/new/", lunch | {"gap": "30"}),
        ("preferences/change/availability/", {"instructor": "Ada", "days": ["F"]}),
        (
            "preferences/new/",
            {"course": "HIS", "way": "keep", "end": "12:00", "strength": "should"},
        ),
        ("closures/new/", {"room": "Hall", "days": ["M", "T", "W"], "weeks": "3"}),
        ("travel/new/", {"from": "Hall", "to": "Wet", "minutes": 10}),
        ("requests/new/", {"student": "17", "courses": "bio\nHIS\n"}),
        ("pins/new/", {"section": "HIS-Lec", "days": ["R"], "start": "09:00"}),
    ]
    for path, fields in steps:
        assert submit(teammate, faculty, path, **fields) == ""
    for tab, text in [
        ("rules", "for Year 1 should go on for at most 4 hours without a break of over 30 minutes"),
        ("preferences", "Ada cannot teach on Fri"),
        ("preferences", "The sections of HIS should meet until 12:00"),
        ("closures", "On Mon to Wed in week 3"),
        ("pins", "Thu 09:00"),
    ]:
        assertContains(teammate.get(f"/plans/{faculty.pk}/{tab}/"), text)
    assertNotContains(teammate.get(f"/plans/{faculty.pk}/sections/"), "Sets of days</a>")
    courses = teammate.get(f"/plans/{faculty.pk}/courses/").context["listing"]["page"]
    assert [line.students for line in courses] == [46, 46]
    stated = problem(faculty)
    assert stated.requests == (("17", ("BIO", "HIS")),)
    assert stated.pins == (Pin("HIS-Lec", "@R-0900-1000"),)
    for tab in ("rules", "preferences", "closures", "grid", "requests", "pins", "sections"):
        row = faculty.records.filter(table=tab).last()
        assert submit(teammate, faculty, f"{tab}/{row.pk}/edit/") == ""
    assert problem(faculty) == stated
    friday = {"section": "BIO-Lec1", "days": ["F"], "start": "09:00"}
    assert "may not meet then" in submit(teammate, faculty, "pins/new/", **friday)

    assert submit(teammate, faculty, "copy/", name="Next", as_past=True) == ""
    copy = problem(faculty.institution.plans.get(name="Next"))
    assert (copy.past, copy.requests, copy.pins) == (stated.requests, (), ())
    assert (copy.events, copy.rules) == (stated.events, stated.rules)


def test_what_ifs_are_adopted_as_they_were_tried(faculty, teammate, sent):
    timetable, before = solve(faculty), problem(faculty)
    assert timetable.feasible
    for slug, fields in [
        ("close-room", {"room": "Wet", "days": ["M"], "weeks": "odd"}),
        ("absence", {"instructor": "Ada", "days": ["F"], "way": "avoid", "strength": "must"}),
        ("add-rule", {"rule": "most_days", "most_days": 4, "course": "HIS", "strength": "must"}),
        ("weigh-rule", {"row": 0, "strength": "should", "weight": 7}),
        ("drop-rule", {"row": 1}),
        ("limit", {"section": "HIS-Lec", "limit": 55}),
        ("add-group", {"section": "HIS-Tut1-A"}),
        ("drop-sections", {"row": 5}),
    ]:
        url = f"{timetable.get_absolute_url()}what-if/add/{slug}/"
        earlier = timetable.snapshot_id
        answer = teammate.post(url, fields | {"snapshot": earlier})
        assert answer.status_code == 302, answer.context["form"].errors
        timetable = faculty.timetables.latest("pk")
        assert timetable.snapshot_id != earlier
    tried = problem_of(faculty, timetable.snapshot_id)
    assert tried.sections["HIS-Tut2-A-2"].parent == "HIS-Tut1-A-2"
    assert (tried.rules[0].weight, len(tried.rules)) == (7, len(before.rules))
    assert problem(faculty) == before
    adopt = f"{timetable.get_absolute_url()}what-if/adopt/"
    teammate.post(adopt, {"snapshot": timetable.snapshot_id})
    assert problem(faculty) == tried


def test_a_department_asks_for_times_and_rules_and_sees_them_met(faculty, teammate, sent):
    own = f"/plans/{faculty.pk}/department/"

    def ask(**fields):
        given = {"reason": "Field trips.", "strength": "must"} | fields
        return teammate.post(f"{own}requests/new/?department=101", given, follow=True)

    assertContains(teammate.get(f"{own}?department=101"), "BIO-Lab-A")
    assertContains(ask(what="times", sections="HIS-Lec", days=["M"]), "List at least one section")
    assertContains(ask(what="times", course="HIS", days=["M"]), "Select a valid choice")
    taken = placements_of(solve(faculty))["BIO-Lab-A"].slot[1]
    ask(what="times", way="avoid", course="BIO", parts="Lab", days=[taken])
    ask(what="rule", rule="same_start", sections="BIO-Lec1\nHIS-Lec\n")
    times, rule = faculty.requests.order_by("pk")
    assertContains(teammate.get(f"/plans/{faculty.pk}/departments/requests/"), "Not met")
    assert teammate.post(f"{times.get_absolute_url()}cost/", follow=True).status_code == 200
    times.refresh_from_db()
    assert len(problem_of(faculty, times.trial.snapshot_id).preferences) == 1

    decide(teammate, times)
    decide(teammate, rule)
    accepted = problem(faculty)
    assert (accepted.preferences[0].parts, accepted.rules[-1].kind) == (("Lab",), "same_start")
    publish(solve(faculty), teammate.user, after=0, note="", override=False)
    page = teammate.get(f"{own}requests/?department=101")
    assertContains(page, "Met in the published timetable", count=2)
