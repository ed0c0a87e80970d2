"""What a picker offers as someone types, so that no page has to hold every code."""

from collections.abc import Callable, Iterable

from django.db.models import Q, QuerySet

from timetabler.plans.kinds import MOST_SUGGESTED, Suggestions
from timetabler.plans.models import Plan


def _coded(rows: QuerySet, typed: str, about: str = "code") -> Suggestions:
    """Codes that begin with what was typed come first."""
    begins = Q(code__istartswith=typed)
    holds = Q(code__icontains=typed) | Q(**{f"{about}__icontains": typed})
    found: Suggestions = []
    for wanted in (begins, holds & ~begins):
        matches = rows.filter(wanted).order_by("code")[: MOST_SUGGESTED - len(found)]
        found += [(row.code, "" if about == "code" else getattr(row, about)) for row in matches]
    return found


def _listed(typed: str, name: str, *tables: QuerySet) -> Suggestions:
    lists: Iterable[list[str]] = (
        each for rows in tables for each in rows.exclude(**{name: []}).values_list(name, flat=True)
    )
    found = {code for each in lists for code in each if typed.casefold() in code.casefold()}
    return [(code, "") for code in sorted(found)[:MOST_SUGGESTED]]


def _people(plan: Plan, typed: str) -> Suggestions:
    staff = [(code, "Staff") for code, _ in _listed(typed, "staff", plan.exams.all())]
    return staff + _coded(plan.students.all(), typed)


SOURCES: dict[str, Callable[[Plan, str], Suggestions]] = {
    "exams": lambda plan, typed: _coded(plan.exams.all(), typed, "title"),
    "rooms": lambda plan, typed: _coded(plan.rooms.all(), typed, "building"),
    "students": lambda plan, typed: _coded(plan.students.all(), typed),
    "staff": lambda plan, typed: _listed(typed, "staff", plan.exams.all()),
    "features": lambda plan, typed: _listed(typed, "features", plan.rooms.all(), plan.exams.all()),
    "people": _people,
}
