"""Judging a timetable against the plan's data as they are now."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from solver.core.errors import ProblemError
from solver.core.score import Violation
from timetabler.plans.kinds import kind_of
from timetabler.timetables import store
from timetabler.timetables.marks import key_of
from timetabler.timetables.models import Timetable


@dataclass(frozen=True)
class Drift:
    """The plan has changed since a timetable was made, and `broken` is what that newly breaks."""

    broken: list[Violation]


def drift_of(timetable: Timetable) -> Drift | None:
    """Return None if the plan is still as it was when the timetable was made."""
    if store.is_current(timetable.plan, timetable.snapshot_id):
        return None
    return _drift(timetable, timetable.updated, timetable.plan.changed)


@lru_cache(maxsize=16)
def _drift(timetable: Timetable, timetable_updated: datetime, plan_changed: datetime) -> Drift:
    """Score the timetable on today's data. The two times only keep the cache up to date."""
    kind = kind_of(timetable.plan)
    try:
        problem = kind.problem(timetable.plan)
    except ProblemError:
        return Drift(broken=[])
    known = {key_of(violation) for violation in store.hard_violations_of(timetable)}
    placements = kind.parts.carry_over(problem, store.placements_of(timetable))
    violations = kind.parts.score(problem, placements).violations
    return Drift(broken=[each for each in violations if each.hard and key_of(each) not in known])
