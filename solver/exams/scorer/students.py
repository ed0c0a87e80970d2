"""What a timetable does to each person's own run of exams."""

from collections.abc import Iterator
from itertools import combinations

from solver.core.score import Violation
from solver.core.words import counted, listed
from solver.exams.scorer.sheet import Sheet

PROXIMITY = {1: 16, 2: 8, 3: 4, 4: 2, 5: 1}  # by how many periods apart two exams are


def clashes(sheet: Sheet) -> Iterator[Violation]:
    """Report each two exams that share students and a period."""
    period_of = sheet.period_of
    for (a, b), students in sheet.problem.shared.items():
        if a in period_of and period_of[a] == period_of.get(b):
            codes, count = sheet.codes(a, b), len(students)
            message = f"{_sharing(codes, count)} both in {sheet.period_code(a)}."
            yield Violation(
                "clash",
                hard=True,
                message=message,
                events=codes,
                people=students,
                count=count,
                size=count,
            )


def pairs(sheet: Sheet) -> Iterator[Violation]:
    """Report every unmet wish about two exams of one student."""
    period_of = sheet.period_of
    for (a, b), students in sheet.problem.shared.items():
        if a not in period_of or b not in period_of or period_of[a] == period_of[b]:
            continue
        first, second = (a, b) if period_of[a] < period_of[b] else (b, a)
        gap = period_of[second] - period_of[first]
        nights = sheet.days[period_of[second]] - sheet.days[period_of[first]]
        for rule, weight, how in _pair_wishes(sheet, gap, nights):
            codes, count = sheet.codes(first, second), len(students)
            message = f"{_sharing(codes, count)} {how}."
            yield Violation(
                rule,
                hard=False,
                message=message,
                events=codes,
                people=students,
                count=count,
                size=count,
                cost=weight * count,
            )


def _sharing(codes: tuple[str, ...], count: int) -> str:
    return f"{codes[0]} and {codes[1]} share {counted(count, 'student')} and are"


def _pair_wishes(sheet: Sheet, gap: int, nights: int) -> Iterator[tuple[str, int, str]]:
    """Yield the name, weight and wording of each wish that fails for exams this far apart."""
    weights = sheet.problem.weights
    if nights == 0 and gap == 1:
        yield "back_to_back", weights.back_to_back, "back to back"
    if nights == 0 and gap > 1:
        yield "same_day", weights.same_day, "on the same day"
    if nights == 1 and gap == 1:
        yield "overnight", weights.overnight, "only a night apart"
    if weights.proximity and gap in PROXIMITY:
        yield "proximity", weights.proximity * PROXIMITY[gap], f"{counted(gap, 'period')} apart"
    if weights.spread and gap <= weights.spread_periods:
        yield "spread", weights.spread, f"{counted(gap, 'period')} apart"


def staff_clashes(sheet: Sheet) -> Iterator[Violation]:
    """Report each two exams that one member of staff must attend in the same period."""
    for person, exams in sheet.problem.attendances.items():
        for a, b in combinations([exam for exam in exams if exam in sheet.period_of], 2):
            if sheet.period_of[a] == sheet.period_of[b]:
                codes = sheet.codes(a, b)
                message = f"{person} must attend {listed(codes)}, both in {sheet.period_code(a)}."
                yield Violation("staff_clash", hard=True, message=message, events=codes)


def overloads(sheet: Sheet) -> Iterator[Violation]:
    """Report each run of too many of a student's exams in too few hours, start to last end."""
    weights, period_of = sheet.problem.weights, sheet.period_of
    run_length, hours = weights.overload_exams, weights.overload_hours
    origin = sheet.periods[0].start
    begins = [(period.start - origin).total_seconds() // 60 for period in sheet.periods]
    found: dict[tuple[int, ...], list[str]] = {}
    for student, exams in sheet.problem.sittings.items():
        if len(exams) < run_length:
            continue
        own = sorted((exam for exam in exams if exam in period_of), key=period_of.__getitem__)
        for at in range(len(own) - run_length + 1):
            first, last = own[at], own[at + run_length - 1]
            end = begins[period_of[last]] + sheet.exams[last].minutes
            if end - begins[period_of[first]] <= hours * 60:
                found.setdefault(tuple(own[at : at + run_length]), []).append(student)
    for run, students in found.items():
        codes, count = sheet.codes(*run), len(students)
        message = f"{listed(codes)} fall within {hours} hours for {counted(count, 'student')}."
        cost = weights.overload * count
        yield Violation(
            "overload",
            hard=False,
            message=message,
            events=codes,
            people=tuple(students),
            count=count,
            size=count,
            cost=cost,
        )
