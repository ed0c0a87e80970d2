"""What a picker offers as someone types, so that no page has to hold every code."""

import re
from collections.abc import Callable, Iterable

from django.db.models import Q, QuerySet

from timetabler.people.contacts import with_names
from timetabler.plans.kinds import MOST_SUGGESTED, Suggestions
from timetabler.plans.models import Plan
from timetabler.searching import Query


def _coded(rows: QuerySet, typed: str, about: str = "code") -> Suggestions:
    """Codes that begin with what was typed come first."""
    query = Query(typed, unfinished=True)
    begins = Q(code__regex=query.beginning)
    found: Suggestions = []
    for wanted in (rows.filter(begins), query.filter(rows, ["code", about]).exclude(begins)):
        matches = wanted.order_by("code")[: MOST_SUGGESTED - len(found)]
        found += [
            (row.code, "" if about == "code" else getattr(row, about) or "") for row in matches
        ]
    return found


def _listed(typed: str, name: str, *tables: QuerySet) -> Suggestions:
    lists: Iterable[list[str]] = (
        each for rows in tables for each in rows.exclude(**{name: []}).values_list(name, flat=True)
    )
    query = Query(typed, unfinished=True)
    found = {code for each in lists for code in each if query.matches([code])}
    return [(code, "") for code in sorted(found)[:MOST_SUGGESTED]]


def departments_in(plan: Plan) -> list[str]:
    named = plan.exams.exclude(department="").order_by("department")
    return list(named.values_list("department", flat=True).distinct())


def tags_in(plan: Plan) -> list[str]:
    lists = plan.exams.exclude(tags=[]).values_list("tags", flat=True)
    return sorted({tag for each in lists for tag in each})


def _prefixes_in(plan: Plan) -> list[str]:
    """The letters with which codes begin, such as LAW."""
    beginnings = (
        re.match(r"[^\W\d_]+", code) for code in plan.exams.values_list("code", flat=True)
    )
    return sorted({match[0] for match in beginnings if match})


def _named(typed: str, names: Iterable[str]) -> Suggestions:
    query = Query(typed, unfinished=True)
    return [(name, "") for name in names if query.matches([name])][:MOST_SUGGESTED]


def _students(plan: Plan, typed: str) -> Suggestions:
    """They come with their names, and so are only for schedulers."""
    return _coded(with_names(plan.students.all(), plan.pk), typed, "name")


def _people(plan: Plan, typed: str) -> Suggestions:
    staff = [(code, "Staff") for code, _ in _listed(typed, "staff", plan.exams.all())]
    cohorts = [(code, "Cohort") for code, _ in _listed(typed, "cohorts", plan.exams.all())]
    return staff + cohorts + _students(plan, typed)


def _places(plan: Plan, typed: str, *columns: str) -> Suggestions:
    """Return the buildings or campuses that the rooms name, each with what it is."""
    query = Query(typed, unfinished=True)
    found = {
        name: column.capitalize()
        for column in columns
        for name in plan.rooms.order_by(column).values_list(column, flat=True).distinct()
        if name and query.matches([name])
    }
    return list(found.items())[:MOST_SUGGESTED]


SOURCES: dict[str, Callable[[Plan, str], Suggestions]] = {
    "exams": lambda plan, typed: _coded(plan.exams.all(), typed, "title"),
    "rooms": lambda plan, typed: _coded(plan.rooms.all(), typed, "building"),
    "students": _students,
    "staff": lambda plan, typed: _listed(typed, "staff", plan.exams.all()),
    "features": lambda plan, typed: _listed(typed, "features", plan.rooms.all(), plan.exams.all()),
    "people": _people,
    "departments": lambda plan, typed: _named(typed, departments_in(plan)),
    "tags": lambda plan, typed: _named(typed, tags_in(plan)),
    "prefixes": lambda plan, typed: _named(typed, _prefixes_in(plan)),
    "buildings": lambda plan, typed: _places(plan, typed, "building"),
    "campuses": lambda plan, typed: _places(plan, typed, "campus"),
    "places": lambda plan, typed: _places(plan, typed, "campus", "building"),
}
