"""A worker's chore of writing notices. It has a thread of its own, so no run holds it up."""

import threading

from celery import signals

from timetabler.chores import start_chore
from timetabler.publishing.notices import write_due

_closing = threading.Event()


@signals.worker_ready.connect
def start_writing(**_: object) -> None:
    start_chore(lambda: write_due(_closing), until=_closing)


@signals.worker_shutting_down.connect
def stop_writing(**_: object) -> None:
    _closing.set()
