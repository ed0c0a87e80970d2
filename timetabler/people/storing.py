"""Changing names and addresses. Call these in a transaction that has locked the plan."""

from collections.abc import Mapping
from uuid import uuid4

from timetabler.people.models import Contact
from timetabler.plans.models import Plan
from timetabler.tables.contacts import Name

ROWS_AT_ONCE = 2000


def store_contacts(plan: Plan, *, names: Mapping[str, Name], addresses: Mapping[str, str]) -> None:
    """Give these codes their names and addresses. A blank one takes away what was held."""
    named = [
        Contact(plan=plan, code=code, name=name.whole, surname=name.surname)
        for code, name in names.items()
    ]
    _put(named, ["name", "surname"])
    addressed = [Contact(plan=plan, code=code, address=text) for code, text in addresses.items()]
    _put(addressed, ["address"])
    plan.contacts.filter(name="", address="").delete()


def follow_rename(plan: Plan, old: str, new: str, **_: object) -> None:
    """Give a person's new code their contact. The old one keeps it, for releases and undos."""
    if contact := plan.contacts.filter(code=old).first():
        contact.identity = contact.identity or uuid4()
        contact.save(update_fields=["identity"])
        details = {
            "name": contact.name,
            "surname": contact.surname,
            "address": contact.address,
            "identity": contact.identity,
        }
        # What the new code held is out of date, or belongs to somebody who has left.
        plan.contacts.update_or_create(code=new, defaults=details)


def _put(contacts: list[Contact], fields: list[str]) -> None:
    Contact.objects.bulk_create(
        contacts,
        batch_size=ROWS_AT_ONCE,
        update_conflicts=True,
        unique_fields=["plan", "code"],
        update_fields=[*fields, "changed"],
    )
