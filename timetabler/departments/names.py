"""Departments are known only by the names that a plan's events give them."""

from collections.abc import Iterable

from django.db.models import QuerySet

from solver.core.words import name_key
from timetabler.accounts.models import Institution, Invitation, Member, Role
from timetabler.departments.description import described, description_of
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan


def keys_of(holder: Member | Invitation) -> set[str]:
    return set(map(name_key, holder.departments))


def events_with_owners(plan: Plan) -> QuerySet:
    """Return the plan's events, each with its department as the text `owner`."""
    description, storage = described(plan), kind_of(plan).storage
    column = description.events.column(description.department_column)
    events = storage.query(plan, description.events)
    return events.annotate(owner=storage.cell_text(description.events, column))


def spellings_in(plan: Plan) -> list[str]:
    """Return every way in which the plan's events name a department."""
    names = events_with_owners(plan).order_by("owner").values_list("owner", flat=True).distinct()
    return [name for name in names if name and name_key(name)]


def departments_in(plan: Plan) -> dict[str, str]:
    """Return the name of each of the plan's departments by its key, in the order of the keys."""
    return _by_key(spellings_in(plan))


def departments_at(institution: Institution) -> list[str]:
    """Return the departments of all the institution's plans."""
    plans = [plan for plan in institution.plans.all() if description_of(plan)]
    return list(_by_key(name for plan in plans for name in spellings_in(plan)).values())


def members_by_key(institution: Institution) -> dict[str, list[Member]]:
    """Return who acts for each department."""
    found: dict[str, list[Member]] = {}
    members = institution.members.filter(role=Role.DEPARTMENT).select_related("user")
    for member in members.order_by("user__name"):
        for key in keys_of(member):
            found.setdefault(key, []).append(member)
    return found


def _by_key(names: Iterable[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for name in sorted(names, key=lambda name: (name_key(name), name)):
        found.setdefault(name_key(name), name)
    return found
