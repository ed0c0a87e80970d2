"""Names that should agree between the tables of course sections, though they need not."""

from collections.abc import Iterator
from dataclasses import replace

from solver.sections.records import EACH
from timetabler.kinds.sections.tables.rooms import CLOSURES, ROOMS, TRAVEL
from timetabler.kinds.sections.tables.rules import PREFERENCES, RULES
from timetabler.kinds.sections.tables.sections import SECTIONS, course_of
from timetabler.kinds.sections.tables.students import COHORTS, ENROLMENTS, REQUESTS
from timetabler.tables.matching import Match, Names, named_in, respelt
from timetabler.tables.table import Tables

_SECTIONS = named_in(SECTIONS, "section")


def _courses(tables: Tables) -> Iterator[str]:
    return map(course_of, tables.get("sections", ()))


# What columns refer to, though it has no table of its own.
IMPLIED: dict[str, Names] = {"courses": _courses, "instructors": named_in(SECTIONS, "instructor")}


def _all_of(*sources: Names) -> Names:
    return lambda tables: (name for names in sources for name in names(tables))


_ROOMS = _all_of(named_in(ROOMS, "room"), named_in(SECTIONS, "rooms"))
_ASKED_FOR = _all_of(named_in(REQUESTS, "course"), named_in(COHORTS, "courses"))
_PLACES = _all_of(_ROOMS, named_in(ROOMS, "building"))


def _usable_rooms(tables: Tables) -> Iterator[str]:
    """A section that lists no rooms, but has needs, may use any."""
    yield from named_in(SECTIONS, "rooms")(tables)
    if any(not row["rooms"] and (row["seats"] or row["features"]) for row in tables["sections"]):
        yield from named_in(ROOMS, "room")(tables)


def _chosen(column: str, among: Names, plural: str) -> Match:
    """Return the match for a column by which rules and preferences choose their sections."""
    named = _all_of(named_in(RULES, column), named_in(PREFERENCES, column))
    return Match(
        names=lambda tables: (name for name in named(tables) if name != EACH),
        among=among,
        if_any=_SECTIONS,
        warning=f"Rules or preferences name these {plural}, which have no section: {{}}.",
    )


MATCHES = (
    Match(
        names=named_in(SECTIONS, "rooms"),
        among=named_in(ROOMS, "room"),
        warning="These rooms are not in the rooms table, and are assumed to exist: {}.",
    ),
    Match(
        names=named_in(ROOMS, "room"),
        among=_usable_rooms,
        if_any=_SECTIONS,
        warning="No section may use these rooms: {}.",
    ),
    Match(
        names=named_in(ENROLMENTS, "course"),
        among=_all_of(_SECTIONS, _courses),
        if_any=_SECTIONS,
        warning="These courses of past enrolments have no section, and make no conflicts: {}.",
    ),
    Match(
        names=_ASKED_FOR,
        among=_courses,
        if_any=_SECTIONS,
        warning="Students ask for these courses, which have no section: {}.",
    ),
    Match(
        names=named_in(SECTIONS, "features"),
        among=named_in(ROOMS, "features"),
        if_any=named_in(ROOMS, "room"),
        warning="Sections need these features, which no room has: {}.",
    ),
    Match(
        names=named_in(CLOSURES, "room"),
        among=_ROOMS,
        warning="Closures name these rooms, which the plan does not have: {}.",
    ),
    Match(
        names=_all_of(
            named_in(TRAVEL, "from"), named_in(TRAVEL, "to"), named_in(PREFERENCES, "rooms")
        ),
        among=_PLACES,
        warning="Travel or preferences name these places, which are no room or building: {}.",
    ),
    _chosen("course", _courses, "courses"),
    _chosen("parts", named_in(SECTIONS, "part"), "parts"),
    _chosen("instructor", IMPLIED["instructors"], "instructors"),
    _chosen("cohort", named_in(COHORTS, "cohort"), "cohorts"),
    respelt(named_in(SECTIONS, "instructor"), "instructors"),
    respelt(named_in(SECTIONS, "rooms"), "rooms"),
    respelt(named_in(SECTIONS, "part"), "parts"),
    replace(respelt(named_in(SECTIONS, "course"), "courses"), if_any=_ASKED_FOR),
)
