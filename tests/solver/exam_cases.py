"""Parts of hand-made exam problems, for the tests of the scorer and of the check."""

from dataclasses import replace
from datetime import timedelta

from solver.exams.diagnosis import diagnose
from solver.exams.records import Exam, ExamProblem, Period
from solver.exams.scorer import score
from solver.exams.weights import NO_WISHES
from tests.solver.problems import MONDAY


def timed(*spans):
    """P1, P2 ... from pairs of hours after Monday's midnight and minutes."""
    return tuple(
        Period(f"P{at}", MONDAY + timedelta(hours=hours), minutes)
        for at, (hours, minutes) in enumerate(spans, 1)
    )


# From 09:00 to 12:00, from 11:30 to 12:30, and from 13:00 to 15:00.
OVERLAPPING = timed((9, 180), (11.5, 60), (13, 120))
# Two hours each from 09:00, 11:15 and 13:30, so with 15 minutes between.
CLOSE = timed((9, 120), (11.25, 120), (13.5, 120))


def sized(code, size, **parts):
    """An exam whose students, such as A0 and A1, sit no other."""
    return Exam(code, tuple(f"{code}{at}" for at in range(size)), **parts)


def weights(**given):
    return replace(NO_WISHES, **given)


def scored(timetable, exams, periods=CLOSE, **parts):
    parts.setdefault("weights", NO_WISHES)
    return score(ExamProblem(tuple(exams), periods, **parts), timetable)


def broken(result):
    """The rule and size of each hard violation."""
    return [(each.rule, each.size) for each in result.violations if each.hard]


def costs(result):
    """The cost of each wish that costs anything."""
    found = {}
    for each in result.violations:
        if each.cost:
            found[each.rule] = found.get(each.rule, 0) + each.cost
    return found


def findings(exams, periods=CLOSE, **parts):
    return list(diagnose(ExamProblem(tuple(exams), periods, **parts)).findings)


def obstacle(exams, periods=CLOSE, **parts):
    """The one finding of an impossible plan."""
    (found,) = findings(exams, periods, **parts)
    assert found.certain
    return found


def warning(exams, periods=CLOSE, **parts):
    """The one finding of a plan that may be possible."""
    (found,) = findings(exams, periods, **parts)
    assert not found.certain
    return found
