"""Making a plan's periods from dates, weekdays and sitting times."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import count

from solver.core.errors import ProblemError
from solver.exams.records import Period, overlapping
from timetabler.plans import loading, storing, wording
from timetabler.plans.models import Plan
from timetabler.plans.references import check_kept, references

MOST_PERIODS = 500
MOST_DAYS = 366


def lay_out(
    first: date, last: date, weekdays: Collection[int], sittings: Sequence[tuple[time, int]]
) -> list[Period]:
    """Periods in time order, as yet without codes. A sitting is a start and its minutes."""
    if not 0 <= (last - first).days < MOST_DAYS:
        raise ProblemError("The last day must be on or after the first, and within a year of it.")
    days = (first + timedelta(days=ahead) for ahead in range((last - first).days + 1))
    periods = [
        Period("", datetime.combine(day, start), minutes)
        for day in days
        if day.weekday() in weekdays
        for start, minutes in sorted(sittings)
    ]
    if not periods:
        raise ProblemError("None of the chosen weekdays falls between those dates.")
    if len(periods) > MOST_PERIODS:
        raise ProblemError(f"That makes {len(periods):,} periods, and {MOST_PERIODS} is the most.")
    for earlier, later in overlapping(periods):
        raise ProblemError(
            f"The {earlier.start:%H:%M} sitting runs until {earlier.end:%H:%M}, so it overlaps the "
            f"{later.start:%H:%M} sitting on {wording.day(later.start)}. Shorten or move one."
        )
    return periods


def replace_periods(plan: Plan, periods: Sequence[Period]) -> None:
    """Number the periods P01 onwards and store them.

    A code that a rule, pin or room uses must go on meaning the same time. So once any is in use,
    periods that stay keep their codes and no old code is given out again.
    """
    with plan.changing():
        held = {period.start: period for period in loading.load_periods(plan)}
        in_use = [each for each in references(plan) if each.what == "period"]
        fixed = {start: period.code for start, period in held.items()} if in_use else {}
        fresh = (code for number in count(1) if (code := f"P{number:02}") not in fixed.values())
        coded = [
            replace(
                period,
                code=fixed.get(period.start) or next(fresh),
                penalty=held.get(period.start, period).penalty,
            )
            for period in periods
        ]
        check_kept(in_use, {"period": {period.code for period in coded}})
        storing.store_periods(plan, coded)
