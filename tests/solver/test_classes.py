from dataclasses import replace
from datetime import time

import pytest

from solver.classes import tim
from solver.classes.diagnosis import diagnose
from solver.classes.records import Class, ClassProblem, Teacher
from solver.classes.scorer import score
from solver.core.errors import ProblemError
from solver.core.placements import Placement, Room
from tests.solver.problems import placed
from timetabler.kinds.classes.slots import weekly_slots

SLOTS = weekly_slots([0, 1], time(9), 5, 50, 10)
ROOMS = (Room("R", 2), Room("LAB", 9, features=("pc",), unavailable=("Tue1",)))
TIM = "2 1 1 2\n5\n1 1\n0 1\n1\n0 1\n"


def broken(*events, teachers=(), **where):
    found = score(ClassProblem(events, SLOTS, ROOMS, teachers), placed(**where)).violations
    return [each.rule for each in found if each.hard]


def test_the_three_wishes():
    problem = ClassProblem(tuple(Class(code, ("s",)) for code in "ABCDE"), SLOTS, ROOMS)
    where = dict(zip("ABCDE", ["Mon2", "Mon3", "Mon4", "Mon5", "Tue2"], strict=True))
    scored = score(problem, placed(**{code: f"{slot} R:1" for code, slot in where.items()}))
    assert [(each.rule, each.count) for each in scored.figures] == [
        ("last_slot", 1),
        ("three_in_a_row", 2),
        ("single_class", 1),
    ]


@pytest.mark.parametrize(
    ("a", "b", "rules"),
    [
        ({"students": ("s",)}, {"students": ("s",)}, ["clash"]),
        ({"teachers": ("t",)}, {"teachers": ("t",)}, ["clash"]),
        ({"teachers": ("x",)}, {"students": ("x",)}, []),
        ({"cohorts": ("Y",), "course": "one"}, {"cohorts": ("Y",), "course": "groups"}, ["clash"]),
        ({"cohorts": ("Y",), "course": "groups"}, {"cohorts": ("Y",), "course": "groups"}, []),
        ({"cohorts": ("Z",), "course": "one"}, {"cohorts": ("Y",), "course": "groups"}, []),
    ],
)
def test_who_keeps_two_classes_apart(a, b, rules):
    events = Class("A", **a), Class("B", **b), Class("C", cohorts=("Y",), course="groups")
    assert broken(*events, A="Mon1 R:1", B="Mon1 LAB:1", C="Mon2 R:0") == rules


def test_rooms_and_forbidden_slots():
    assert broken(Class("A", seats=3), A="Mon1 R:3") == ["unroomed"]
    assert broken(Class("A", features=("pc",)), A="Mon1 R:0") == ["unroomed"]
    assert broken(Class("A"), A="Tue1 LAB:0") == ["unroomed"]
    assert broken(Class("A"), Class("B"), A="Mon1 R:0", B="Mon1 R:0") == ["room_clash"]
    away = (Teacher("t", ("Mon1",)),)
    assert broken(Class("A", teachers=("t",)), teachers=away, A="Mon1 R:0") == ["forbidden"]


def test_the_check_names_what_cannot_be_done():
    events = (
        Class("BIG", seats=50),
        *(Class(f"L{n}", ("s",), features=("pc",)) for n in range(11)),
    )
    assert [each.cause for each in diagnose(ClassProblem(events, SLOTS, ROOMS)).findings] == [
        "No room has what BIG needs: 50 seats.",
        "11 classes fit only LAB, with 9 slots between them.",
        "s has 11 classes, and only 10 slots.",
    ]


def test_a_tim_file_and_its_solution():
    problem = tim.read(TIM, "a.tim")
    assert problem.events[1] == Class("E1", ("S0", "S1"), features=("F0",))
    assert replace(problem.rooms[0], code="") == Room("", 5, features=("F0",))
    assert (
        tim.write_solution(problem, tim.read_solution(problem, "44 0\n3 -1", "s")) == "44 0\n3 -1\n"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TIM[:-2], "ends too soon"),
        (f"{TIM}1", "line 7: the file goes on"),
        (TIM.replace("\n1 1", "\n1 2"), "line 3"),
    ],
)
def test_a_bad_tim_file_says_where(text, message):
    with pytest.raises(ProblemError, match=message):
        tim.read(text, "a.tim")


def chem_and_math(attendance, slots=4):
    """A cohort of 60 with two classes of each of two courses."""
    seats = 30 if attendance == "one" else 60
    events = tuple(
        Class(f"{course}{n}", course=course, cohorts=("Y1",), seats=seats, attendance=attendance)
        for course in ("CHEM", "MATH")
        for n in (1, 2)
    )
    grid = weekly_slots(days=[0], first=time(9), many=slots, minutes=60, gap=0)
    return ClassProblem(events, grid, tuple(Room(room, 60) for room in "ABCD"))


def at_hours(problem, *hours):
    return {
        event.code: Placement(f"Mon{hour}", ((room, event.size),))
        for event, hour, room in zip(problem.events, hours, "ABCD", strict=True)
    }


@pytest.mark.parametrize(
    ("attendance", "hours", "clashes"),
    [
        ("all", (1, 1, 1, 1), 6),
        ("all", (1, 2, 3, 4), 0),
        ("one", (1, 1, 1, 1), 2),
        ("one", (1, 2, 2, 1), 0),
        ("one", (1, 1, 2, 2), 0),
        ("", (1, 1, 1, 1), 0),
    ],
)
def test_which_classes_of_a_course_may_coincide(attendance, hours, clashes):
    problem = chem_and_math(attendance)
    assert score(problem, at_hours(problem, *hours)).count("clash") == clashes


def test_the_check_asks_only_where_attendance_is_unstated():
    assert [each.cause for each in diagnose(chem_and_math("")).findings] == [
        f"Does Y1 attend all of {c}1 and {c}2, or are these classes of {c} alternatives?"
        for c in ("CHEM", "MATH")
    ]
    assert diagnose(chem_and_math("all")).findings == diagnose(chem_and_math("one")).findings == ()


@pytest.mark.parametrize(("attendance", "students"), [("all", 60), ("one", 30)])
def test_figures_count_a_cohorts_students(attendance, students):
    problem = chem_and_math(attendance)
    last_slot = score(problem, at_hours(problem, 1, 2, 3, 4)).figures[0]
    assert (last_slot.people, last_slot.cost) == (students, 1)


def test_the_check_finds_classes_that_their_teachers_leave_too_few_slots():
    problem = chem_and_math("all")
    first, second, *others = problem.events
    events = (replace(first, teachers=("T",)), replace(second, teachers=("U",)), *others)
    away = tuple(Teacher(name, ("Mon2", "Mon3", "Mon4")) for name in "TU")
    (finding,) = diagnose(replace(problem, events=events, teachers=away)).findings
    assert (finding.events, finding.people, finding.certain) == (("CHEM1", "CHEM2"), ("Y1",), True)


@pytest.mark.parametrize(("size", "warned"), [(0, True), (2, True), (8, False)])
def test_a_class_whose_cohorts_may_not_fit_its_room_is_warned_of(size, warned):
    events = (
        Class("A", cohorts=("Y",), seats=5),
        Class("B", cohorts=("Z",), seats=3),
        Class("JOINT", cohorts=("Y", "Z"), seats=size),
    )
    findings = diagnose(ClassProblem(events, SLOTS, ROOMS)).findings
    assert len(findings) == int(warned)
    for finding in findings:
        assert (finding.events, finding.certain) == (("JOINT",), False)
        assert "suggest 8 students" in finding.cause
