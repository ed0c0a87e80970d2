"""A mail server, and a worker's work on the outbox without a worker."""

import threading
from contextlib import closing

import pytest

from tests.mailbox import Mailbox
from timetabler.mail.sending import Courier


@pytest.fixture
def mailbox():
    with closing(Mailbox()) as running:
        yield running


@pytest.fixture
def mail_server(mailbox, settings):
    """A mailbox that is this process's mail server."""
    settings.MAIL_CONFIGURED = True
    settings.MAIL_PER_MINUTE = 600_000
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = "127.0.0.1", mailbox.port, 5
    return mailbox


@pytest.fixture
def deliver(mail_server, monkeypatch):
    """`deliver()` sends all that is due, as a worker would, and returns the new messages."""
    monkeypatch.setattr("timetabler.mail.progress._has_worker", lambda: True)

    def send():
        before = len(mail_server)
        Courier(threading.Event()).send_due()
        return mail_server[before:]

    return send
