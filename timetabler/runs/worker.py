"""What a Celery worker does: slices of runs, and the upkeep that shows it is alive."""

import logging
import threading
from itertools import count

from celery import signals
from django.db import close_old_connections, connection

from timetabler.runs import health, queue, slices
from timetabler.runs.celery import app
from timetabler.runs.models import Run

logger = logging.getLogger(__name__)

BEAT_SECONDS = 2
BEATS_BETWEEN_SWEEPS = 3

_closing = threading.Event()
_in_hand: dict[object, Run] = {}  # by lease


@app.task(name=queue.SLICE_TASK)
def work_slice(run_id: int) -> None:
    run = None
    try:
        if not _closing.is_set() and (run := queue.claim(run_id)):
            _in_hand[run.lease] = run
            slices.work_slice(run, _closing)
    finally:
        _in_hand.pop(run and run.lease, None)
        connection.close()


@signals.worker_ready.connect
def begin(**_: object) -> None:
    for job in (_keep_up, slices.compile_engine):
        threading.Thread(target=job, daemon=True).start()


@signals.worker_shutting_down.connect
def wind_down(**_: object) -> None:
    _closing.set()


def _keep_up() -> None:
    """A thread of its own renews the leases, since compiling or constructing may outlast one."""
    for beat in count():
        if beat % BEATS_BETWEEN_SWEEPS == 0:
            try:
                close_old_connections()
                for run in list(_in_hand.values()):
                    queue.renew(run)
                queue.sweep(everything_queued=beat == 0)
            except Exception as error:
                logger.warning("The worker cannot reach the database: %s", error)
        health.report_worker_alive(for_seconds=5 * BEAT_SECONDS)
        if _closing.wait(BEAT_SECONDS):
            return
