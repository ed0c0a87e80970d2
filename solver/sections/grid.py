"""The patterns that the weekly grid gives to sections that list none."""

from collections.abc import Iterator, Sequence

from solver.sections.records import GridRow, Section
from solver.sections.times import Hours, Pattern, clock_time, pattern_code
from solver.teaching import WEEKDAYS, Meeting

# The code of a pattern of the grid is marked, so that it cannot be one that a user chose.
MARK = "@"


def grid_patterns(grid: Sequence[GridRow], section: Section, week_count: int) -> list[Pattern]:
    """Return every pattern of the section's length and days that fits the grid."""
    if section.patterns or not section.minutes:
        return []
    patterns = []
    for days in section.day_sets or [(day,) for day in range(len(WEEKDAYS))]:
        starts = set.intersection(*(set(_starts(grid, day, section.minutes)) for day in days))
        for start in sorted(starts):
            code = MARK + pattern_code(days, start, section.minutes)
            meetings = tuple(
                Meeting(day, clock_time(start), section.minutes) for day in sorted(days)
            )
            if not section.fortnightly:
                patterns.append(Pattern(code, meetings, generated=True))
                continue
            for first, name in ((1, "odd"), (2, "even")):
                weeks = tuple(range(first, max(week_count, 2) + 1, 2))
                patterns.append(Pattern(f"{code}-{name}", meetings, weeks, generated=True))
    return patterns


def _starts(grid: Sequence[GridRow], day: int, minutes: int) -> Iterator[int]:
    for row in grid:
        if day in row.days:
            _, start, end = Hours(start=row.start, end=row.end).block
            yield from range(start, end - minutes + 1, row.step)
