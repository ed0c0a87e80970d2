"""Every kind of exam rule has one definition and one compiled term, and the two agree."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from solver.core.errors import ProblemError
from solver.exams.board import ExamBoard, terms
from solver.exams.records import ExamProblem
from solver.exams.rules import RULE_TYPES, Rule, describe, rule_type
from solver.exams.scorer import score
from solver.exams.weights import NO_WISHES
from solver.search.methods.construction import construct
from tests.solver.problems import exams, overlapping_periods, periods, placed

TWO = exams(A="a", B="b")
BETWEEN_EXAMS = [
    name for name, each in RULE_TYPES.items() if each.least_exams == 2 and not each.about_rooms
]


def test_an_unknown_rule_is_refused_by_name():
    rule, message = Rule("after", ("A", "B")), "the kind after, which does not exist"
    with pytest.raises(ProblemError, match=message):
        rule_type("after")
    with pytest.raises(ProblemError, match=message):
        describe(rule)
    with pytest.raises(ProblemError, match=message):
        ExamProblem(TWO, periods(), rules=(rule,))


def test_every_rule_has_exactly_one_compiled_term():
    assert sorted([*terms.LINK_TERMS, *terms.TABLE_TERMS]) == sorted(RULE_TYPES)
    assert sorted(terms.LINK_TERMS) == sorted(BETWEEN_EXAMS)


@pytest.mark.parametrize("like", ["before", "own_room"])
def test_the_board_refuses_a_rule_that_has_no_compiled_term(monkeypatch, like):
    monkeypatch.setitem(RULE_TYPES, "novel", replace(RULE_TYPES[like], name="novel"))
    problem = ExamProblem(TWO, periods(), rules=(Rule("novel", ("A", "B")),))
    with pytest.raises(ProblemError, match="novel rule: it has no compiled term"):
        ExamBoard(problem)


@pytest.mark.parametrize("kind", BETWEEN_EXAMS)
@pytest.mark.parametrize("weight", [None, 7])
@pytest.mark.parametrize("slots", [periods(4), overlapping_periods(4)])
def test_a_link_agrees_with_the_plain_check_in_every_pair_of_periods(kind, weight, slots):
    values = ("2",) if rule_type(kind).takes_days else ()
    rules = (Rule(kind, ("A", "B"), values, weight),)
    short = tuple(replace(exam, minutes=60) for exam in TWO)
    problem = ExamProblem(short, slots, rules=rules, weights=NO_WISHES)
    board, outcomes = ExamBoard(problem), set()
    for a, b in product(problem.periods, repeat=2):
        timetable = placed(A=a.code, B=b.code)
        board.load(board.encode(timetable))
        result = score(problem, timetable)
        assert board.standing == (result.hard, result.cost)
        outcomes.add(board.standing)
    assert outcomes == {(0, 0), (1, 0) if weight is None else (0, 7)}


DAY_RULES = (Rule("same_day", ("A", "B", "C")), Rule("different_days", ("C", "D", "E")))


def with_one_student(days):
    """One student sits every exam, so A, B and C fill a whole day."""
    return ExamProblem(exams(A="x", B="x", C="x", D="x", E="x"), days, rules=DAY_RULES)


@pytest.mark.parametrize("seed", range(10))
def test_construction_obeys_rules_on_days(seed):
    problem = with_one_student(periods(3))
    board = ExamBoard(problem, seed)
    construct(board, np.random.default_rng(seed), out_of_time=lambda moves: False)
    assert score(problem, board.decode(board.assignment())).feasible


@pytest.mark.parametrize("seed", range(10))
def test_a_run_finds_the_one_day_that_holds_a_same_day_group(seed):
    short_days = [each for each in periods(4) if each.code not in ("P3", "P6", "P12")]
    problem = with_one_student(tuple(short_days))
    board = ExamBoard(problem, seed)
    construct(board, np.random.default_rng(seed), out_of_time=lambda moves: False)
    board.advance(50_000, temperature=1000, level=0)
    timetable = board.decode(board.assignment(best=True))
    assert score(problem, timetable).feasible
    assert {timetable[code].slot for code in "ABC"} == {"P7", "P8", "P9"}


@pytest.mark.parametrize("seed", range(5))
def test_the_search_moves_a_same_day_group_that_shares_students_to_another_day(seed):
    days = tuple(replace(each, penalty=9000 * (each.start.day == 11)) for each in periods(4))
    problem = with_one_student(days)
    board = ExamBoard(problem, seed)
    board.load(board.encode(placed(A="P1", B="P2", C="P3", D="P4", E="P7")))
    board.advance(20_000, temperature=100, level=0)
    result = score(problem, board.decode(board.assignment(best=True)))
    assert (result.feasible, result.count("period_penalty")) == (True, 0)


@pytest.mark.parametrize("seed", range(5))
def test_two_same_day_groups_that_fill_their_days_can_change_places(seed):
    """Neither group can move alone, since one student sits all four exams."""
    rules = (
        Rule("same_day", ("A", "B")),
        Rule("same_day", ("C", "D")),
        Rule("before", ("C", "A"), weight=5),
    )
    four = exams(A="x", B="x", C="x", D="x")
    board = ExamBoard(ExamProblem(four, periods(2, (9, 13)), rules=rules, weights=NO_WISHES), seed)
    board.load(board.encode(placed(A="P1", B="P2", C="P3", D="P4")))
    assert board.standing == (0, 5)
    board.advance(500, temperature=0, level=0)
    assert board.standing == (0, 0)
