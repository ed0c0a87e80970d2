"""The exact method on the full model of sections."""

import random
from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from solver.core.board import Standing
from solver.core.errors import ProblemError
from solver.core.settings import Settings
from solver.sections.exact import Prover
from solver.sections.placements import placed
from solver.sections.records import Closure, Cohort, Pair, Preference, Rule, Section, Travel
from solver.sections.rules import RULE_TYPES
from solver.sections.scorer import score
from solver.solving import open_search
from tests.solver.section_cases import NOON, PLAIN, first_choices, problem_of

TIMES = ["M9-10", "M9-11/13", "M10-11/24", "MT9-10/23", "T9-10", "T14-16", "W9-10", "W13-14"]
DATES = [{}, {"last": date(2030, 1, 16)}, {"first": date(2030, 1, 17)}]
ON_TIMES = [name for name, kind in RULE_TYPES.items() if kind.holds and not kind.on_rooms]


def small_faculty(seed):
    rng = random.Random(seed)
    sections = [
        Section(
            code,
            tuple(rng.sample(TIMES, 3)),
            tuple(rng.sample("XY", rng.randint(1, 2))),
            instructors=tuple(rng.sample("ab", rng.randint(0, 1))),
            **rng.choice(DATES),
        )
        for code in "ABC"
    ]
    rules = [
        Rule(kind=kind, sections=tuple(rng.sample("ABCJ", 3)), limit=180, gap=30, weight=weight)
        for weight, kind in enumerate(ON_TIMES)
    ]
    rules.append(Rule(kind=rng.choice(["in_order", "different_days"]), sections=("C", "A")))
    return problem_of(
        *sections,
        Section("J", merged_into="B", instructors=("a",)),
        rules=tuple(rules),
        pairs=(Pair("A", "B", "light", 2),),
        closures=(Closure(room="X", days=(1,), weeks=(3,)),),
        preferences=(Preference(start=NOON, weight=4), Preference(rooms=("Y",), weight=3)),
        requests=(("x", ("A", "J")), ("y", ("A", "B", "C"))),
        weights=replace(PLAIN, back_to_back=seed % 2, student_clash=9, unmet_rule=2),
    )


def feasible_timetables(problem):
    """Return every one with its cost, the cheapest first."""
    students = {"A": "xy", "B": "xy", "C": "y"}
    choices = [
        [placed(each, *place, students[each.code]) for place in product(each.patterns, each.rooms)]
        for each in problem.events
    ]
    timetables = [dict(zip("ABC", each, strict=True)) for each in product(*choices)]
    scores = [(score(problem, each), each) for each in timetables]
    found = [(scored.cost, each) for scored, each in scores if scored.feasible]
    return sorted(found, key=lambda each: each[0])


@pytest.mark.parametrize("seed", range(10))
def test_from_the_worst_timetable_it_proves_the_best(seed):
    problem = small_faculty(seed)
    (least, _), *_, (most, worst) = feasible_timetables(problem)
    prover = Prover(problem, start=worst, standing=Standing(0, most), home={}, seconds=60, seed=1)
    prover.run()
    assert prover.failure is None
    found = score(problem, prover.found)
    assert (found.hard, found.cost, prover.bound) == (0, least, least)


@pytest.mark.parametrize("students", [0, 2])
def test_a_repair_moves_a_section_to_another_room_before_another_time(students):
    problem = problem_of(
        Section("A", ("M9-10", "T9-10"), ("X", "Y")),
        Section("B", ("M9-10", "T9-10"), ("X", "Y")),
        Section("C", ("W9-10", "R9-10"), ("X",)),
        preferences=(Preference(days=(0,), weight=5),),
        closures=(Closure(room="X", days=(2,)),),
        cohorts=(Cohort("K", students, ("C",)),),
    )
    start = first_choices(problem, C=problem.cohort_of)
    search = open_search(problem, Settings(1, method="exact", threads=1, minimal=True), start)
    while not search.finished:
        search.advance(0.05)
    best = search.best()
    assert [each.slot for each in best.values()] == ["M9-10", "M9-10", "R9-10"]
    assert score(problem, best).feasible


def test_it_names_all_that_it_cannot_take():
    problem = problem_of(
        *(Section(code, ("M9-10",), course="C") for code in "AB"),
        cohorts=(Cohort("K", 2, ("C",)),),
        travel=(Travel("X", "Y", 5),),
        rules=tuple(Rule(kind=kind) for kind in ("same_room", "in_order", "most_days")),
    )
    with pytest.raises(ProblemError) as refusal:
        open_search(problem, Settings(1, method="exact"))
    assert str(refusal.value) == (
        "The exact method cannot take these: students to be put into groups (in C); travel times; "
        "the rule “In the same room”; the rule “On at most so many days of the week”. "
        "Every other method can."
    )
