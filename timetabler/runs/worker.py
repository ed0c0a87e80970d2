"""What a Celery worker does: slices of runs, and the upkeep that shows it is alive."""

import logging
import os
import threading
from collections.abc import Callable

from celery import signals
from django.conf import settings
from django.db import connection

from solver.solving import warm_up
from timetabler.runs import health, notices, queue, slices
from timetabler.runs.celery import app
from timetabler.runs.models import Search

logger = logging.getLogger(__name__)

BEAT_SECONDS = 2
NICENESS = 4  # so that pages go first on a machine that also serves them

_closing = threading.Event()
_compiled = threading.Event()
_claiming = threading.Lock()
_in_hand: dict[object, Search] = {}  # by lease


@app.task(name=queue.SLICE_TASK)
def work_slice() -> None:
    search = None
    try:
        with _claiming:
            if _closing.is_set():
                return
            if search := queue.claim([each.run_id for each in list(_in_hand.values())]):
                _in_hand[search.lease] = search
        if search:
            _compiled.wait()  # a compiler that holds the GIL would use up the run's time
            slices.work_slice(search, _closing)
    finally:
        _in_hand.pop(search and search.lease, None)
        connection.close()


@signals.worker_init.connect
def step_back(**_: object) -> None:
    os.nice(NICENESS)


@signals.worker_ready.connect
def begin(**_: object) -> None:
    """Each chore has a thread, so that a slow mail server or a long compile lapses no lease."""
    for chore in (_show_life, _keep_leases, _look_for_work, notices.send_due):
        threading.Thread(target=_repeat, args=[chore], daemon=True).start()
    threading.Thread(target=_compile_engine, daemon=True).start()


@signals.worker_shutting_down.connect
def wind_down(**_: object) -> None:
    _closing.set()


def _repeat(chore: Callable[[], None]) -> None:
    while not _closing.is_set():
        try:
            chore()
        except Exception as error:
            logger.warning("The worker's upkeep failed, and will try again: %s", error)
            connection.close()
        _closing.wait(BEAT_SECONDS)


def _compile_engine() -> None:
    try:
        warm_up()
    finally:
        _compiled.set()


def _show_life() -> None:
    health.report_worker_alive(for_seconds=5 * BEAT_SECONDS)
    (settings.DATA_DIR / "worker-alive").touch()


def _keep_leases() -> None:
    for search in list(_in_hand.values()):
        queue.renew(search)
    queue.sweep()


def _look_for_work() -> None:
    """For a lost message or a start time. A full worker sends none, and so they never pile up."""
    if len(_in_hand) < app.conf.worker_concurrency and queue.waiting().exists():
        queue.wake()
