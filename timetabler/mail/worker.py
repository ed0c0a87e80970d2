"""A worker's chores for the outbox. They have threads of their own, so no run holds them up."""

import threading

from celery import signals

from timetabler.chores import start_chore
from timetabler.mail.sending import Courier

LAST_LETTER_SECONDS = 5

_closing = threading.Event()
_courier = Courier(_closing)


@signals.worker_ready.connect
def start_sending(**_: object) -> None:
    start_chore(_courier.send_due, until=_closing)
    start_chore(_courier.renew_lease, until=_closing)


@signals.worker_shutting_down.connect
def stop_sending(**_: object) -> None:
    _closing.set()


@signals.worker_shutdown.connect
def finish_letter(**_: object) -> None:
    _closing.set()
    _courier.finish_letter(LAST_LETTER_SECONDS)
