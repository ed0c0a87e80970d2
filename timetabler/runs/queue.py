"""Which search a worker takes next, and how it keeps and gives up its lease.

A message only wakes a worker, which then asks the database what is waiting. So messages may be lost
or repeated. Every change of state is made with the run's row locked, after the plan's.
"""

import logging
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from uuid import uuid4

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from timetabler import broker
from timetabler.plans.locks import keep_plan
from timetabler.runs import curves
from timetabler.runs.celery import app
from timetabler.runs.models import ACTIVE, HELD, Checkpoint, Run, Search, State
from timetabler.timetables.working import offer

logger = logging.getLogger(__name__)

SLICE_TASK = "timetabler.work_slice"
MOST_INTERRUPTIONS_IN_A_ROW = 3
SHORT_SECONDS = 120  # a run of at most this long goes before the others
PATIENCE = timedelta(seconds=2)  # after which a free worker would have come
# A stopped run waits this long for a worker to resume a search and settle it.
STOP_PATIENCE = timedelta(seconds=2)
RUNS_KEPT_RESUMABLE = 5  # a plan's latest, whose checkpoints outlast them in case they get longer
SHORT = Q(run__seconds__lte=SHORT_SECONDS)
# A run has the first of these states that any of its searches has. So it goes on while any search
# does, and has failed only if they all have.
STATE_PRECEDENCE: list[str] = [
    State.RUNNING,
    State.COMPILING,
    State.QUEUED,
    State.STOPPED,
    State.FINISHED,
    State.FAILED,
]


class LeaseLost(Exception):
    """The search was stopped, deleted or given to another worker."""


def wake() -> None:
    """Tell any free worker to look at the queue."""
    broker.send_task(app, SLICE_TASK)


def waiting(at_least: timedelta = timedelta()) -> QuerySet[Search]:
    """Return the searches that have waited this long, in the order in which workers take them."""
    ready = Search.objects.filter(state=State.QUEUED, due__lte=timezone.now() - at_least)
    return ready.annotate(short=SHORT).order_by("-run__stop_requested", "-short", "due", "pk")


def claim(busy_with: Collection[int] = ()) -> Search | None:
    """Take the lease on the next waiting search, if there is one.

    A worker that is `busy_with` a run leaves its other searches, for a while, to other workers.
    """
    for_others = Q(run__in=busy_with, due__gt=timezone.now() - 2 * PATIENCE)
    for search_id, run_id in waiting().exclude(for_others).values_list("pk", "run"):
        with suppress(Run.DoesNotExist), changing(run_id) as run:
            claimed = run.searches.filter(pk=search_id, state=State.QUEUED).update(
                state=State.COMPILING,
                lease=uuid4(),
                due=timezone.now() + settings.LEASE,
                slices=F("slices") + 1,
            )
            if claimed:
                return run.searches.get(pk=search_id)
    return None


def must_give_way(run: Run) -> bool:
    """Say whether this is a long run that keeps a short one waiting, or one that is stopping."""
    if run.seconds <= SHORT_SECONDS:
        return False
    has_waited = Q(due__lte=timezone.now() - PATIENCE)
    return waiting().filter((SHORT & has_waited) | Q(run__stop_requested=True)).exists()


def held(search: Search) -> QuerySet[Search]:
    """Select the search's row for as long as this claim on it stands, and no row afterwards."""
    return Search.objects.filter(pk=search.pk, lease=search.lease, state__in=HELD)


def renew(search: Search) -> None:
    held(search).update(due=timezone.now() + settings.LEASE)


@contextmanager
def changing(run_id: int) -> Iterator[Run]:
    """Lock the run, and afterwards make it agree with its searches."""
    with transaction.atomic():
        keep_plan(Run.objects.values_list("plan", flat=True).get(pk=run_id))
        run = Run.objects.select_for_update().get(pk=run_id)
        yield run
        if run.active:
            _sum_up(run, list(run.searches.order_by("number")))


@contextmanager
def writing(search: Search, **fields: object) -> Iterator[Run]:
    """Store these fields, and whatever the block stores, only while the lease stands."""
    try:
        with changing(search.run_id) as run:
            if not held(search).update(**fields):
                raise LeaseLost
            yield run
    except Run.DoesNotExist:
        raise LeaseLost from None


def hand_back(search: Search, finished: bool) -> None:
    """End a slice. The next joins the back of the queue, which lets a waiting run in."""
    with writing(
        search, state=State.QUEUED, lease=None, due=timezone.now(), interruptions_in_a_row=0
    ) as run:
        if finished and run.budget == search.run.budget:
            run.searches.filter(pk=search.pk).update(state=State.FINISHED)
        elif run.stop_requested:
            run.searches.filter(pk=search.pk).update(state=State.STOPPED)
        else:
            transaction.on_commit(wake)


def fail(search: Search, reason: str) -> None:
    with suppress(LeaseLost), writing(search, state=State.FAILED, lease=None, failure=reason):
        logger.warning("Search %s failed: %s", search.pk, reason)


def reclaim_expired() -> None:
    """Take back the searches whose worker fell silent."""
    overdue = Search.objects.filter(state__in=HELD, due__lt=timezone.now())
    limit = MOST_INTERRUPTIONS_IN_A_ROW
    for run_id in set(overdue.values_list("run", flat=True)):
        with suppress(Run.DoesNotExist), changing(run_id) as run:
            # A search leaves this query as soon as an update gives it a state that is not held.
            expired = overdue.filter(run=run)
            expired.update(
                lease=None,
                interruptions=F("interruptions") + 1,
                interruptions_in_a_row=F("interruptions_in_a_row") + 1,
            )
            if run.stop_requested:
                expired.update(state=State.STOPPED)
            expired.filter(interruptions_in_a_row__gte=limit).update(
                state=State.FAILED,
                failure=f"Its worker died {limit} times in a row, perhaps for want of memory.",
            )
            expired.update(state=State.QUEUED)


def idle_searches(run: Run) -> QuerySet[Search]:
    """Select the run's searches that are waiting or getting ready, and so have nothing to save."""
    return run.searches.filter(state__in=ACTIVE).exclude(state=State.RUNNING)


def end_overdue_stops() -> None:
    """End the stopped runs that no worker has been able to resume in time, as they stand."""
    overdue = Search.objects.filter(
        state__in=(State.QUEUED, State.COMPILING),
        run__stop_requested_at__lt=timezone.now() - STOP_PATIENCE,
    )
    for run_id in set(overdue.values_list("run", flat=True)):
        with suppress(Run.DoesNotExist), changing(run_id) as run:
            idle_searches(run).update(state=State.STOPPED, lease=None)


def _drop_checkpoints(run: Run) -> None:
    """Delete the checkpoints that are of no more use, now that this run has ended."""
    if not run.can_be_carried_on:
        Checkpoint.objects.filter(search__run=run).delete()
    ended = Run.objects.filter(plan=run.plan_id, ended__isnull=False)
    old = ended.filter(number__lte=run.number - RUNS_KEPT_RESUMABLE)
    Checkpoint.objects.filter(search__run__in=old).delete()


def _sum_up(run: Run, searches: list[Search]) -> None:
    """Set the run's progress from that of its searches."""
    run.state = min((search.state for search in searches), key=STATE_PRECEDENCE.index)
    sound = [search for search in searches if search.state != State.FAILED] or searches
    run.elapsed = min(search.elapsed for search in sound)
    run.moves = sum(search.moves for search in searches)
    run.curve = curves.combined(run.curve, [search.curve for search in searches])
    run.failure = next((search.failure for search in searches if search.failure), "")
    if not run.active:
        run.ended = timezone.now()
        _drop_checkpoints(run)
        if run.timetable and run.state != State.FAILED:
            offer(run.timetable, begun=run.created)
    run.save(update_fields=["state", "elapsed", "moves", "curve", "failure", "ended"])
