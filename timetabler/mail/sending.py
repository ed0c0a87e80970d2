"""Sending the outbox: one letter at a time, by the one worker that holds the lease.

A letter is marked before it is handed to the mail server, and again afterwards. A worker that
dies in between leaves one letter in flight, which the next holder of the lease sends again.
"""

import logging
import threading
import time
from contextlib import closing
from datetime import timedelta
from uuid import uuid4

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from timetabler.mail import outbox
from timetabler.mail.models import TO_SEND, LetterState, Mailing, MailingState, Sender, StoredLetter
from timetabler.mail.smtp import Line, Outage, Refusal

logger = logging.getLogger(__name__)

# Each wait is twice as long as the one before.
FIRST_OUTAGE_WAIT = timedelta(seconds=4)
LONGEST_OUTAGE_WAIT = timedelta(minutes=2)
FIRST_LETTER_WAIT = timedelta(minutes=1)
MOST_TRIES = 10


class Courier:
    """One worker's part in sending. `send_due` and `renew_lease` run on different threads."""

    def __init__(self, closing_down: threading.Event) -> None:
        self._closing_down = closing_down
        self._lease = uuid4()
        self._at_work = threading.Lock()
        self._last_served: dict[int, float] = {}  # by mailing

    def send_due(self) -> None:
        """Send letters until none is due, unless another worker is doing so."""
        if not settings.MAIL_CONFIGURED:
            return
        _end_finished_mailings()
        due = StoredLetter.objects.filter(state__in=TO_SEND, due__lte=timezone.now())
        if not _going().filter(Exists(due.filter(mailing=OuterRef("pk")))).exists():
            return
        with self._at_work:
            if not self._take_lease():
                return
            try:
                self._send_at_rate()
            except Outage as outage:
                self._wait_out(outage)
            finally:
                self._held().update(lease=None, until=timezone.now())
        _end_finished_mailings()

    def renew_lease(self) -> None:
        """Keep the lease while a slow mail server holds up the other thread."""
        if self._at_work.locked():
            self._held().update(until=timezone.now() + settings.LEASE)

    def finish_letter(self, seconds: float) -> None:
        """Wait for the letter in flight, so that a worker that is shut down repeats nothing."""
        if self._at_work.acquire(timeout=seconds):
            self._at_work.release()

    def _held(self) -> QuerySet[Sender]:
        return Sender.objects.filter(lease=self._lease)

    def _take_lease(self) -> bool:
        sender, _ = Sender.objects.get_or_create(pk=1)
        now = timezone.now()
        if sender.until > now:
            return False
        free = Sender.objects.filter(until__lte=now)
        if not free.update(lease=self._lease, until=now + settings.LEASE):
            return False
        left_behind = StoredLetter.objects.filter(mailing__in=_going(), state=LetterState.IN_FLIGHT)
        left_behind.update(state=LetterState.WAITING)
        return True

    def _send_at_rate(self) -> None:
        self._last_served.clear()
        was_out = self._held().filter(failures__gt=0).exists()
        next_turn = 0.0
        with closing(Line()) as line:
            while not self._closing_down.wait(max(0, next_turn - time.monotonic())):
                next_turn = time.monotonic() + 60 / settings.MAIL_PER_MINUTE
                letter = self._claim()
                if letter is None:
                    return
                _hand_over(letter, line)
                if was_out:
                    self._held().update(outage="", failures=0)
                    was_out = False

    def _claim(self) -> StoredLetter | None:
        """Mark the next letter as in flight. Urgent mailings go first, and the rest take turns."""
        now = timezone.now()
        mailings = list(_going().order_by("pk"))
        mailings.sort(key=lambda each: (not each.urgent, self._last_served.get(each.pk, 0)))
        for mailing in mailings:
            waiting = mailing.letters.filter(state=LetterState.WAITING, due__lte=now)
            first = waiting.order_by("due", "pk").values_list("pk", flat=True).first()
            if first is None:
                _end_if_finished(mailing)
                continue
            still_mine = Exists(self._held().filter(until__gt=now))
            still_going = Exists(_going().filter(pk=mailing.pk))
            if waiting.filter(still_mine, still_going, pk=first).update(
                state=LetterState.IN_FLIGHT
            ):
                self._last_served[mailing.pk] = time.monotonic()
                # It is read only now, since its link or address may have just been withdrawn.
                return mailing.letters.filter(pk=first).first()
        return None

    def _wait_out(self, outage: Outage) -> None:
        """Give up the lease, and keep every worker from trying again too soon."""
        logger.warning("Letters wait for the mail server: %s", outage)
        failures = self._held().values_list("failures", flat=True).first() or 0
        wait = min(FIRST_OUTAGE_WAIT * 2 ** min(failures, 10), LONGEST_OUTAGE_WAIT)
        self._held().update(
            lease=None, until=timezone.now() + wait, outage=str(outage), failures=failures + 1
        )


def _going() -> QuerySet[Mailing]:
    return Mailing.objects.filter(state=MailingState.SENDING)


def _hand_over(letter: StoredLetter, line: Line) -> None:
    """Give a letter to the mail server, and store what became of it."""
    stored = StoredLetter.objects.filter(pk=letter.pk)
    in_flight = stored.filter(state=LetterState.IN_FLIGHT)
    try:
        line.send(letter)
    except Outage:
        in_flight.update(state=LetterState.WAITING)
        raise
    except Refusal as refusal:
        is_last = refusal.is_final or letter.tries + 1 >= MOST_TRIES
        in_flight.update(
            state=LetterState.REFUSED if is_last else LetterState.WAITING,
            due=timezone.now() + FIRST_LETTER_WAIT * 2**letter.tries,
            tries=letter.tries + 1,
            answer=str(refusal),
        )
    else:
        stored.update(state=LetterState.SENT, sent=timezone.now(), body="", answer="")


def _end_finished_mailings() -> None:
    for mailing in _going():
        _end_if_finished(mailing)


def _end_if_finished(mailing: Mailing) -> None:
    left = mailing.letters.filter(state__in=TO_SEND)
    if not mailing.is_written or left.exists():
        return
    with transaction.atomic():
        written = _going().filter(pk=mailing.pk, is_written=True)
        # Somebody may have just asked to try the refused letters again.
        if outbox.lock(written) and not left.exists():
            written.update(state=MailingState.DONE)
