"""The check before a run, kept for as long as the plan does not change."""

from dataclasses import dataclass

from django.core.cache import cache

from solver.core.findings import Diagnosis
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan

KEPT_SECONDS = 24 * 3600


@dataclass(frozen=True)
class Check:
    diagnosis: Diagnosis
    slots: int  # how many the plan has


def check_plan(plan: Plan) -> Check:
    """Raises ProblemError for a plan that is not ready to be checked."""
    key = f"plan-check:{plan.pk}:{plan.revision}:{plan.changed.timestamp()}"
    if (check := cache.get(key)) is None:
        kind = kind_of(plan)
        problem = kind.problem(plan)
        check = Check(kind.parts.diagnose(problem), slots=len(problem.slots))
        cache.set(key, check, KEPT_SECONDS)
    return check
