"""What a timetable does to each person's own run of exams."""

from collections.abc import Iterator
from itertools import combinations

from solver.core.score import Violation
from solver.core.words import counted, listed
from solver.exams.scorer.sheet import Sheet

PROXIMITY = {1: 16, 2: 8, 3: 4, 4: 2, 5: 1}


def clashes(sheet: Sheet) -> Iterator[Violation]:
    when = sheet.when
    for (a, b), students in sheet.problem.shared.items():
        if when.get(a, -1) == when.get(b, -2):
            codes, many = sheet.codes(a, b), len(students)
            message = f"{_sharing(codes, many)} both in {sheet.period_code(a)}."
            yield Violation("clash", True, message, codes, students, many, many)


def pairs(sheet: Sheet) -> Iterator[Violation]:
    """Every wish about two exams of one student."""
    when = sheet.when
    for (a, b), students in sheet.problem.shared.items():
        if a not in when or b not in when or when[a] == when[b]:
            continue
        first, second = (a, b) if when[a] < when[b] else (b, a)
        gap = when[second] - when[first]
        nights = sheet.days[when[second]] - sheet.days[when[first]]
        for rule, weight, how in _pair_wishes(sheet, gap, nights):
            codes, many = sheet.codes(first, second), len(students)
            message = f"{_sharing(codes, many)} {how}."
            yield Violation(rule, False, message, codes, students, many, many, weight * many)


def _sharing(codes: tuple[str, ...], many: int) -> str:
    return f"{codes[0]} and {codes[1]} share {counted(many, 'student')} and are"


def _pair_wishes(sheet: Sheet, gap: int, nights: int) -> Iterator[tuple[str, int, str]]:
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
    for person, exams in sheet.problem.attendances.items():
        for a, b in combinations([exam for exam in exams if exam in sheet.when], 2):
            if sheet.when[a] == sheet.when[b]:
                codes = sheet.codes(a, b)
                message = f"{person} must attend {listed(codes)}, both in {sheet.period_code(a)}."
                yield Violation("staff_clash", True, message, codes)


def overloads(sheet: Sheet) -> Iterator[Violation]:
    """Each run of N of a student's exams that lies within H hours, first start to last end."""
    weights, when = sheet.problem.weights, sheet.when
    many, hours = weights.overload_exams, weights.overload_hours
    origin = sheet.periods[0].start
    begins = [(period.start - origin).total_seconds() // 60 for period in sheet.periods]
    found: dict[tuple[int, ...], list[str]] = {}
    for student, exams in sheet.problem.sittings.items():
        if len(exams) < many:
            continue
        own = sorted((exam for exam in exams if exam in when), key=when.__getitem__)
        for at, (first, last) in enumerate(zip(own, own[many - 1 :], strict=False)):
            if begins[when[last]] + sheet.exams[last].minutes - begins[when[first]] <= hours * 60:
                found.setdefault(tuple(own[at : at + many]), []).append(student)
    for run, students in found.items():
        codes, count = sheet.codes(*run), len(students)
        message = f"{listed(codes)} fall within {hours} hours for {counted(count, 'student')}."
        cost = weights.overload * count
        yield Violation("overload", False, message, codes, tuple(students), count, count, cost)
