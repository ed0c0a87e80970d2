"""What an upload does to a plan."""

import pytest

from tests.imports.pages import (
    agree,
    confirm,
    preview,
    preview_replacing,
    submit,
    upload,
    upload_replacing,
)
from tests.kinds import limit_table, read_exams
from timetabler.kinds.exams import storage
from timetabler.kinds.exams.models import Enrolment, Pin
from timetabler.kinds.exams.storage import STORAGE

PERIODS = "period,date,start,minutes\nQ1,2030-02-04,09:00,120\n"


def changes(page):
    return {
        change.table: tuple(tally.count for tally in change.tallies)
        for change in page.context["preview"].changes
    }


def test_nothing_is_stored_before_confirming(owner, empty_plan):
    page = preview(owner, empty_plan, export="Exam,Student,Name\nA,007,x\nB,007,x\nB,8,y\n")
    assert changes(page) == {"enrolments": (3, 0, 0), "students": (2, 0, 0), "exams": (2, 0, 0)}
    assert not empty_plan.exams.exists()
    assert "The plan now has 3 enrolments, 2 students, 2 exams" in confirm(owner, page).text
    upload(owner, empty_plan, periods=PERIODS)
    assert [exam.students for exam in STORAGE.problem(empty_plan).exams] == [("007",), ("007", "8")]
    assert empty_plan.revision == 2


def test_nottingham_is_the_same_problem_as_on_the_command_line(owner, empty_plan, shared):
    folder = shared / "data/nottingham"
    upload(owner, empty_plan, {file.name: file.read_bytes() for file in folder.glob("*.csv")})
    assert STORAGE.problem(empty_plan) == read_exams(folder)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"rooms": "room,seats\nA,9\nB,many\n"}, "Line 3: seats is"),
        ({"rules": "rule,exams\nbefore,ART1 NO\n"}, "rules.csv, line 2: there is no exam NO"),
        ({"rooms": "room,seats,unavailable\nA,9,P9\n"}, "line 2: there is no period P9"),
        ({"periods": PERIODS + "Q1,2030-02-04,10:00,60\n"}, "Q1 is already on line 2"),
        ({"rooms": ""}, "is empty"),
        ({"a": "room,seats\nA,9\n", "b": "room,seats\nA,8\n"}, "A is also in a.csv, line 2"),
        ({"settings": "setting,value\nseat_limit,9\n"}, "either rooms or a seat limit"),
        ({"exams": "exam,merged_into\nART1,BIO1\nBIO1,ART1\n"}, "merged into each other"),
    ],
)
def test_one_fault_stores_nothing(owner, plan, tables, message):
    before = STORAGE.problem(plan)
    page = confirm(owner, preview(owner, plan, enrolments="student,exam\nnew,ART1\n", **tables))
    assert message in page.text
    plan.refresh_from_db()
    assert (STORAGE.problem(plan), plan.revision) == (before, 0)


def test_a_failure_while_storing_leaves_the_plan_whole(owner, plan, monkeypatch, held):
    before = STORAGE.problem(plan)
    page = preview(
        owner, plan, enrolments="student,exam\nnew,NEW1\n", settings="setting,value\nsplit,1\n"
    )
    monkeypatch.setattr(storage, "store_settings", lambda *_: 1 / 0)
    assert "Nothing was changed" in confirm(owner, page).text
    assert (STORAGE.problem(plan), held()) == (before, [])


def test_a_plan_that_changed_is_previewed_again(owner, teammate, plan):
    page = preview_replacing(owner, plan, rooms="room,seats\nHALL,50\n")
    upload(teammate, plan, rooms="room,seats\nHALL,10\nLAB,2\nGYM,7\n")
    page = agree(owner, page)
    assert "The plan has changed" in page.text
    assert (changes(page), plan.rooms.count()) == ({"rooms": (0, 2, 1)}, 3)
    agree(owner, page)
    assert plan.rooms.get().seats == 50


def test_new_enrolments_keep_rules_pins_ids_and_timetables(owner, plan, store_timetable):
    store_timetable()
    upload(owner, plan, rules="rule,exams\nbefore,ART1 BIO1\n", pins="exam,period\nART1,P2\n")
    before, kept = (
        STORAGE.problem(plan),
        Enrolment.objects.get(exam__code="ART1", student__code="s1"),
    )
    page = preview_replacing(owner, plan, enrolments="student,exam\ns1,ART1\ns9,NEW1\n")
    assert changes(page) == {"enrolments": (1, 7, 0), "students": (1, 4, 0), "exams": (1, 0, 0)}
    assert "s9 in NEW1" in page.text
    assert "The plan keeps its 1 rule and 1 pin." in page.text
    agree(owner, page)
    after = STORAGE.problem(plan)
    assert (after.rules, after.pins) == (before.rules, before.pins)
    assert (after.exams[0].title, after.exams[0].students) == ("Paper ART1", ("s1",))
    assert Enrolment.objects.get(exam__code="ART1") == kept
    assert sorted(plan.students.values_list("code", flat=True)) == ["s1", "s9"]
    assert plan.timetables.count() == 1


def test_what_a_file_has_no_column_for_is_kept(owner, plan):
    plan.exams.filter(code="BIO1").update(staff=["T1"], merged_into="ART1")
    plan.exams.filter(code="DAN1").update(no_exam=True)
    plan.rooms.filter(code="LAB").update(features=["sinks"])
    page = preview_replacing(
        owner, plan, exams="exam,minutes\nBIO1,90\n", rooms="room,seats\nLAB,5\n"
    )
    assert "BIO1: minutes 120 → 90" in page.text
    agree(owner, page)
    biology = plan.exams.values_list("minutes", "title", "staff", "merged_into").get(code="BIO1")
    assert biology == (90, "Paper BIO1", ["T1"], "ART1")
    assert plan.exams.get(code="DAN1").no_exam
    assert plan.rooms.values_list("seats", "features").get() == (5, ["sinks"])


def test_an_exam_that_a_rule_needs_goes_only_with_the_rule(owner, empty_plan):
    both, one = "student,exam\n1,A\n1,B\n", "student,exam\n1,A\n"
    upload(owner, empty_plan, enrolments=both, rules="rule,exams\nbefore,A B\n")
    page = preview_replacing(owner, empty_plan, enrolments=one)
    assert "Kept without students" in page.text
    agree(owner, page)
    assert (empty_plan.exams.count(), empty_plan.rules.count()) == (2, 1)
    upload_replacing(owner, empty_plan, enrolments=one, rules="rule,exams\n")
    assert (empty_plan.exams.count(), empty_plan.rules.count()) == (1, 0)


def test_a_pinned_period_goes_only_with_the_pin(owner, plan):
    upload(owner, plan, pins="exam,period\nART1,P2\n", absences="person,periods\ns1,P3\n")
    refused = preview_replacing(owner, plan, periods=PERIODS)
    start = plan.periods.get(code="P2").start
    when = f"{start:%a} {start.day} {start:%b} at {start:%H:%M}"
    assert f"the period on {when} (used by the pin on ART1)" in refused.text
    moved = preview_replacing(owner, plan, periods=PERIODS.replace("Q1", "P2"))
    assert "and so will the pin on ART1" in moved.text
    assert "also leave the absence of s1" in moved.text
    upload_replacing(owner, plan, periods=PERIODS, pins="exam,period\nART1,Q1\n")
    assert (Pin.objects.get().period.code, plan.absences.count()) == ("Q1", 0)


def test_a_file_can_add_to_its_table(owner, plan):
    page = preview(owner, plan, enrolments="student,exam\ns9,ART1\n", rooms="room,seats\nGYM,7\n")
    confirm(owner, submit(owner, page, f0_use="add", f1_use="add"))
    problem = STORAGE.problem(plan)
    assert [exam.size for exam in problem.exams] == [3, 3, 2, 1]
    assert [room.code for room in problem.rooms] == ["HALL", "LAB", "GYM"]


def test_files_of_one_table_are_joined_and_codes_find_their_exam(owner, plan):
    upload_replacing(owner, plan, a="student,exam\n1,art 1\n", b="student,exam\n2,ART1\n")
    assert (STORAGE.problem(plan).exams[0].students, plan.exams.count()) == (("1", "2"), 4)


def test_a_limit_holds_for_the_plan_as_a_whole(owner, plan, monkeypatch):
    limit_table(monkeypatch, "rooms", 2)
    page = submit(owner, preview(owner, plan, rooms="room,seats\nGYM,7\n"), f0_use="add")
    assert "more than 2 rooms" in page.text


def test_a_rule_for_a_group_follows_later_uploads(owner, plan):
    rules = "rule,exams,department,when\nperiods,,Law,last day\nown_room,ART1,Arts,\n"
    page = preview(owner, plan, rules=rules, exams="exam,department\nART1,Arts\nBIO1,Laws\n")
    assert "which no exam has: “Law” (did you mean “Laws”?)" in page.text
    assert "These rules list their exams" in page.text
    confirm(owner, page)
    assert STORAGE.problem(plan).rules[0].exams == ()

    confirm(owner, preview(owner, plan, exams="exam,department\nART1,Arts\nBIO1,Law\nNEW1,Law\n"))
    rule = STORAGE.problem(plan).rules[0]
    assert (rule.exams, rule.values) == (("BIO1", "NEW1"), ("P5", "P6"))
