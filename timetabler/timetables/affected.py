"""Who and what lies behind a figure."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from solver.core.score import Violation
from timetabler.timetables.bookings import Booking, by_event, when_of

Case = list[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Affected:
    """A person, and each group of their events, with their times, that breaks the rule."""

    person: str
    cases: list[Case]


def by_person(
    violations: Iterable[Violation], times: dict[str, str], query: str, order: str
) -> list[Affected]:
    """The worst off come first, unless `order` is "code"."""
    cases: dict[str, list[Case]] = defaultdict(list)
    for violation in violations:
        case = [(event, times[event]) for event in violation.events]
        for person in _matching(query, violation.people, violation.events):
            cases[person].append(case)
    people = [Affected(person, cases[person]) for person in sorted(cases)]
    return people if order == "code" else sorted(people, key=lambda each: -len(each.cases))


def worst_first(violations: Iterable[Violation], query: str) -> list[Violation]:
    found = (each for each in violations if _matching(query, (each.message, *each.people), ()))
    return sorted(found, key=lambda each: (-each.cost, -each.count, -each.size))


def times_of(bookings: Iterable[Booking]) -> dict[str, str]:
    """When each event is, in words."""
    return {code: when_of(meetings) for code, meetings in by_event(bookings).items()}


def _matching(query: str, texts: Sequence[str], shared: Sequence[str]) -> Sequence[str]:
    """The texts that hold the query, or all of them if something that they share does."""
    query = query.casefold()
    if not query or any(query in each.casefold() for each in shared):
        return texts
    return [text for text in texts if query in text.casefold()]
