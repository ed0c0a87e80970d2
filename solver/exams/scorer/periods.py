"""Whether each exam suits the period that it is in."""

from collections import defaultdict
from collections.abc import Iterator

from solver.core.score import Violation
from solver.core.words import counted
from solver.exams.scorer.sheet import Sheet


def unplaced(sheet: Sheet) -> Iterator[Violation]:
    for at, exam in enumerate(sheet.exams):
        if at not in sheet.when:
            message = f"{exam.code} has no period."
            yield Violation("unplaced", True, message, (exam.code,), exam.students)


def fit(sheet: Sheet) -> Iterator[Violation]:
    for at, slot in sheet.when.items():
        exam, period = sheet.exams[at], sheet.periods[slot]
        if exam.minutes > period.minutes:
            message = (
                f"{exam.code} lasts {exam.minutes} minutes, "
                f"but {period.code} lasts only {period.minutes}."
            )
            yield Violation("too_long", True, message, (exam.code,), exam.students)
        if away := sheet.problem.absent.get((at, period.code)):
            many = len(away)
            message = (
                f"{counted(many, 'person', 'people')} cannot attend {exam.code} in {period.code}."
            )
            yield Violation("absent", True, message, (exam.code,), tuple(away), many, many)


def seat_limit(sheet: Sheet) -> Iterator[Violation]:
    if (limit := sheet.problem.seat_limit) is None:
        return
    held = defaultdict(list)
    for exam, period in sheet.when.items():
        held[period].append(exam)
    for period, exams in held.items():
        needed = sum(sheet.exams[exam].size for exam in exams)
        if needed > limit:
            message = f"{sheet.periods[period].code} needs {needed:,} seats, but has {limit:,}."
            codes, students = sheet.codes(*exams), sheet.students(*exams)
            yield Violation("period_overfull", True, message, codes, students, size=needed - limit)


def wishes(sheet: Sheet) -> Iterator[Violation]:
    weights = sheet.problem.weights
    large = set(sheet.problem.large)
    for at, slot in sheet.when.items():
        exam, period = sheet.exams[at], sheet.periods[slot]
        if weights.large_late and at in large and slot >= len(sheet.periods) - weights.late_periods:
            message = (
                f"{exam.code} has {counted(exam.size, 'student')} and is late, in {period.code}."
            )
            yield Violation("large_late", False, message, (exam.code,), cost=weights.large_late)
        if period.penalty:
            message = f"{exam.code} is in {period.code}, a period to avoid."
            cost = weights.period_penalty * period.penalty
            yield Violation("period_penalty", False, message, (exam.code,), cost=cost)
