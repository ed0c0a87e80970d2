"""Putting letters into the outbox, and erasing them. `sending.py` takes them out."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.db import connection, transaction
from django.db.models import Q, QuerySet

from timetabler.accounts.models import Institution, User
from timetabler.mail.models import TO_SEND, LetterState, Mailing, MailingState, StoredLetter
from timetabler.plans.locks import keep_plan
from timetabler.plans.models import Plan

ROWS_AT_ONCE = 500
LONGEST_PURPOSE = 200


class Letter(NamedTuple):
    """A plain-text message to one person. Without an address, they are listed as not reached."""

    person: str  # what the pages call them, such as their code
    address: str
    subject: str
    body: str
    also_for: tuple[str, ...] = ()  # others who share the address, and with whom it is erased too


@transaction.atomic
def send_later(
    institution: Institution,
    *,
    plan: Plan | None,
    purpose: str,
    letters: Iterable[Letter],
    by: User | None = None,
    urgent: bool = False,
) -> Mailing:
    """Store letters for a worker to send. Urgent ones go before those of other mailings.

    `purpose` is the mailing's title on the pages, such as "Reminders to departments".
    """
    if plan is not None:
        keep_plan(plan.pk)
    mailing = Mailing.objects.create(
        institution=institution, plan=plan, purpose=purpose[:LONGEST_PURPOSE], by=by, urgent=urgent
    )
    add_letters(mailing, letters)
    return mailing


def send_more(mailing: Mailing, letters: Iterable[Letter]) -> None:
    """Add letters to a mailing, which goes on if it had finished. The caller holds its `lock`."""
    add_letters(mailing, letters)
    finished = Mailing.objects.filter(pk=mailing.pk, state=MailingState.DONE)
    finished.update(state=MailingState.SENDING)


def add_letters(mailing: Mailing, letters: Iterable[Letter]) -> None:
    rows = [_stored(mailing, letter) for letter in letters]
    StoredLetter.objects.bulk_create(rows, batch_size=ROWS_AT_ONCE)


def _stored(mailing: Mailing, letter: Letter) -> StoredLetter:
    if not letter.address:
        return StoredLetter(mailing=mailing, person=letter.person, state=LetterState.NO_ADDRESS)
    return StoredLetter(
        mailing=mailing,
        person=letter.person,
        also_for=list(letter.also_for) or None,
        address=letter.address,
        subject=letter.subject,
        body=letter.body,
    )


def lock(mailings: QuerySet[Mailing]) -> list[Mailing]:
    """Take turns, until the transaction ends, with whoever else changes these mailings."""
    return list(mailings.select_for_update(no_key=True).order_by("pk"))


@transaction.atomic
def amend_unsent(plan_id: int, amend: Callable[[str], str]) -> None:
    """Pass the body of each of a plan's letters that may yet be sent through a function."""
    mailings = Mailing.objects.filter(plan_id=plan_id).exclude(state=MailingState.REPLACED)
    lock(mailings)
    unsent = StoredLetter.objects.filter(
        mailing__in=mailings, state__in=(*TO_SEND, LetterState.REFUSED)
    )
    bodies = unsent.values_list("pk", "body").iterator()
    rows = [(amended, pk) for pk, body in bodies if (amended := amend(body)) != body]
    with connection.cursor() as cursor:
        # The ORM's bulk update would take many seconds. A letter sent meanwhile has no body.
        query = f"UPDATE {StoredLetter._meta.db_table} SET body = %s WHERE id = %s AND body <> ''"
        cursor.executemany(query, rows)


@transaction.atomic
def erase_letters(plan_id: int, people: Iterable[str] | None = None) -> None:
    """Erase the addresses and texts of a plan's letters. Those that were waiting are not sent.

    With `people`, only those that are for any of them are erased.
    Call it in the transaction that erases the addresses, so that no letter is written in between.
    """
    lock(Mailing.objects.filter(plan_id=plan_id))
    letters = StoredLetter.objects.filter(mailing__plan_id=plan_id)
    if people is not None:
        wanted = set(people)
        shared = letters.filter(also_for__isnull=False).values_list("pk", "also_for")
        shared_ids = [pk for pk, others in shared if others and wanted.intersection(others)]
        letters = letters.filter(Q(person__in=wanted) | Q(pk__in=shared_ids))
    letters.filter(state__in=TO_SEND).update(state=LetterState.NO_ADDRESS)
    letters.update(address="", subject="", body="", answer="")
