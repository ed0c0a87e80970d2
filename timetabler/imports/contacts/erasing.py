"""Erasing names and addresses from everything that holds them.

That is the contacts, the letters that were written to them, and uploads that are still pending.
"""

from collections.abc import Sequence

from django.db import transaction

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.erasing import erase_deleted_data
from timetabler.mail.outbox import erase_letters
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.plans.storage import in_batches
from timetabler.wording import count, some_of

MOST_LOGGED = 50


def erase_everybody(plan: Plan, user: User) -> None:
    """Erase all of a plan's names and addresses, and cancel its uploads, which may hold them."""
    with transaction.atomic():
        lock_plan(plan.pk)
        erased, _ = plan.contacts.all().delete()
        erase_letters(plan.pk)
        plan.uploads.exclude(file_count=0).delete()
        text = f"Erased all names and addresses, those of {count(erased, 'people')}."
        audit.record(user, Activity.EDIT, text, plan)
    erase_deleted_data()


def erase_people(plan: Plan, user: User, codes: Sequence[str]) -> None:
    """Erase the names and addresses of these people only."""
    with transaction.atomic():
        lock_plan(plan.pk)
        for batch in in_batches(codes):
            plan.contacts.filter(code__in=batch).delete()
            erase_letters(plan.pk, people=batch)
        text = f"Erased the name and address of {some_of(codes, MOST_LOGGED)}."
        audit.record(user, Activity.EDIT, text, plan)
    erase_deleted_data()
