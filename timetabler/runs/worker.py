"""What a run worker does: slices of runs, and the chores that keep the queue moving."""

import logging
import os
import threading
import time
from uuid import UUID

from celery import signals
from django.db import connection

from solver.solving import warm_up
from timetabler import broker
from timetabler.chores import PAUSE_SECONDS, start_chore
from timetabler.collector import collect_seldom
from timetabler.erasing import erase_if_owed
from timetabler.imports.fallback import cover_for_import_worker
from timetabler.runs import notices, queue, saving, slices
from timetabler.runs.celery import app
from timetabler.runs.models import Search

logger = logging.getLogger(__name__)

NICENESS = 4  # so that pages go first on a machine that also serves them
GRACE_SECONDS = 4 * PAUSE_SECONDS  # for living workers to renew their leases after an outage

_closing = threading.Event()
_compiled = threading.Event()
_claiming = threading.Lock()
_in_hand: dict[UUID | None, Search] = {}  # by lease


@app.task(name=queue.SLICE_TASK)
def work_slice() -> None:
    """Take the next search that is waiting, if there is one, and work on it for a slice."""
    search = None
    try:
        search = _claim()
        if search:
            _compiled.wait()  # a compiler that holds the GIL would use up the run's time
            slices.work_slice(search, _closing)
    except Exception as error:
        if not saving.may_pass(error):
            raise
        logger.warning("A run waits, since nothing can be saved: %s", error)
        if reason := saving.disk_problem(error):
            broker.CANNOT_SAVE.post(reason)
    finally:
        if search:
            del _in_hand[search.lease]
        connection.close()


@signals.worker_init.connect
def prepare_process(**_: object) -> None:
    os.nice(NICENESS)
    collect_seldom()


@signals.worker_ready.connect
def start_background_work(**_: object) -> None:
    start_chore(broker.RUN_WORKER.beat, until=_closing)
    start_chore(LeaseKeeper(), until=_closing)
    start_chore(_look_for_work, until=_closing)
    start_chore(notices.send_due, until=_closing)
    start_chore(erase_if_owed, until=_closing)
    start_chore(cover_for_import_worker, until=_closing)
    threading.Thread(target=_compile_engine, daemon=True).start()


@signals.worker_shutting_down.connect
def wind_down(**_: object) -> None:
    _closing.set()


def _claim() -> Search | None:
    with _claiming:
        if _closing.is_set():
            return None
        search = queue.claim(busy_with=[each.run_id for each in _searches_in_hand()])
        if search:
            _in_hand[search.lease] = search
        return search


def _searches_in_hand() -> list[Search]:
    """Return a copy, since other threads add and remove searches."""
    return list(_in_hand.values())


def _compile_engine() -> None:
    try:
        warm_up()
    finally:
        _compiled.set()


class LeaseKeeper:
    """Renews this worker's leases, and takes back the searches of workers that fell silent."""

    def __init__(self) -> None:
        self._reclaim_from = 0.0

    def __call__(self) -> None:
        try:
            for search in _searches_in_hand():
                queue.renew(search)
            queue.end_overdue_stops()
            if broker.CANNOT_SAVE.read():
                self._give_grace()
            if time.monotonic() >= self._reclaim_from:
                queue.reclaim_expired()
            else:
                connection.ensure_connection()  # so that the grace begins when the database is back
        except Exception:
            self._give_grace()
            raise

    def _give_grace(self) -> None:
        """Leave expired leases alone for a while, since nobody could renew them in an outage."""
        self._reclaim_from = time.monotonic() + GRACE_SECONDS


def _look_for_work() -> None:
    """Wake a worker for a search whose message was lost, or whose start time has come.

    A full worker sends no message, and so they never pile up.
    """
    if len(_in_hand) < app.conf.worker_concurrency and queue.waiting().exists():
        queue.wake()
