"""The check before a run, on real universities."""

from dataclasses import replace

from solver.exams.diagnosis import diagnose
from solver.exams.records import Rule
from timetabler.cli import inputs


def test_purdue_is_not_told_that_it_needs_more_periods(shared):
    diagnosis = diagnose(inputs.load(shared / "data" / "purdue").problem)
    assert (diagnosis.findings, diagnosis.fewest_periods) == ((), None)


def test_nottingham_cannot_give_every_exam_its_own_room(shared):
    problem = inputs.load(shared / "data" / "nottingham").problem
    alone = Rule("own_room", tuple(problem.index))
    (found,) = diagnose(replace(problem, rules=(*problem.rules, alone))).findings
    assert found.certain
    assert "805 room-sittings" in found.cause
