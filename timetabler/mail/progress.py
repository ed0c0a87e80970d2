"""How far a mailing has come, and what holds it up."""

import math
from dataclasses import dataclass

from django.conf import settings
from django.db.models import Count
from redis import RedisError

from timetabler import broker, wording
from timetabler.mail.control import PAUSED
from timetabler.mail.models import LetterState, Mailing, MailingState, Sender

NO_SERVER = "No mail server is set up. Whoever runs Timetabler can set TIMETABLER_EMAIL_URL."


@dataclass(frozen=True, kw_only=True)
class Progress:
    mailing: Mailing
    sent: int
    waiting: int
    refused: int
    no_address: int

    @property
    def unreached(self) -> int:
        return self.refused + self.no_address

    @property
    def dealt_with(self) -> int:
        return self.sent + self.refused

    @property
    def total(self) -> int:
        """The number of letters that have an address."""
        return self.dealt_with + self.waiting

    @property
    def is_sending(self) -> bool:
        return self.mailing.state == MailingState.SENDING

    @property
    def is_paused(self) -> bool:
        return self.mailing.state in PAUSED

    @property
    def time_left(self) -> str:
        return time_for(self.waiting)

    @property
    def hindrance(self) -> str:
        """A sentence on why its letters are not going out, if they should be."""
        if not self.is_sending:
            return ""
        if not settings.MAIL_CONFIGURED:
            return NO_SERVER
        if not _has_worker():
            return "No worker is running. The messages wait until one is."
        if outage := Sender.objects.values_list("outage", flat=True).first():
            return f"The mail server takes no messages, so they wait and are tried again. {outage}"
        return ""


def progress_of(mailing: Mailing) -> Progress:
    counts = dict(mailing.letters.values_list("state").annotate(Count("pk")))
    return Progress(
        mailing=mailing,
        sent=counts.get(LetterState.SENT, 0),
        waiting=counts.get(LetterState.WAITING, 0) + counts.get(LetterState.IN_FLIGHT, 0),
        refused=counts.get(LetterState.REFUSED, 0),
        no_address=counts.get(LetterState.NO_ADDRESS, 0),
    )


def time_for(letters: int) -> str:
    """Return how long so many letters take at the set rate, in words."""
    if letters <= settings.MAIL_PER_MINUTE:
        return "under a minute"
    return f"about {wording.length(math.ceil(letters / settings.MAIL_PER_MINUTE))}"


def _has_worker() -> bool:
    """Letters need no broker, so without one there is no reason to think that they wait."""
    try:
        return broker.RUN_WORKER.is_recent()
    except RedisError:
        return True
