"""Whether special arrangements can be met. Even the exams' names could give a student away."""

from collections import defaultdict
from collections.abc import Iterator

from solver.core.score import Violation
from solver.core.words import counted
from solver.exams.arrangements import reached, side_needs, side_places, too_soon
from solver.exams.scorer.sheet import Sheet


def too_close(sheet: Sheet) -> Iterator[Violation]:
    """Report each exam that begins while a student's extra time in another is still running."""
    period_of = sheet.period_of
    for (a, b), minutes in too_soon(sheet.problem).items():
        if a not in period_of or b not in period_of:
            continue
        if sheet.begin(b) - sheet.begin(a) in minutes:
            codes = sheet.codes(a, b)
            message = (
                f"{sheet.name(b)} begins too soon after {sheet.name(a)} "
                f"for a student with extra time."
            )
            yield Violation("too_close", hard=True, message=message, events=codes, private=True)


def side_rooms(sheet: Sheet) -> Iterator[Violation]:
    """Report each period that has too few places in a kind of side room."""
    wanted: dict[tuple[int, str], dict[int, int]] = defaultdict(dict)
    for (exam, kind), need in side_needs(sheet.problem).items():
        if exam not in sheet.period_of:
            continue
        for period in reached(sheet.problem, sheet.period_of[exam], need.minutes):
            wanted[period, kind][exam] = need.places
    for (period, kind), exams in wanted.items():
        code = sheet.periods[period].code
        short = sum(exams.values()) - len(side_places(sheet.problem, kind, code))
        if short > 0:
            message = f"{sheet.time(period)} is {counted(short, 'place')} short in {kind} rooms."
            yield Violation(
                "side_rooms",
                hard=True,
                message=message,
                events=sheet.codes(*exams),
                size=short,
                private=True,
            )
