"""Looking up names and addresses. Only schedulers may be shown what these return."""

from collections.abc import Iterable

from timetabler.people.models import Contact
from timetabler.plans.storage import IDS_AT_ONCE


def names_of(plan_id: int, codes: Iterable[str] | None = None) -> dict[str, str]:
    """Return, by code, the names of those who have one. Without `codes`, everybody's."""
    return _column(plan_id, "name", codes)


def surnames_of(plan_id: int, codes: Iterable[str] | None = None) -> dict[str, str]:
    """Return, by code, the surnames of those who have a name. Without `codes`, everybody's."""
    return _column(plan_id, "surname", codes)


def addresses_of(plan_id: int, codes: Iterable[str] | None = None) -> dict[str, str]:
    """Return, by code, the addresses of those who have one. Without `codes`, everybody's."""
    return _column(plan_id, "address", codes)


def people_with_address(plan_id: int, address: str) -> list[str]:
    """Return the codes of those who have this address, in whatever case it is written."""
    wanted = address.strip().lower()
    if not wanted:
        return []
    found = Contact.objects.filter(plan_id=plan_id, address=wanted)
    return sorted(found.values_list("code", flat=True))


def has_addresses(plan_id: int) -> bool:
    return Contact.objects.filter(plan_id=plan_id, address__gt="").exists()


def has_names(plan_id: int) -> bool:
    return Contact.objects.filter(plan_id=plan_id).exclude(name="").exists()


def _column(plan_id: int, field: str, codes: Iterable[str] | None) -> dict[str, str]:
    filled = Contact.objects.filter(plan_id=plan_id).exclude(**{field: ""})
    if codes is None:
        return dict(filled.values_list("code", field))
    wanted = set(codes)
    if len(wanted) <= IDS_AT_ONCE:
        return dict(filled.filter(code__in=wanted).values_list("code", field))
    return {code: text for code, text in filled.values_list("code", field) if code in wanted}
