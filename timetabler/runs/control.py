"""What a user can ask of the queue: start a run, give it longer, and stop it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.settings import Settings
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.runs import queue
from timetabler.runs.durations import in_words
from timetabler.runs.models import ACTIVE, Run, State
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import copy_timetable, take_snapshot

LONGEST = 30 * 86400


@dataclass(frozen=True)
class RunRequest:
    """A re-run improves a copy of its `source`, on the source's own data unless told to refresh."""

    deadline: datetime | None = None
    starts: datetime | None = None
    searches: int = 1
    mail: bool = False
    source: Timetable | None = None
    refresh: bool = False


@transaction.atomic
def start_run(plan: Plan, settings: Settings, user: Any, order: RunRequest | None = None) -> Run:
    """Raises ProblemError if the plan is not ready to be solved."""
    assert settings.seconds is not None
    order, plan = order or RunRequest(), Plan.objects.select_for_update().get(pk=plan.pk)
    number = (plan.runs.aggregate(last=Max("number"))["last"] or 0) + 1
    problem = kind_of(plan).problem(plan) if order.refresh or not order.source else None
    copy = order.source and copy_timetable(order.source, Use.RESULT, f"Run {number}", problem)
    run = plan.runs.create(
        number=number,
        snapshot_id=copy.snapshot_id if copy else take_snapshot(plan, problem).pk,
        timetable=copy,
        start=copy.placements if copy else b"",
        started_by=user,
        starts=order.starts or timezone.now(),
        deadline=order.deadline,
        mail_due=timezone.now() if order.mail else None,
        seconds=settings.seconds,
        method=settings.method,
        seed=settings.seed,
        threads=settings.threads,
        target=settings.target,
        minimal=settings.minimal,
        start_with=settings.start_with,
        options=settings.options,
    )
    for each in range(order.searches):
        run.searches.create(number=each, due=run.starts)
        transaction.on_commit(queue.wake)
    return run


@transaction.atomic
def compare_methods(plan: Plan, methods: list[str], seconds: float, user: Any) -> None:
    """Each starts when the one before should have ended, so that they do not share a core."""
    for at, method in enumerate(methods):
        starts = timezone.now() + timedelta(seconds=at * (seconds + 2))
        start_run(
            plan, Settings(seconds, method=method, threads=1), user, RunRequest(starts=starts)
        )


def give_longer(run: Run, seconds: float, user: Any) -> Run:
    """The same run if it is still going, or else a new one that begins from its best."""
    with queue.changing(run.pk) as now:
        if now.active and not now.stop_requested:
            if now.seconds + seconds > LONGEST:
                raise ProblemError(f"A run lasts at most {in_words(LONGEST)}.")
            now.seconds += seconds
            if now.deadline:
                now.deadline = max(now.deadline, timezone.now()) + timedelta(seconds=seconds)
            now.save(update_fields=["seconds", "deadline"])
            now.searches.filter(state=State.FINISHED).update(state=State.QUEUED, due=timezone.now())
            return now
    settings = run.settings_for(seconds, run.seed + 1)
    order = RunRequest(searches=run.searches.count(), source=now.timetable)
    return start_run(run.plan, settings, user, order)


def stop_run(run: Run) -> None:
    """A searching search saves its best and then ends. Any other has nothing unsaved."""
    with queue.changing(run.pk) as now:
        if now.active:
            now.stop_requested = True
            now.save(update_fields=["stop_requested"])
            idle = now.searches.filter(state__in=ACTIVE).exclude(state=State.RUNNING)
            idle.update(state=State.STOPPED, lease=None)
