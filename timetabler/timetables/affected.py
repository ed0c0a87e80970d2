"""Who and what lies behind a figure."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from solver.core.score import Violation
from timetabler.timetables.bookings import Booking, by_event, when_of

Case = list[tuple[str, str]]  # the events of one violation, each with its time


@dataclass(frozen=True, slots=True)
class Affected:
    """A person, and each group of their events that breaks the rule."""

    person: str
    cases: list[Case]


def by_person(
    violations: Iterable[Violation], *, times: dict[str, str], query: str, order: str
) -> list[Affected]:
    """Return the people whose code, or one of whose events, holds the query.

    The worst off come first, unless `order` is "code".
    """
    cases: dict[str, list[Case]] = defaultdict(list)
    for violation in violations:
        case = [(event, times[event]) for event in violation.events]
        event_matches = _any_holds(violation.events, query)
        for person in violation.people:
            if event_matches or _any_holds([person], query):
                cases[person].append(case)
    people = [Affected(person, cases[person]) for person in sorted(cases)]
    if order != "code":
        people.sort(key=lambda affected: -len(affected.cases))
    return people


def worst_first(violations: Iterable[Violation], query: str = "") -> list[Violation]:
    """Return the violations whose message, or one of whose people, holds the query."""
    if query:
        violations = [
            each for each in violations if _any_holds([each.message, *each.people], query)
        ]
    return sorted(violations, key=lambda each: (-each.cost, -each.count, -each.size))


def times_of(bookings: Iterable[Booking]) -> dict[str, str]:
    """Return when each event is, in words."""
    return {code: when_of(meetings) for code, meetings in by_event(bookings).items()}


def _any_holds(texts: Iterable[str], query: str) -> bool:
    query = query.casefold()
    return any(query in text.casefold() for text in texts)
