"""Publishing a large plan on a thread of the web process, which has its data at hand.

A release appears in one transaction, so a process that dies has published all or nothing.
"""

import logging
import threading
from collections.abc import Callable
from datetime import timedelta

from django.db import connection, transaction
from django.utils import timezone

from solver.core.errors import ProblemError
from timetabler.accounts.models import User
from timetabler.chores import start_chore
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.publishing import releasing
from timetabler.publishing.models import Attempt, Release
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import problem_of

logger = logging.getLogger(__name__)

MANY_PLACES = 250_000  # of a person in an event; with fewer, the request itself publishes
LONGEST_SILENCE = timedelta(seconds=30)
INTERRUPTED = "The server was stopped, or was too busy to go on."
FAILED = "Something went wrong, which the server's log describes."


def takes_long(timetable: Timetable) -> bool:
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    cards = display_of(timetable.plan).cards(problem)
    return sum(len(card.people) for card in cards) > MANY_PLACES


def publish_or_begin(
    source: Timetable, user: User, *, after: int, note: str, override: bool, notify: bool
) -> Release | None:
    """Return the new release, or None if it takes long and has only been begun."""
    if takes_long(source):
        begin(source, user, after=after, note=note, override=override, notify=notify)
        return None
    return releasing.publish(source, user, after=after, note=note, override=override, notify=notify)


def begin(
    source: Timetable,
    user: User | None,
    *,
    after: int,
    note: str,
    override: bool,
    notify: bool = False,
) -> None:
    """Start to publish, unless that very thing is under way. The arguments are `publish`'s."""
    releasing.check(source, after=after, override=override, notify=notify)
    with transaction.atomic():
        plan = lock_plan(source.plan_id)
        if other := under_way(plan):
            if other.source_id != source.pk:
                raise ProblemError("Somebody else is publishing. Look again when that is done.")
            return
        if plan.releases.count() != after:
            raise ProblemError(releasing.JUST_PUBLISHED)
        Attempt.objects.filter(plan=plan).delete()
        attempt = Attempt.objects.create(plan=plan, source=source, number=after + 1)
    start_thread(
        attempt, lambda: _carry_out(attempt, user, note=note, override=override, notify=notify)
    )


def latest_attempt(plan: Plan) -> Attempt | None:
    """Return the plan's attempt, having given it up if its process has fallen silent."""
    attempt = Attempt.objects.filter(plan=plan).first()
    if attempt is None or attempt.error or has_succeeded(attempt):
        return attempt
    if attempt.beat < timezone.now() - LONGEST_SILENCE:
        Attempt.objects.filter(pk=attempt.pk, beat=attempt.beat).update(error=INTERRUPTED)
        return Attempt.objects.filter(plan=plan).first()
    return attempt


def under_way(plan: Plan) -> Attempt | None:
    attempt = latest_attempt(plan)
    return None if attempt is None or attempt.error or has_succeeded(attempt) else attempt


def has_succeeded(attempt: Attempt) -> bool:
    return not attempt.error and attempt.plan.releases.filter(number=attempt.number).exists()


def start_thread(attempt: Attempt, work: Callable[[], None]) -> None:
    """Do the work on a new thread, and show meanwhile that the attempt is alive."""
    over = threading.Event()

    def beat() -> None:
        Attempt.objects.filter(pk=attempt.pk).update(beat=timezone.now())

    def run() -> None:
        try:
            work()
        finally:
            over.set()
            connection.close()

    start_chore(beat, until=over)
    threading.Thread(target=run, name="publishing", daemon=True).start()


def _carry_out(
    attempt: Attempt, user: User | None, *, note: str, override: bool, notify: bool
) -> None:
    alive = Attempt.objects.filter(pk=attempt.pk, error="")

    def progress(step: str, percent: int) -> None:
        # Somebody who was told that it had stopped must not find it published after all.
        if not alive.update(step=step, percent=percent, beat=timezone.now()):
            raise ProblemError(INTERRUPTED)

    try:
        releasing.publish(
            attempt.source,
            user,
            after=attempt.number - 1,
            note=note,
            override=override,
            notify=notify,
            progress=progress,
        )
    except ProblemError as error:
        alive.update(error=str(error))
    except Exception:
        logger.exception("Publishing failed.")
        alive.update(error=FAILED)
