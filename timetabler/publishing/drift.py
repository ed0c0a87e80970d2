"""Judging a timetable against the plan's data as they are now."""

from dataclasses import dataclass, replace

from solver.core.errors import ProblemError
from solver.core.score import Violation
from timetabler.keeping import Kept
from timetabler.plans.kinds import kind_of
from timetabler.plans.privacy import shown_violations
from timetabler.timetables import store
from timetabler.timetables.marks import key_of
from timetabler.timetables.models import Timetable


@dataclass(frozen=True)
class Drift:
    """The plan has changed since a timetable was made, and `broken` is what that newly breaks."""

    broken: list[Violation]
    not_ready: str = ""  # why the present data can judge nothing


_drifts = Kept[Drift](most=16)


def drift_of(timetable: Timetable, *, with_private: bool) -> Drift | None:
    """Return None if the plan is still as it was when the timetable was made."""
    if store.is_current(timetable.plan, timetable.snapshot_id):
        return None
    key = timetable.plan_id, timetable.plan.changed, store.content_of(timetable)
    drift = _drifts.get(key, lambda: _drift(timetable))
    return replace(drift, broken=shown_violations(drift.broken, with_private=with_private))


def _drift(timetable: Timetable) -> Drift:
    parts = kind_of(timetable.plan).parts
    try:
        problem = store.present_problem(timetable.plan)
    except ProblemError as error:
        return Drift(broken=[], not_ready=str(error))
    known = {key_of(violation) for violation in store.hard_violations_of(timetable)}
    placements = parts.carry_over(problem, store.placements_of(timetable))
    violations = parts.hard_violations(problem, placements)
    return Drift(broken=[each for each in violations if key_of(each) not in known])
