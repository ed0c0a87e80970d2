"""Whether special arrangements can be met. Anybody may read these messages, so they name nobody."""

from collections import defaultdict
from collections.abc import Iterator

from solver.core.score import Violation
from solver.core.words import counted
from solver.exams.arrangements import overruns, reached, side_needs, side_places
from solver.exams.scorer.sheet import Sheet


def too_close(sheet: Sheet) -> Iterator[Violation]:
    when = sheet.when
    for (a, b), minutes in overruns(sheet.problem).items():
        if (
            a in when
            and b in when
            and when[b] > when[a]
            and when[b] in reached(sheet.problem, when[a], minutes)
        ):
            first, second = codes = sheet.codes(a, b)
            yield Violation("too_close", True, f"{second} begins too soon after {first}.", codes)


def side_rooms(sheet: Sheet) -> Iterator[Violation]:
    held: dict[tuple[int, str], dict[int, int]] = defaultdict(dict)
    for (exam, kind), need in side_needs(sheet.problem).items():
        for period in (
            reached(sheet.problem, sheet.when[exam], need.minutes) if exam in sheet.when else ()
        ):
            held[period, kind][exam] = need.places
    for (period, kind), exams in held.items():
        code = sheet.periods[period].code
        if (short := sum(exams.values()) - len(side_places(sheet.problem, kind, code))) > 0:
            message = f"{code} is {counted(short, 'place')} short in {kind} rooms."
            yield Violation("side_rooms", True, message, sheet.codes(*exams), size=short)
