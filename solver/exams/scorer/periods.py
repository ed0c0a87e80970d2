"""Whether each exam suits the period that it is in."""

from collections.abc import Iterator

from solver.core.score import Violation
from solver.core.words import counted, titled
from solver.exams.scorer.sheet import Sheet


def unplaced(sheet: Sheet) -> Iterator[Violation]:
    """Report each exam that has no period."""
    for at, exam in enumerate(sheet.exams):
        if at not in sheet.period_of:
            message = f"{titled(exam)} has no period."
            yield Violation(
                "unplaced", hard=True, message=message, events=(exam.code,), people=exam.students
            )


def fit(sheet: Sheet) -> Iterator[Violation]:
    """Report each exam that is too long for its period, or whose people cannot attend then."""
    for at, slot in sheet.judged.items():
        exam, period = sheet.exams[at], sheet.periods[slot]
        if exam.minutes > period.minutes:
            message = (
                f"{titled(exam)} lasts {exam.minutes} minutes, "
                f"but the period on {sheet.time(slot)} lasts only {period.minutes}."
            )
            yield Violation(
                "too_long", hard=True, message=message, events=(exam.code,), people=exam.students
            )
        if away := sheet.problem.absent.get((at, period.code)):
            count, heads = len(away), sheet.problem.heads
            people = counted(sheet.problem.headcount(away), "person")
            message = f"{people} cannot attend {titled(exam)} on {sheet.time(slot)}."
            yield Violation(
                "absent",
                hard=True,
                message=message,
                events=(exam.code,),
                people=tuple(away),
                count=count,
                size=count,
                headcounts=tuple(heads.get(name, 1) for name in away) if heads else (),
            )


def wishes(sheet: Sheet) -> Iterator[Violation]:
    """Report large exams that are late, and exams in periods to avoid."""
    weights = sheet.problem.weights
    large = set(sheet.problem.large)
    for at, slot in sheet.judged.items():
        exam, period = sheet.exams[at], sheet.periods[slot]
        if weights.large_late and at in large and slot >= len(sheet.periods) - weights.late_periods:
            message = (
                f"{titled(exam)} has {counted(exam.size, 'student')} "
                f"and is late, on {sheet.time(slot)}."
            )
            yield Violation(
                "large_late",
                hard=False,
                message=message,
                events=(exam.code,),
                cost=weights.large_late,
            )
        if period.penalty:
            message = f"{titled(exam)} is on {sheet.time(slot)}, a period to avoid."
            cost = weights.period_penalty * period.penalty
            yield Violation(
                "period_penalty", hard=False, message=message, events=(exam.code,), cost=cost
            )
