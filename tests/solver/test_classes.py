from dataclasses import replace
from datetime import time

import pytest

from solver.classes import tim
from solver.classes.diagnosis import diagnose
from solver.classes.records import Class, ClassProblem, Teacher
from solver.classes.scorer import score
from solver.core.errors import ProblemError
from solver.core.placements import Room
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
