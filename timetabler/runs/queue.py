"""Start, stop and hand over runs. Every change of state is a conditional UPDATE.

Messages may therefore be lost or repeated: only one worker wins the lease, and the sweeper sends
again whatever has waited too long.
"""

import logging
from datetime import datetime, timedelta
from typing import Any
from uuid import uuid4

from django.db import transaction
from django.db.models import F, Max, QuerySet
from django.utils import timezone

from solver.settings import Settings
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.runs.celery import app
from timetabler.runs.models import ACTIVE, HELD, Checkpoint, Run, State
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import copy_timetable, take_snapshot

logger = logging.getLogger(__name__)

SLICE_TASK = "timetabler.work_slice"
LEASE = timedelta(seconds=30)
MOST_LAPSES = 3


def start_run(
    plan: Plan,
    settings: Settings,
    user: Any,
    deadline: datetime | None = None,
    source: Timetable | None = None,
    refresh: bool = False,
) -> Run:
    """Raises ProblemError if the plan is not ready to be solved.

    A re-run improves a copy of its `source`, on the source's own data unless told to `refresh`.
    """
    assert settings.seconds is not None
    with transaction.atomic():
        plan = Plan.objects.select_for_update().get(pk=plan.pk)
        number = (plan.runs.aggregate(last=Max("number"))["last"] or 0) + 1
        problem = kind_of(plan).problem(plan) if refresh or not source else None
        copy = source and copy_timetable(source, Use.RESULT, f"Run {number}", problem)
        run = Run.objects.create(
            plan=plan,
            number=number,
            snapshot_id=copy.snapshot_id if copy else take_snapshot(plan, problem).pk,
            timetable=copy,
            start=copy.placements if copy else b"",
            minimal=settings.minimal,
            started_by=user,
            seconds=settings.seconds,
            deadline=deadline,
            method=settings.method,
            seed=settings.seed,
            threads=settings.threads,
            target=settings.target,
            due=_next_due(),
        )
        transaction.on_commit(lambda: send(run.pk))
    return run


def stop_run(run: Run) -> None:
    """A searching run saves its best and then ends. Any other has nothing unsaved."""
    runs = Run.objects.filter(pk=run.pk, state__in=ACTIVE)
    runs.update(stop_requested=True)
    end(runs.exclude(state=State.RUNNING), State.STOPPED)


def send(run_id: int) -> None:
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            app.send_task(SLICE_TASK, [run_id], connection=connection)
    except Exception as error:
        logger.warning("Run %s waits for the broker, which cannot be reached: %s", run_id, error)


def claim(run_id: int) -> Run | None:
    lease = uuid4()
    waiting = Run.objects.filter(pk=run_id, state=State.QUEUED)
    waiting.update(state=State.COMPILING, lease=lease, due=_next_due())
    return Run.objects.select_related("plan", "timetable").filter(pk=run_id, lease=lease).first()


def held(run: Run) -> QuerySet[Run]:
    """The run's row for as long as this claim on it stands, and no row afterwards."""
    return Run.objects.filter(pk=run.pk, lease=run.lease, state__in=HELD)


def renew(run: Run) -> None:
    held(run).update(due=_next_due())


def hand_back(run: Run) -> None:
    """End a slice. The next joins the back of the queue, which lets a waiting run in."""
    going_on = held(run).filter(stop_requested=False)
    if going_on.update(state=State.QUEUED, lease=None, due=_next_due(), lapses=0):
        send(run.pk)
    else:
        end(held(run), State.STOPPED)


def end(runs: QuerySet[Run], state: State, failure: str = "") -> None:
    if runs.update(state=state, lease=None, failure=failure):
        Checkpoint.objects.exclude(run__state__in=ACTIVE).delete()


def sweep(*, everything_queued: bool = False) -> None:
    """Take back runs whose worker fell silent, and send again those that nobody claimed."""
    overdue = Run.objects.filter(state__in=ACTIVE, due__lt=timezone.now())
    if overdue.exists():
        lapsed = overdue.filter(state__in=HELD)
        end(lapsed.filter(stop_requested=True), State.STOPPED)
        reason = f"Its worker died {MOST_LAPSES} times in a row, perhaps for want of memory."
        end(lapsed.filter(lapses__gte=MOST_LAPSES - 1), State.FAILED, reason)
        lapsed.update(state=State.QUEUED, lease=None, lapses=F("lapses") + 1)
    waiting = (Run.objects if everything_queued else overdue).filter(state=State.QUEUED)
    for run_id in list(waiting.order_by("pk").values_list("pk", flat=True)):
        if waiting.filter(pk=run_id).update(due=_next_due()):
            send(run_id)


def _next_due() -> datetime:
    return timezone.now() + LEASE
