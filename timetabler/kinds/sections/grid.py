"""The editor's tiles for course sections.

A short list of patterns has a tile for each. A weekly grid, or patterns with weeks, give too many
for that. The week is then shown by the hour, and a section in hand gets tiles of its own.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solver.sections.problem import SectionProblem
from solver.sections.times import Pattern, weeks_in_words
from solver.teaching import WEEKDAYS
from timetabler.kinds.teaching.tables import LETTERS
from timetabler.timetables.frames import Frame, Target

MOST_TILES = 400  # patterns that can each have one
FEWEST_IN_A_ROW = 4  # patterns on one set of days, for it to get a row of tiles
MOST_DAY_SETS = 8  # that all get a row, however few their patterns
MOST_ABREAST = 14  # tiles, where a section's patterns stand by days and times
OTHER_DAYS = "Other days"


def section_frame(problem: SectionProblem) -> Frame:
    has_variants = any(pattern.generated or pattern.weeks for pattern in problem.slots)
    if has_variants or len(problem.slots) > MOST_TILES:
        return _by_hour(problem.slots)
    return _by_days(problem.slots)


def frame_of(patterns: Sequence[Pattern]) -> Frame:
    """Lay out the patterns of a section in hand, by start and days if those are few enough."""
    day_sets = sorted({_days_of(each) for each in patterns}, key=lambda days: (len(days), days))
    sharing = Counter((_days_of(each), each.meetings[0].start) for each in patterns)
    if len(day_sets) * max(sharing.values()) > MOST_ABREAST:
        return _by_days(patterns)
    lengths_differ = len({each.meetings[0].minutes for each in patterns}) > 1
    weeks_differ = len({each.weeks for each in patterns}) > 1
    targets = []
    for pattern in sorted(patterns, key=lambda each: (each.meetings[0].span, each.weeks)):
        first = pattern.meetings[0]
        heading = [
            f"{first.minutes} min" if lengths_differ else "",
            _weeks_in_brief(pattern) if weeks_differ else "",
        ]
        target = Target(
            code=pattern.code,
            label=pattern.label,
            row=f"{first.start:%H:%M}",
            column=_named(_days_of(pattern)),
            heading=", ".join(filter(None, heading)),
        )
        targets.append(target)
    return Frame.of(corner="Time", columns=[_named(days) for days in day_sets], targets=targets)


def _by_hour(patterns: Sequence[Pattern]) -> Frame:
    """Give each hour of each day a tile, which holds every pattern that takes any of that hour."""
    during = defaultdict(list)
    for pattern in patterns:
        for meeting in pattern.meetings:
            start, end = meeting.span
            for hour in range(start // 60, math.ceil(end / 60)):
                during[hour, meeting.day].append(pattern.code)
    tiles = [
        Target(
            code=f"@{WEEKDAYS[day]}-{hour:02}",
            label=f"{WEEKDAYS[day]} {_hour(hour)}\N{EN DASH}{_hour(hour + 1)}",
            row=_hour(hour),
            column=WEEKDAYS[day],
            slots=tuple(dict.fromkeys(during[hour, day])),
        )
        for hour, day in sorted(during)
    ]
    undrawn = [
        Target(code=each.code, label=each.label, row=_hour(each.meetings[0].start.hour), column="")
        for each in patterns
    ]
    return replace(Frame.of(corner="Time", columns=WEEKDAYS, targets=tiles), undrawn=undrawn)


def _by_days(patterns: Sequence[Pattern]) -> Frame:
    """Give each set of days a row of patterns in time order. Rare sets share the last row."""
    counts = Counter(_days_of(pattern) for pattern in patterns)
    fewest = FEWEST_IN_A_ROW if len(counts) > MOST_DAY_SETS else 1
    weeks_differ = len({each.weeks for each in patterns}) > 1

    def place(pattern: Pattern) -> tuple[object, ...]:
        days = _days_of(pattern)
        row = (0, -len(days), days) if counts[days] >= fewest else (1,)
        return row, pattern.meetings[0].span, pattern.weeks

    targets = []
    for pattern in sorted(patterns, key=place):
        days, first = _days_of(pattern), pattern.meetings[0]
        if counts[days] >= fewest:
            row, heading = _named(days), f"{first.start:%H:%M}" if weeks_differ else first.hours
        else:
            letters = "".join(LETTERS[day] for day in days)
            row, heading = OTHER_DAYS, f"{letters} {first.start:%H:%M}"
        if weeks_differ:
            heading += f" {_weeks_in_brief(pattern)}"
        targets.append(
            Target(code=pattern.code, label=pattern.label, row=row, column="", heading=heading)
        )
    return Frame.of(corner="Days", columns=[""], targets=targets)


def _weeks_in_brief(pattern: Pattern) -> str:
    if not pattern.weeks:
        return "Every week"
    if pattern.generated:
        return "Odd weeks" if pattern.weeks[0] % 2 else "Even weeks"
    return weeks_in_words(pattern.weeks).capitalize()


def _hour(hour: int) -> str:
    return f"{hour % 24:02}:00"


def _named(days: Sequence[int]) -> str:
    return " ".join(WEEKDAYS[day] for day in days)


def _days_of(pattern: Pattern) -> tuple[int, ...]:
    return tuple(sorted({meeting.day for meeting in pattern.meetings}))
