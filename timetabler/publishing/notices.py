"""Writing the notices that have been ordered, on a worker, and samples of them for a preview.

A worker writes the letters that a mailing lacks, a few in each transaction. So it goes on where
another has died, and two that work at once write no letter twice.
"""

import logging
import threading
from collections.abc import Mapping, Sequence

from django.conf import settings
from django.db import Error as DatabaseFailure
from django.db import transaction
from django.db.models import QuerySet

from timetabler.accounts.models import User
from timetabler.mail import control, outbox
from timetabler.mail.models import Mailing, MailingState
from timetabler.mail.outbox import Letter
from timetabler.people.contacts import addresses_of, names_of
from timetabler.plans.locks import keep_plan
from timetabler.publishing import releasing
from timetabler.publishing.models import Announcement, PersonalLink
from timetabler.publishing.news import News, OwnNews
from timetabler.publishing.notice_text import notice_for

logger = logging.getLogger(__name__)

LETTERS_AT_ONCE = 200
FAILED = "The notices could not be written. The server's log says why."


def write_due(closing_down: threading.Event) -> None:
    """Write the letters of every announcement that lacks some."""
    due = Announcement.objects.filter(mailing__in=_unwritten())
    for announcement in due.select_related("mailing", "release").defer("release__seating"):
        try:
            _write(announcement.mailing, News.of_release(announcement.release), closing_down)
        except DatabaseFailure:
            raise  # an outage passes
        except Exception:
            if control.stop(announcement.mailing, error=FAILED):  # unless its plan has gone
                logger.exception("The notices could not be written.")


def _unwritten() -> QuerySet[Mailing]:
    return Mailing.objects.filter(state=MailingState.SENDING, is_written=False)


def _write(mailing: Mailing, news: News, closing_down: threading.Event) -> None:
    missing = _without_letters(mailing, news.people)
    releasing.make_links(news.plan, set(missing))  # an earlier version made none for some staff
    for start in range(0, len(missing), LETTERS_AT_ONCE):
        some = {person: news.own(person) for person in missing[start : start + LETTERS_AT_ONCE]}
        if not _write_some(mailing, news, some):
            return
        if closing_down.wait(releasing.PAUSE_SECONDS):  # in which others can write
            return
    with transaction.atomic():
        same = _unwritten().filter(pk=mailing.pk)
        # Somebody may have asked meanwhile for some to be written again.
        if outbox.lock(same) and not _without_letters(mailing, news.people):
            same.update(is_written=True)


def _without_letters(mailing: Mailing, people: Sequence[str]) -> list[str]:
    written = set(mailing.letters.values_list("person", flat=True))
    return [person for person in people if person not in written]


@transaction.atomic
def _write_some(mailing: Mailing, news: News, people: Mapping[str, OwnNews]) -> bool:
    """Say whether the mailing still wants letters.

    Links and addresses are read under its lock, which revoking and erasing take too.
    """
    plan = news.plan
    keep_plan(plan.pk)
    if not outbox.lock(_unwritten().filter(pk=mailing.pk)):
        return False
    written = mailing.letters.filter(person__in=list(people)).values_list("person", flat=True)
    wanted = sorted(set(people).difference(written))
    names, addresses = names_of(plan.pk, wanted), addresses_of(plan.pk, wanted)
    links = {link.person: link for link in plan.links.filter(person__in=wanted)}
    letters = [
        notice_for(
            people[person],
            news,
            name=names.get(person, ""),
            address=addresses.get(person, ""),
            link=_address_of(links[person]),
        )
        for person in wanted
    ]
    outbox.add_letters(mailing, letters)
    return True


def _address_of(link: PersonalLink) -> str:
    return settings.SITE_URL + link.get_absolute_url()


def sample_for(person: str, news: News) -> Letter:
    """Return somebody's notice without their secret link, which may not have been made yet."""
    return notice_for(
        news.own(person),
        news,
        name=names_of(news.plan.pk, [person]).get(person, ""),
        address=addresses_of(news.plan.pk, [person]).get(person, ""),
        link=_address_of(PersonalLink(token="their-own-link")),
    )


def send_test(sample: Letter, news: News, user: User) -> Mailing:
    """Send somebody's notice to a member, and to nobody else."""
    remark = f"This is a test of the notice to {sample.person}, who has not been sent it."
    letter = Letter(
        person=sample.person,  # so that it is erased with their name
        address=user.email,
        subject=f"[Test] {sample.subject}",
        body=f"{remark}\n\n{sample.body}",
    )
    return outbox.send_later(
        news.plan.institution,
        plan=news.plan,
        purpose=f"Test of the notices of release {news.number}",
        letters=[letter],
        by=user,
        urgent=True,
    )
