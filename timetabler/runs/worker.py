"""What a run worker does: slices of runs, and the chores that keep the queue moving."""

import os
import threading
from uuid import UUID

from celery import signals
from django.db import connection

from solver.solving import warm_up
from timetabler import broker
from timetabler.chores import start_chore
from timetabler.imports.fallback import cover_for_import_worker
from timetabler.runs import notices, queue, slices
from timetabler.runs.celery import app
from timetabler.runs.models import Search

NICENESS = 4  # so that pages go first on a machine that also serves them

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
    finally:
        if search:
            del _in_hand[search.lease]
        connection.close()


@signals.worker_init.connect
def lower_priority(**_: object) -> None:
    os.nice(NICENESS)


@signals.worker_ready.connect
def start_background_work(**_: object) -> None:
    start_chore(broker.RUN_WORKER.beat, until=_closing)
    start_chore(_keep_leases, until=_closing)
    start_chore(_look_for_work, until=_closing)
    start_chore(notices.send_due, until=_closing)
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


def _keep_leases() -> None:
    for search in _searches_in_hand():
        queue.renew(search)
    queue.reclaim_expired()


def _look_for_work() -> None:
    """Wake a worker for a search whose message was lost, or whose start time has come.

    A full worker sends no message, and so they never pile up.
    """
    if len(_in_hand) < app.conf.worker_concurrency and queue.waiting().exists():
        queue.wake()
