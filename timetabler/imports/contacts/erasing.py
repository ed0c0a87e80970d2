"""Erasing names and addresses from everything that holds them.

That is the contacts, the letters that were written to them, and uploads that are still pending.
"""

from collections.abc import Sequence

from django.db import transaction

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.erasing import erase_deleted_data
from timetabler.mail.outbox import erase_letters
from timetabler.plans.kinds import kind_of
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
    """Erase the names and addresses of these people only, under their former codes too."""
    with transaction.atomic():
        lock_plan(plan.pk)
        for batch in in_batches([*codes, *_former_codes(plan, codes)]):
            plan.contacts.filter(code__in=batch).delete()
            erase_letters(plan.pk, people=batch)
        text = f"Erased the name and address of {some_of(codes, MOST_LOGGED)}."
        audit.record(user, Activity.EDIT, text, plan)
    erase_deleted_data()


def _former_codes(plan: Plan, codes: Sequence[str]) -> list[str]:
    """Return these people's other codes, but none that is in use, perhaps by somebody else."""
    identities = dict(plan.contacts.exclude(identity=None).values_list("code", "identity"))
    theirs = {identities[code] for code in codes if code in identities}
    if not theirs:
        return []
    others = {code for code, identity in identities.items() if identity in theirs}
    return sorted(others.difference(codes, kind_of(plan).storage.people(plan)))
