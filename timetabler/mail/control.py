"""Stopping a mailing, going on with it, and trying its refused letters again."""

from django.db import transaction
from django.utils import timezone

from timetabler.mail import outbox
from timetabler.mail.models import LetterState, Mailing, MailingState

PAUSED = (MailingState.STOPPED, MailingState.RESTORED)
UNFINISHED = (MailingState.SENDING, *PAUSED)


def stop(mailing: Mailing, error: str = "") -> bool:
    """Send no more of its letters, and say whether it was sending."""
    sending = Mailing.objects.filter(pk=mailing.pk, state=MailingState.SENDING)
    return bool(sending.update(state=MailingState.STOPPED, error=error))


def resume(mailing: Mailing) -> bool:
    """Send the rest, and say whether it was paused."""
    paused = Mailing.objects.filter(pk=mailing.pk, state__in=PAUSED)
    return bool(paused.update(state=MailingState.SENDING, error=""))


@transaction.atomic
def retry(mailing: Mailing) -> int:
    """Put its refused letters back in the queue, and count them. A paused mailing stays paused."""
    same = Mailing.objects.filter(pk=mailing.pk).exclude(state=MailingState.REPLACED)
    if not outbox.lock(same):
        return 0
    refused = mailing.letters.filter(state=LetterState.REFUSED).exclude(address="")
    count = refused.update(state=LetterState.WAITING, due=timezone.now(), tries=0, answer="")
    if count:
        same.filter(state=MailingState.DONE).update(state=MailingState.SENDING)
    return count


def hold_after_restore() -> None:
    """What was waiting at the moment of a backup has probably been sent since."""
    Mailing.objects.filter(state=MailingState.SENDING).update(state=MailingState.RESTORED)
