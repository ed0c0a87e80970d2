"""Deleting the what-if that worked out a request's cost, since it holds a copy of the plan."""

from timetabler.departments.models import RuleRequest
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import prune_snapshots
from timetabler.whatifs.outcomes import with_successors


def drop_trial(asked: RuleRequest) -> None:
    """Delete the trial that the request now has, if any. The caller has locked the plan."""
    stored = RuleRequest.objects.filter(pk=asked.pk)
    trial = asked.plan.timetables.filter(pk__in=stored.values("trial")).first()
    stored.update(trial=None)
    asked.trial = None
    if trial:
        delete_trial(trial)


def delete_trial(trial: Timetable) -> None:
    """Delete it with its runs and snapshot. The caller has locked the plan.

    If a scheduler has carried on with it by hand, it stays as an ordinary what-if.
    """
    plan = trial.plan
    ids = [timetable.pk for timetable in with_successors(trial)]
    family = plan.timetables.filter(pk__in=ids)
    if trial.revision > 1 or plan.timetables.filter(parent__in=ids, use=Use.DRAFT).exists():
        family.update(is_trial=False)
        return
    # A worker locks its run before its search, and gives up once it finds the run gone.
    for run in plan.runs.filter(timetable__in=ids).select_for_update():
        run.delete()
    family.delete()
    prune_snapshots(plan)
