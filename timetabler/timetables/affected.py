"""Who and what lies behind a figure."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from solver.core.score import Violation, with_headcount
from timetabler.searching import Query
from timetabler.timetables.bookings import Booking, by_event, when_of

Case = list[tuple[str, str]]  # the name and time of each event of one violation


@dataclass(frozen=True, slots=True)
class Affected:
    """A person, and each group of their events that breaks the rule."""

    person: str
    name: str  # with the head count, if it is a cohort's
    cases: list[Case]


def by_person(
    violations: Iterable[Violation], *, bookings: Sequence[Booking], query: str, order: str
) -> list[Affected]:
    """Return the people whose code, or one of whose events, holds the query.

    The worst off come first, unless `order` is "code".
    """
    wanted = Query(query)
    times = times_of(bookings)
    titled = {each.code: f"{each.title} ({each.code})" for each in bookings if each.title}
    cases: dict[str, list[Case]] = defaultdict(list)
    heads: dict[str, int] = {}
    for violation in violations:
        heads.update(violation.heads())
        case = [(titled.get(event, event), times[event]) for event in violation.events]
        for person in violation.people:
            if wanted.matches([person, *violation.events]):
                cases[person].append(case)
    people = [
        Affected(person, name=with_headcount(person, heads[person]), cases=cases[person])
        for person in sorted(cases)
    ]
    if order != "code":
        people.sort(key=lambda affected: -len(affected.cases))
    return people


def worst_first(violations: Iterable[Violation], query: str = "") -> list[Violation]:
    """Return the violations whose message, or one of whose people, holds the query."""
    if query:
        wanted = Query(query)
        violations = [each for each in violations if wanted.matches([each.message, *each.people])]
    return sorted(violations, key=lambda each: (-each.cost, -each.count, -each.size))


def times_of(bookings: Iterable[Booking]) -> dict[str, str]:
    """Return when each event is, in words."""
    return {code: when_of(meetings) for code, meetings in by_event(bookings).items()}
