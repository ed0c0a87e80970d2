"""A problem of course sections, after Myers, Rickman, Yellen and Zere."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, groupby, product
from typing import NamedTuple

from solver.core.errors import ProblemError
from solver.core.placements import Indexed, Pin, Room, check_weights, distinct, known
from solver.core.soft_rules import SoftRule
from solver.teaching import WEEKDAYS, Meeting, Weeks

# Each severity is a soft rule, with a weight of the same name. The mildest comes first.
SEVERITIES = ("light", "medium", "heavy")
LIGHT, MEDIUM, HEAVY = SEVERITIES
PROXIMITY = SoftRule("proximity", label="student-hours of long waits", noun="waiting hour")
CONFLICTS = tuple(
    SoftRule(severity, label=f"{severity} conflicts", noun=f"{severity} conflict")
    for severity in reversed(SEVERITIES)
)
SOFT_RULES = (*CONFLICTS, PROXIMITY)
LONG_WAIT = 120  # minutes


def _check_severity(severity: str) -> None:
    if severity not in SEVERITIES:
        raise ProblemError(f"There is no severity {severity}: use {', '.join(SEVERITIES)}.")


@dataclass(frozen=True, slots=True)
class Pattern:
    """The times in the week at which a section may meet, such as three mornings at nine."""

    code: str
    meetings: tuple[Meeting, ...]

    @property
    def label(self) -> str:
        parts = []
        for hours, meetings in groupby(self.meetings, key=lambda meeting: meeting.hours):
            days = " ".join(WEEKDAYS[meeting.day] for meeting in meetings)
            parts.append(f"{days} {hours}")
        return ", ".join(parts)

    def _gaps(self, other: "Pattern") -> list[int]:
        """Return the minutes between each two meetings on one day, negative where they overlap."""
        gaps = []
        for mine, theirs in product(self.meetings, other.meetings):
            if mine.day == theirs.day:
                (my_start, my_end), (their_start, their_end) = mine.span, theirs.span
                gaps.append(max(my_start - their_end, their_start - my_end))
        return gaps

    def overlaps(self, other: "Pattern") -> bool:
        """Return whether any times overlap or touch, since nobody changes rooms in no time."""
        return any(gap <= 0 for gap in self._gaps(other))

    def coincides(self, other: "Pattern") -> bool:
        """Return whether both are under way at some moment. Times that only touch are not."""
        return any(gap < 0 for gap in self._gaps(other))

    def idle_hours(self, other: "Pattern") -> int:
        """Return the week's long waits between the two, to the nearest hour."""
        return (sum(gap for gap in self._gaps(other) if gap > LONG_WAIT) + 30) // 60


@dataclass(frozen=True, slots=True)
class Section:
    """A section, with the patterns and rooms that it may use. With no `rooms` it needs none."""

    code: str
    patterns: tuple[str, ...]
    rooms: tuple[str, ...] = ()
    instructors: tuple[str, ...] = ()
    title: str = ""
    course: str = ""

    @property
    def size(self) -> int:
        return 0

    def shared_instructors(self, other: "Section") -> tuple[str, ...]:
        return tuple(each for each in self.instructors if each in other.instructors)


@dataclass(frozen=True, slots=True)
class Pair:
    """Two sections that should not overlap, and how many students may take both."""

    a: str
    b: str
    severity: str
    students: int

    def __post_init__(self) -> None:
        _check_severity(self.severity)


class Link(NamedTuple):
    """What ties two sections, once pairs, past enrolments and instructors are all counted."""

    severity: str
    students: int


@dataclass(frozen=True, slots=True)
class Weights:
    """An overlap costs `conflict` times its severity. A student-hour's wait costs `proximity`."""

    conflict: int = 25
    proximity: int = 1
    heavy: int = 400
    medium: int = 20
    light: int = 1
    instructor_students: int = 15  # an instructor's waits count as this many students'
    medium_from: int = 3  # students in common, for pairs that come from past enrolments
    heavy_from: int = 6

    def __post_init__(self) -> None:
        check_weights(self)

    def overlap_cost(self, severity: str) -> int:
        """Return what it costs when two sections with a link of this severity overlap."""
        _check_severity(severity)
        return self.conflict * getattr(self, severity)

    def severity_for(self, students: int) -> str:
        """Return the severity of a pair that has this many students in common."""
        if students >= self.heavy_from:
            return HEAVY
        if students >= self.medium_from:
            return MEDIUM
        return LIGHT


@dataclass(frozen=True)
class SectionProblem(Indexed):
    """Sections that each need a pattern, and most of them a room.

    `rooms` need list only those that are sometimes closed: the others are added from the sections.
    `past` has each student's sections or courses in an earlier term.
    """

    events: tuple[Section, ...]
    slots: tuple[Pattern, ...]
    pairs: tuple[Pair, ...] = ()
    rooms: tuple[Room, ...] = ()
    past: tuple[tuple[str, tuple[str, ...]], ...] = ()
    pins: tuple[Pin, ...] = ()
    weights: Weights = field(default_factory=Weights)
    term: tuple[Weeks, ...] = ()

    def __post_init__(self) -> None:
        if not self.events:
            raise ProblemError("A timetable needs at least one section.")
        named = {room: Room(room, 0) for section in self.events for room in section.rooms}
        rooms = named | {room.code: room for room in self.rooms}
        object.__setattr__(self, "rooms", tuple(rooms[code] for code in sorted(rooms)))
        distinct("The section", (section.code for section in self.events))
        distinct("The pattern", (pattern.code for pattern in self.slots))
        for section in self.events:
            if not section.patterns:
                raise ProblemError(f"{section.code} has no pattern that it may use.")
            known(section.code, "pattern", section.patterns, self.slot_index)
            distinct(f"In {section.code}, the instructor", section.instructors)
        for pair in self.pairs:
            known("A conflict", "section", (pair.a, pair.b), self.index)
            distinct("In a conflict, the section", (pair.a, pair.b))
        for room in self.rooms:
            known(room.code, "pattern", room.unavailable, self.slot_index)
        for pin in self.pins:
            known("A pin", "section", [pin.event], self.index)
            known(f"The pin on {pin.event}", "pattern", [pin.slot], self.slot_index)

    def pattern(self, code: str) -> Pattern:
        return self.slots[self.slot_index[code]]

    def overlap(self, slot: str, other: str) -> bool:
        return self.pattern(slot).overlaps(self.pattern(other))

    def is_closed(self, room: str, pattern: Pattern) -> bool:
        """Return whether the pattern overlaps any of those in which the room is unavailable."""
        closed = self.rooms[self.room_index[room]].unavailable
        return any(pattern.overlaps(self.pattern(code)) for code in closed)

    @cached_property
    def taught(self) -> dict[str, list[int]]:
        """Each instructor's sections."""
        taught = defaultdict(list)
        for at, section in enumerate(self.events):
            for instructor in section.instructors:
                taught[instructor].append(at)
        return dict(taught)

    @cached_property
    def taught_together(self) -> list[tuple[int, int]]:
        """Each pair of sections that have an instructor in common."""
        pairs = (both for own in self.taught.values() for both in combinations(own, 2))
        return list(dict.fromkeys(pairs))

    @cached_property
    def links(self) -> dict[tuple[int, int], Link]:
        """The link of each pair of sections that has one. A listed pair overrides the past."""
        links = self._links_from_past()
        for pair in self.pairs:
            first, second = sorted((self.index[pair.a], self.index[pair.b]))
            links[first, second] = Link(pair.severity, pair.students)

        for both in self.taught_together:
            students = links[both].students if both in links else 0
            links[both] = Link(HEAVY, students + self.weights.instructor_students)
        return links

    def _links_from_past(self) -> dict[tuple[int, int], Link]:
        """Link sections by past students, spreading a course's evenly over its sections."""
        sections_named = defaultdict(list)
        for at, section in enumerate(self.events):
            sections_named[section.course].append(at)
        for at, section in enumerate(self.events):
            sections_named[section.code] = [at]

        took_both = Counter(
            names for _, taken in self.past for names in combinations(sorted(taken), 2)
        )
        shares: dict[tuple[int, int], float] = defaultdict(float)
        for (name, other_name), students in took_both.items():
            pairs = list(product(sections_named[name], sections_named[other_name]))
            for first, second in pairs:
                if first != second:
                    shares[min(first, second), max(first, second)] += students / len(pairs)

        links = {}
        for pair, share in shares.items():
            students = int(share + 0.5)
            if students:
                links[pair] = Link(self.weights.severity_for(students), students)
        return links
