"""Every kind of exam rule has one definition and one compiled term, and the two agree."""

from dataclasses import replace
from itertools import product

import pytest

from solver.core.errors import ProblemError
from solver.exams.board import ExamBoard, terms
from solver.exams.records import NO_WISHES, ExamProblem
from solver.exams.rules import RULE_TYPES, Rule, describe, rule_type
from solver.exams.scorer import score
from tests.solver.problems import exams, periods, placed

TWO = exams(A="a", B="b")
BETWEEN_EXAMS = [name for name, each in RULE_TYPES.items() if each.least_exams == 2]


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
def test_a_link_agrees_with_the_plain_check_in_every_pair_of_periods(kind, weight):
    rules = (Rule(kind, ("A", "B"), weight=weight),)
    problem = ExamProblem(TWO, periods(), rules=rules, weights=NO_WISHES)
    board, outcomes = ExamBoard(problem), set()
    for a, b in product(problem.periods, repeat=2):
        timetable = placed(A=a.code, B=b.code)
        board.load(board.encode(timetable))
        result = score(problem, timetable)
        assert board.standing == (result.hard, result.cost)
        outcomes.add(board.standing)
    assert outcomes == {(0, 0), (1, 0) if weight is None else (0, 7)}
