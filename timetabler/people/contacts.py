"""Looking up names and addresses. Only schedulers may be shown what these return."""

from collections.abc import Hashable, Iterable, Mapping

from django.db.models import Count, Max, OuterRef, QuerySet, Subquery

from timetabler.people.models import Contact
from timetabler.plans.storage import IDS_AT_ONCE
from timetabler.searching import fold
from timetabler.tables.contacts import Name


def names_of(plan_id: int, codes: Iterable[str] | None = None) -> dict[str, str]:
    """Return, by code, the names of those who have one. Without `codes`, everybody's."""
    return _column(plan_id, "name", codes)


def names_with_surnames(plan_id: int) -> dict[str, Name]:
    """Return, by code, the names of all who have one."""
    named = _filled(plan_id, "name").values_list("code", "name", "surname")
    return {code: Name(name, surname or name) for code, name, surname in named}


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
    return _filled(plan_id, "name").exists()


def with_names(rows: QuerySet, plan_id: int) -> QuerySet:
    """Give rows that have a `code` the `name` of that person, or None."""
    own = Contact.objects.filter(plan_id=plan_id, code=OuterRef("code"))
    return rows.annotate(name=Subquery(own.values("name")))


def surname_ranks(names: Mapping[str, Name]) -> dict[str, int]:
    """Return each code's place in the order of surnames, whatever their case and accents."""

    def key(code: str) -> tuple[str, str, str]:
        name = names[code]
        return fold(name.surname).replace("'", ""), fold(name.whole), code

    return {code: rank for rank, code in enumerate(sorted(names, key=key))}


def names_version(plan_id: int) -> Hashable:
    """Return a key that changes whenever the plan's names do."""
    found = _filled(plan_id, "name").aggregate(count=Count("pk"), changed=Max("changed"))
    return plan_id, found["count"], found["changed"]


def _filled(plan_id: int, field: str) -> QuerySet[Contact]:
    return Contact.objects.filter(plan_id=plan_id).exclude(**{field: ""})


def _column(plan_id: int, field: str, codes: Iterable[str] | None) -> dict[str, str]:
    filled = _filled(plan_id, field)
    if codes is None:
        return dict(filled.values_list("code", field))
    wanted = set(codes)
    if len(wanted) <= IDS_AT_ONCE:
        return dict(filled.filter(code__in=wanted).values_list("code", field))
    return {code: text for code, text in filled.values_list("code", field) if code in wanted}
