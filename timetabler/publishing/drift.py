"""Judging a timetable against the plan's data as they are now."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache

from solver.core.errors import ProblemError
from solver.core.problem import Problem
from solver.core.score import Violation
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.privacy import shown_violations
from timetabler.timetables import store
from timetabler.timetables.marks import key_of
from timetabler.timetables.models import Timetable


@dataclass(frozen=True)
class Drift:
    """The plan has changed since a timetable was made, and `broken` is what that newly breaks."""

    broken: list[Violation]
    not_ready: str = ""  # why the present data can judge nothing


def drift_of(timetable: Timetable, *, with_private: bool) -> Drift | None:
    """Return None if the plan is still as it was when the timetable was made."""
    if store.is_current(timetable.plan, timetable.snapshot_id):
        return None
    drift = _drift(timetable, timetable.updated, timetable.plan.changed)
    return replace(drift, broken=shown_violations(drift.broken, with_private=with_private))


@lru_cache(maxsize=16)
def _drift(timetable: Timetable, timetable_updated: datetime, plan_changed: datetime) -> Drift:
    """Score the timetable on today's data. The two times only keep the cache up to date."""
    kind = kind_of(timetable.plan)
    try:
        problem = _present_problem(timetable.plan, plan_changed)
    except ProblemError as error:
        return Drift(broken=[], not_ready=str(error))
    known = {key_of(violation) for violation in store.hard_violations_of(timetable)}
    placements = kind.parts.carry_over(problem, store.placements_of(timetable))
    violations = kind.parts.hard_violations(problem, placements)
    return Drift(broken=[each for each in violations if key_of(each) not in known])


@lru_cache(maxsize=1)
def _present_problem(plan: Plan, changed: datetime) -> Problem:
    """Keep the plan's problem, since an outdated draft is judged again after each edit."""
    return kind_of(plan).problem(plan)
