"""Making a plan's periods from dates, weekdays and sitting times."""

from collections.abc import Collection, Sequence
from datetime import date, datetime, time, timedelta
from itertools import count

from solver.core.errors import ProblemError
from solver.exams.records import Period, overlapping
from timetabler import wording
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.tables import PERIODS
from timetabler.plans.models import Plan
from timetabler.tables.linking import references, refuse_losses

MOST_DAYS = 366


def lay_out(
    *, first: date, last: date, weekdays: Collection[int], sittings: Sequence[tuple[time, int]]
) -> list[Period]:
    """Return periods in time order, as yet without codes. A sitting is a start and its minutes."""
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
    if len(periods) > PERIODS.most:
        raise ProblemError(f"That makes {len(periods):,} periods, and {PERIODS.most} is the most.")
    if pairs := overlapping(periods):
        earlier, later = pairs[0]
        raise ProblemError(
            f"The {earlier.start:%H:%M} sitting runs until {earlier.end:%H:%M}, so it overlaps the "
            f"{later.start:%H:%M} sitting on {wording.day(later.start)}. Shorten or move one."
        )
    return periods


def replace_periods(plan: Plan, periods: Sequence[Period]) -> None:
    """Number the periods P01 onwards and store them. One at an old time keeps its other columns.

    A code that a rule, pin or room uses must go on meaning the same time. So once any is in use,
    periods that stay keep their codes and no old code is given out again.
    """
    with plan.changing():
        tables = STORAGE.load(plan)
        held = {datetime.combine(row["date"], row["start"]): row for row in tables["periods"]}
        in_use = [each for each in references(SCHEMA, tables) if each.target == "periods"]
        fixed = {start: row["period"] for start, row in held.items()} if in_use else {}
        fresh = (code for number in count(1) if (code := f"P{number:02}") not in fixed.values())

        rows = []
        for period in periods:
            old = held.get(period.start, PERIODS.defaults)
            kept = {name: old[name] for name in PERIODS.defaults}
            code = fixed.get(period.start) or next(fresh)
            times = {"date": period.start.date(), "start": period.start.time()}
            rows.append(kept | times | {"period": code, "minutes": period.minutes})
        refuse_losses(in_use, {"periods": set(PERIODS.codes_of(rows))})
        STORAGE.store(plan, {"periods": rows})
