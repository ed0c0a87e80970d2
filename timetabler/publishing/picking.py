"""The events that a reader of the public page may pick, to make a timetable of their own.

A reader's picks are only codes in the page's address. Nothing is stored.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from timetabler.searching import LONGEST_QUERY, Query, fold
from timetabler.timetables.bookings import Booking, rooms_in_words
from timetabler.wording import natural

MOST_PICKS = 60  # so that the calendar's address stays short enough for calendar programs
MOST_SEARCHES = 12  # in one list


@dataclass(frozen=True, kw_only=True)
class Meeting:
    """What anybody may know of a booking, with its rooms and their buildings in words."""

    booking: Booking
    where: str


@dataclass(frozen=True, kw_only=True)
class Choice:
    """One code, with every meeting that goes by it, in time order."""

    code: str
    meetings: list[Meeting]

    @property
    def label(self) -> str:
        return self.meetings[0].booking.name or self.code

    @cached_property
    def title(self) -> str:
        titles = dict.fromkeys(meeting.booking.title for meeting in self.meetings)
        return " / ".join(filter(None, titles))

    @cached_property
    def searched(self) -> tuple[str, ...]:
        first = self.meetings[0].booking
        return self.code, self.label, self.title, first.group, first.day


class Choices:
    """An event with several codes is offered under each, since a later release may part them."""

    def __init__(self, bookings: list[Booking], buildings: Mapping[str, str]) -> None:
        other_codes = {booking.code: booking.other_codes for booking in bookings}
        meetings = defaultdict(list)
        for booking in bookings:
            meeting = Meeting(booking=booking, where=rooms_in_words(booking, buildings))
            whole = booking.part_of or booking.code
            for code in (whole, *other_codes.get(whole, ())):
                meetings[code].append(meeting)
        self._by_code = {
            code: Choice(code=code, meetings=meetings[code])
            for code in sorted(meetings, key=natural)
        }
        self._by_folded_code = {fold(code): choice for code, choice in self._by_code.items()}

    def matching(self, text: str) -> list[Choice]:
        """Return what a search finds, whole codes first. Commas separate searches.

        In a list a whole code finds only itself, so that all that is found can be added at once.
        """
        parts = _searches(text) or [""]
        named = [self._by_folded_code.get(fold(part)) for part in parts]
        found = {choice.code: choice for choice in named if choice}
        if len(parts) > 1:
            parts = [part for part in parts if fold(part) not in self._by_folded_code]
        queries = [Query(part) for part in parts]
        for code, choice in self._by_code.items():
            if any(query.matches(choice.searched) for query in queries):
                found.setdefault(code, choice)
        return list(found.values())

    def unmatched(self, text: str) -> list[str]:
        """Return those of a list's searches that find nothing."""
        return [part for part in _searches(text) if not self._has_any(Query(part))]

    def _has_any(self, query: Query) -> bool:
        return any(query.matches(choice.searched) for choice in self._by_code.values())

    def picked(self, codes: Iterable[str]) -> list[Choice]:
        """Return those of these codes that the release has, the earliest first."""
        found = [self._by_code[code] for code in codes if code in self._by_code]
        return sorted(found, key=lambda choice: choice.meetings[0].booking.start)


def left_unsearched(text: str) -> list[str]:
    """Return the end of a list that is too long to be searched at once."""
    return _parts(text)[len(_searches(text)) :]


def _parts(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def _searches(text: str) -> list[str]:
    return _parts(text[:LONGEST_QUERY])[:MOST_SEARCHES]


def meetings_of(choices: Iterable[Choice]) -> list[Meeting]:
    """Return each meeting once, even if it was picked under two codes."""
    meetings = {}
    for choice in choices:
        for meeting in choice.meetings:
            meetings[meeting.booking.code, meeting.booking.meeting_number] = meeting
    return list(meetings.values())
