"""An exam that is too large for one period is held in two consecutive sittings."""

from dataclasses import replace
from datetime import datetime

import pytest

import solver
from solver.core.findings import Finding
from solver.core.placements import Pin, Placement, Room
from solver.exams.records import Absence, Exam, ExamProblem, Period
from solver.exams.rules import RULE_TYPES, Rule
from timetabler.kinds.exams import changes
from timetabler.kinds.exams.links import finding_links
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.two_sittings import join_sittings, split_sittings, who_sits_which
from timetabler.tables.folders import read_folder, write_folder

STUDENTS = tuple(str(1007 + 130 * number) for number in range(9))
WHOLE = ExamProblem(
    exams=(
        Exam("BIG", STUDENTS, title="Calculus", staff=("Lee",)),
        Exam("ART", STUDENTS[:2]),
        Exam("LAW", ("other",)),
    ),
    periods=tuple(
        Period(f"D{day}H{hour}", datetime(2027, 1, day, hour), 120)
        for day in (11, 12)
        for hour in (9, 12, 15)
    ),
    rooms=(Room("HALL", 6),),
)
TIMETABLE = {
    "ART": Placement("D11H9", (("HALL", 2),)),
    "BIG": Placement("D12H9", (("HALL", 5),)),
    "BIG#2": Placement("D12H12", (("HALL", 4),)),
    "LAW": Placement("D12H15", (("HALL", 1),)),
}


def split(**fields):
    return split_sittings(replace(WHOLE, **fields), {"BIG"})


def broken(problem, **periods):
    moved = {code: replace(TIMETABLE[code], slot=period) for code, period in periods.items()}
    score = solver.score(problem, TIMETABLE | moved)
    return {each.rule for each in score.violations if each.hard}


def test_each_student_has_one_sitting_and_staff_have_both():
    first, second, *_ = split().exams
    assert (first.students, second.students) == (STUDENTS[:5], STUDENTS[5:])
    assert (first.title, second.title) == ("Calculus (sitting 1 of 2)", "Calculus (sitting 2 of 2)")
    assert first.staff == second.staff == ("Lee",)
    assert broken(split()) == set()
    assert broken(split(), BIG="D11H15") == {"consecutive"}


def test_the_second_code_is_never_that_of_another_exam():
    problem = split(exams=(*WHOLE.exams, Exam("BIG#2")))
    assert [exam.code for exam in problem.exams if exam.sitting] == ["BIG", "BIG#2#2"]


@pytest.mark.parametrize("late", ["1", "1500", "9999"])
def test_a_late_enrolment_moves_at_most_one_other_student(late):
    before = split()
    after = changes.Enrol((late,), ("BIG",)).apply(before)
    assert [exam.size for exam in after.exams[:2]] == [5, 5]
    assert sum(before.sittings[who] != after.sittings[who] for who in STUDENTS) <= 1


@pytest.mark.parametrize(
    ("rule", "periods", "expected"),
    [
        (Rule("before", ("ART", "BIG", "LAW")), {}, set()),
        (Rule("before", ("BIG", "LAW")), {"LAW": "D12H12"}, {"before"}),
        (Rule("consecutive", ("BIG", "LAW")), {}, set()),
        (Rule("same_period", ("BIG", "LAW")), {"LAW": "D12H9"}, set()),
        (Rule("same_day", ("BIG", "LAW")), {}, set()),
        (Rule("different_days", ("BIG", "ART")), {}, set()),
        (Rule("min_days_apart", ("BIG", "ART"), ("1",)), {}, set()),
        (Rule("different_periods", ("BIG", "LAW")), {"LAW": "D12H12"}, {"different_periods"}),
        (Rule("periods", ("BIG",), ("D12H9",)), {}, set()),
        (Rule("periods", ("BIG",), ("D11H9", "D12H9")), {}, {"periods"}),
    ],
)
def test_a_rule_applies_to_the_sittings_that_it_can(rule, periods, expected):
    assert broken(split(rules=(rule,)), **periods) == expected


def test_a_pin_fixes_the_first_period_and_the_rooms_of_both():
    rooms = (Room("HALL", 6, reserved=True), Room("LAB", 6))
    problem = split(rooms=rooms, pins=(Pin("BIG", "D12H9", ("HALL",)),))
    in_hall = {code: TIMETABLE[code] for code in ("BIG", "BIG#2")}
    assert {each.rule for each in solver.score(problem, in_hall).violations if each.hard} == {
        "unplaced"
    }
    in_hall["BIG#2"] = Placement("D12H12", (("LAB", 4),))
    assert solver.score(problem, in_hall).count("rooms") == 1


def test_half_of_a_cohort_goes_to_each_sitting():
    exams = (Exam("BIG", seats=9, cohorts=("Y1",)), Exam("LAW", seats=7, cohorts=("Y1",)))
    problem = split(exams=exams, rooms=(), absences=(Absence("cohort Y1", ("D11H9",)),))
    timetable = {code: Placement(TIMETABLE[code].slot) for code in problem.index}
    score = solver.score(problem, timetable)
    assert [exam.size for exam in problem.exams] == [5, 4, 7]
    assert (score.hard, score.count("back_to_back"), score.count("same_day")) == (0, 3, 4)
    assert problem.absent.keys() == {(0, "D11H9"), (1, "D11H9"), (2, "D11H9")}


def test_splitting_is_undone_for_tables_and_files(tmp_path):
    values = {"periods": ("D11H9", "D11H12"), "rooms": ("HALL",), "": ()}
    rules = tuple(
        Rule(name, ("ART", "BIG"), ("2",) if kind.takes_days else values[kind.values_refer_to])
        for name, kind in RULE_TYPES.items()
    )
    whole = replace(WHOLE, rules=rules, pins=(Pin("BIG", "D11H9", ("HALL",)),))
    problem = split_sittings(whole, {"BIG"})
    assert join_sittings(problem) == (whole, {"BIG"})
    assert SCHEMA.problem(SCHEMA.rows(problem)) == problem
    write_folder(problem, tmp_path)
    taken = [f"{student},{exam.code}" for exam in whole.exams for student in exam.students]
    (tmp_path / "enrolments.csv").write_text("\n".join(["student,exam", *taken]))
    assert read_folder(SCHEMA, tmp_path) == problem
    written = SCHEMA.write_timetable(problem, TIMETABLE).encode()
    assert SCHEMA.read_timetable(problem, written, "timetable.csv") == TIMETABLE


def test_the_public_is_told_who_goes_to_which_without_any_students_code():
    assert dict(who_sits_which(split())) == {
        "BIG": "For student codes before 1600.",
        "BIG#2": "For student codes from 1600 on.",
    }
    neighbours = split(exams=(Exam("BIG", ("1001", "1002")),))
    assert "Your own timetable" in dict(who_sits_which(neighbours))["BIG"]


def test_a_plan_stores_one_exam_and_links_both_sittings_to_it(owner, empty_plan):
    STORAGE.store_problem(empty_plan, split())
    big = empty_plan.exams.get(sittings=2)
    assert (empty_plan.exams.count(), empty_plan.rules.count()) == (3, 0)
    assert STORAGE.problem(empty_plan) == split()
    assert "Two, one straight after the other" in owner.get(big.get_absolute_url()).text
    (links,) = finding_links(empty_plan, [Finding("Cause.", "Remedy.", events=("BIG#2",))])
    assert links["exams"] == [big]


def test_a_pin_must_leave_a_period_for_the_second_sitting(owner, empty_plan):
    STORAGE.store_problem(empty_plan, split())
    url = f"{empty_plan.exams.get(code='BIG').get_absolute_url()}pin/"
    last, first = (empty_plan.periods.get(code=code).pk for code in ("D11H15", "D11H9"))
    assert "has two sittings" in owner.post(url, {"period": last}, follow=True).text
    owner.post(url, {"period": first})
    assert STORAGE.problem(empty_plan).pins == (Pin("BIG", "D11H9"),)
