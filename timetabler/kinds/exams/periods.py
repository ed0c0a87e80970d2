"""Making a plan's periods from dates, weekdays and sitting times."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date, datetime, time, timedelta
from itertools import count

from solver.core.errors import ProblemError
from solver.exams.records import Period
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.tables import PERIODS, period_of
from timetabler.plans.models import Plan
from timetabler.tables.linking import references, refuse_losses
from timetabler.tables.table import Values
from timetabler.wording import length

MOST_DAYS = 366


def lay_out(
    *, first: date, last: date, weekdays: Collection[int], sittings: Sequence[tuple[time, int]]
) -> list[Period]:
    """Return periods in time order, as yet without codes. A sitting is a start and its minutes."""
    if not 0 <= (last - first).days < MOST_DAYS:
        raise ProblemError("The last day must be on or after the first, and within a year of it.")
    for (start, minutes), times in Counter(sittings).items():
        if times > 1:
            raise ProblemError(
                f"Two sittings start at {start:%H:%M} and last {length(minutes)}. Keep one of them."
            )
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
    return periods


def replace_periods(plan: Plan, periods: Sequence[Period]) -> None:
    """Number the periods P01 onwards and store them. One at an old time keeps its other columns.

    A code that a rule, pin or room uses must go on meaning the same time. So once any is in use,
    periods that stay keep their codes and no old code is given out again.
    """
    with plan.changing():
        tables = STORAGE.load(plan)
        in_use = [each for each in references(SCHEMA, tables) if each.target == "periods"]
        taken = set(PERIODS.codes_of(tables["periods"])) if in_use else set()
        fresh = (code for number in count(1) if (code := f"P{number:02}") not in taken)
        replaced = _replaced(tables["periods"], periods)

        rows = []
        for period in periods:
            old = replaced.get(period, PERIODS.defaults)
            kept = {name: old[name] for name in PERIODS.defaults}
            code = old["period"] if in_use and period in replaced else next(fresh)
            times = {"date": period.start.date(), "start": period.start.time()}
            rows.append(kept | times | {"period": code, "minutes": period.minutes})
        refuse_losses(SCHEMA, tables, in_use, {"periods": set(PERIODS.codes_of(rows))})
        STORAGE.store(plan, {"periods": rows})


def _replaced(held: Sequence[Values], periods: Sequence[Period]) -> dict[Period, Values]:
    """Pair new periods with held rows of the same start, those nearest in length first."""
    starts = [(period_of(row).start, row) for row in held]
    pairs = [(new, row) for new in periods for start, row in starts if start == new.start]
    pairs.sort(key=lambda pair: abs(pair[0].minutes - pair[1]["minutes"]))
    replaced: dict[Period, Values] = {}
    paired = set()
    for new, row in pairs:
        if new not in replaced and row["period"] not in paired:
            replaced[new] = row
            paired.add(row["period"])
    return replaced
