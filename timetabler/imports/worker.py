"""What the import worker does: the jobs of large uploads, and a heartbeat."""

import threading
from uuid import UUID

from celery import signals
from django.db import connection

from timetabler import broker
from timetabler.chores import start_chore
from timetabler.imports import jobs
from timetabler.imports.celery import UPLOAD_TASK, app

_closing = threading.Event()


@app.task(name=UPLOAD_TASK, shared=False)
def work_on_upload(ticket: str) -> None:
    try:
        jobs.work(UUID(ticket))
    finally:
        connection.close()


@signals.worker_ready.connect
def start_heartbeat(**_: object) -> None:
    start_chore(broker.IMPORT_WORKER.beat, until=_closing)


@signals.worker_shutting_down.connect
def stop_heartbeat(**_: object) -> None:
    _closing.set()
