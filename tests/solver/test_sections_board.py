"""The board of sections with the whole model on: its students, its repairs and its reasons."""

import random
from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from solver.core.placements import Pin
from solver.core.settings import Settings
from solver.search.editing import previews
from solver.sections.board import moves
from solver.sections.kind import SECTIONS
from solver.sections.placements import placed
from solver.sections.problem import SectionProblem
from solver.sections.records import Rule, Section, Travel, Weights
from solver.sections.rules import RULE_TYPES
from solver.sections.scorer import score
from solver.sections.times import Pattern
from solver.solving import open_search
from solver.teaching import Meeting
from tests.solver.faculties import random_faculty
from tests.solver.test_boards import empty_board, scatter, solved

PATTERNS = tuple(
    Pattern(code, (Meeting(day, time(hour), 60),))
    for code, day, hour in (("M9", 0, 9), ("M10", 0, 10), ("T9", 1, 9), ("T10", 1, 10))
)
ANY = tuple(pattern.code for pattern in PATTERNS)


def faculty(*sections, **more):
    return SectionProblem(sections, PATTERNS, weights=Weights(back_to_back=True), **more)


def students(courses, *names):
    return tuple((name, tuple(courses.split())) for name in names)


def timetable_of(problem, **placements):
    return {
        code: placed(problem.sections[code], pattern, "", names.split())
        for code, (pattern, names) in placements.items()
    }


@pytest.mark.parametrize("hard", [True, False])
@pytest.mark.parametrize("kind", RULE_TYPES)
def test_the_board_counts_each_rule_as_the_scorer_does(kind, hard):
    counts = []
    for seed in range(5):
        problem = random_faculty(seed)
        own = [rule for rule in problem.rules if rule.kind == kind]
        rules = tuple(replace(rule, weight=None if hard else 7) for rule in own)
        problem = replace(problem, rules=rules)
        board = empty_board(problem, seed)
        scatter(board, random.Random(seed))
        for _ in range(2):
            scored = score(problem, board.decode(board.assignment()))
            assert board.standing.cost == scored.cost
            counts.append(scored.count("broken_rule" if hard else "unmet_rule"))
            assert board.count("broken_rule" if hard else "unmet_rule") == counts[-1]
            board.advance(500, 1000, -np.inf)
    assert any(counts)


@pytest.mark.parametrize("seed", range(1, 20, 2))
def test_a_cold_walk_takes_no_move_that_costs_more(seed):
    """A move's price is worked out apart from the tally, and would otherwise drift from it."""
    problem = random_faculty(seed)
    board = empty_board(problem, seed)
    scatter(board, random.Random(seed))
    standings, events = [board.standing], np.arange(len(problem.events))
    for _ in range(300):
        moves.advance(board.kernel_model, board.kernel_state, events, 1, 0.0, -np.inf)
        standings.append(board.standing)
    assert standings == sorted(standings, reverse=True)
    assert standings[-1] < standings[0]


@pytest.mark.parametrize("seed", range(1, 12, 2))
def test_a_search_gives_every_student_whole_courses_and_a_checkpoint_keeps_them(seed):
    problem, settings = random_faculty(seed), Settings(moves=60_000, threads=1)
    search = open_search(problem, settings)
    search.advance(60)
    scored = score(problem, search.best())
    assert (scored.hard, scored.cost) == search.standing
    assert [scored.count(rule) for rule in ("not_sectioned", "not_asked", "over_limit")] == [0] * 3
    assert open_search(problem, settings, checkpoint=search.checkpoint()).best() == search.best()


def test_students_trade_places_in_full_groups_to_escape_a_clash():
    problem = faculty(
        Section("T1", ("M9",), course="T", limit=2),
        Section("T2", ("T9",), course="T", limit=2),
        Section("MON", ("M9",)),
        Section("TUE", ("T9",)),
        requests=(*students("T MON", "a", "c"), *students("T TUE", "b", "d")),
    )
    best = solved(problem)
    assert (best["T1"].students, best["T2"].students) == (("b", "d"), ("a", "c"))


def test_sections_that_may_meet_at_any_time_are_spread_over_the_week():
    best = solved(faculty(*(Section(f"S{number}", ANY) for number in range(30))))
    assert {placement.slot for placement in best.values()} == set(ANY)


def test_a_lecture_with_no_tutorial_gets_no_students():
    problem = faculty(
        Section("L1", ANY, course="C", part="lecture"),
        Section("L2", ANY, course="C", part="lecture"),
        Section("T", ANY, course="C", part="tutorial", parent="L2"),
        requests=students("C", "a", "b"),
    )
    best = solved(problem)
    assert [best[code].students for code in ("L1", "L2", "T")] == [(), ("a", "b"), ("a", "b")]


def test_a_repair_regroups_only_the_student_who_has_a_new_clash():
    problem = faculty(
        Section("T1", ("M9",), course="T"),
        Section("T2", ("T9",), course="T"),
        Section("NEW", ("M9", "M10")),
        requests=(*students("T NEW", "a"), *students("T", "b", "c")),
        pins=(Pin("NEW", "M9"),),
    )
    home = timetable_of(problem, T1=("M9", "a b"), T2=("T9", "c"), NEW=("M10", "a"))
    repaired = timetable_of(problem, T1=("M9", "b"), T2=("T9", "a c"), NEW=("M9", "a"))
    assert solved(problem, home, minimal=True) == repaired


@pytest.mark.parametrize("small", ["A", "B"])
def test_a_repair_moves_the_section_that_has_fewer_students(small):
    large = "B" if small == "A" else "A"
    problem = faculty(
        Section("A", ANY),
        Section("B", ANY),
        requests=(*students(small, "a"), *students(large, "b", "c")),
        rules=(Rule(kind="not_at_once", sections=("A", "B")),),
    )
    home = timetable_of(problem, **{small: ("M9", "a"), large: ("M9", "b c")})
    repaired = solved(problem, home, minimal=True)
    assert repaired[large] == home[large]
    assert repaired[small].slot != "M9"


@pytest.mark.parametrize("seed", range(4))
def test_a_repair_pays_nothing_extra_for_staying_at_home(seed):
    problem = random_faculty(seed)
    home = solved(problem)
    board = SECTIONS.board(problem, home=home).twin(seed)
    board.load(board.encode(home))
    board.advance(3000, 1e6, -np.inf)
    assert board.count("upheaval") > 0
    board.load(board.encode(home))
    assert board.standing.cost == score(problem, home).cost


def test_a_section_that_is_placed_again_gets_its_students_back():
    problem = faculty(
        Section("L", ANY, course="C", part="lecture"),
        Section("T1", ANY, course="C", part="tutorial", parent="L", limit=1),
        Section("T2", ANY, course="C", part="tutorial", parent="L", limit=1),
        requests=students("C", "a", "b"),
    )
    evaluator = SECTIONS.evaluator(problem)
    evaluator.hold(timetable_of(problem, L=("M9", "a b"), T1=("M10", "b")))
    move = previews.move(evaluator, problem.index["T2"], problem.slot_index["T9"])
    assert move == timetable_of(problem, T2=("T9", "a"))


def test_the_editor_names_the_rule_the_journey_and_the_students():
    problem = faculty(
        Section("A", ANY, ("North",), instructors=("Ann",)),
        Section("B", ANY, ("South",), instructors=("Ann",)),
        Section("C", ANY),
        travel=(Travel("North", "South", 10),),
        rules=(Rule(kind="most_hours", sections=("A", "C"), limit=60),),
        requests=students("A C", "a", "b"),
    )
    held = timetable_of(problem, C=("T9", "a b"))
    held["A"] = placed(problem.sections["A"], "T9", "North", ["a", "b"])
    held["B"] = placed(problem.sections["B"], "M9", "South")
    evaluator = SECTIONS.evaluator(problem)
    evaluator.hold(held)
    assert [each.reasons for each in previews.preview(evaluator, 0)] == [
        ("clashes with B for Ann",),
        ("clashes with B for Ann",),
        ("with C must take at most 1 hour a day",),
    ]
    assert evaluator.worst_neighbours(0) == [(2, "clashes for 2 students")]
