"""A problem of course sections, after Myers, Rickman, Yellen and Zere."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, groupby, product

from solver.core.errors import ProblemError
from solver.core.placements import Indexed, Pin, Room, check_weights, distinct, known
from solver.teaching import WEEKDAYS, Meeting, Weeks

SEVERITIES = ("light", "medium", "heavy")
LONG_WAIT = 120  # minutes


@dataclass(frozen=True, slots=True)
class Pattern:
    code: str
    meetings: tuple[Meeting, ...]

    @property
    def label(self) -> str:
        same = groupby(self.meetings, lambda each: each.hours)
        return ", ".join(f"{' '.join(WEEKDAYS[m.day] for m in days)} {at}" for at, days in same)

    def _gaps(self, other: "Pattern") -> list[int]:
        pairs = (
            (a.span, b.span) for a, b in product(self.meetings, other.meetings) if a.day == b.day
        )
        return [max(a[0] - b[1], b[0] - a[1]) for a, b in pairs]

    def overlaps(self, other: "Pattern") -> bool:
        """Times that only touch overlap too, since nobody can change rooms in no time."""
        return any(gap <= 0 for gap in self._gaps(other))

    def idle_hours(self, other: "Pattern") -> int:
        """The week's long waits between the two, to the nearest hour."""
        return (sum(gap for gap in self._gaps(other) if gap > LONG_WAIT) + 30) // 60


@dataclass(frozen=True, slots=True)
class Section:
    """One with no `rooms` needs none."""

    code: str
    patterns: tuple[str, ...]
    rooms: tuple[str, ...] = ()
    instructor: str = ""
    title: str = ""
    course: str = ""

    @property
    def size(self) -> int:
        return 0


@dataclass(frozen=True, slots=True)
class Pair:
    a: str
    b: str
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


@dataclass(frozen=True)
class SectionProblem(Indexed):
    """`rooms` need list only those that are sometimes closed, and gains the others.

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
        named = {room: Room(room, 0) for each in self.events for room in each.rooms}
        rooms = named | {room.code: room for room in self.rooms}
        object.__setattr__(self, "rooms", tuple(rooms[code] for code in sorted(rooms)))
        distinct("The section", (each.code for each in self.events))
        distinct("The pattern", (each.code for each in self.slots))
        for each in self.events:
            if not each.patterns:
                raise ProblemError(f"{each.code} has no pattern that it may use.")
            known(each.code, "pattern", each.patterns, self.slot_index)
        for pair in self.pairs:
            known("A conflict", "section", (pair.a, pair.b), self.index)
            distinct("In a conflict, the section", (pair.a, pair.b))
        for room in self.rooms:
            known(room.code, "pattern", room.unavailable, self.slot_index)
        for pin in self.pins:
            known("A pin", "section", [pin.exam], self.index)
            known(f"The pin on {pin.exam}", "pattern", [pin.period], self.slot_index)

    def pattern(self, code: str) -> Pattern:
        return self.slots[self.slot_index[code]]

    def overlap(self, slot: str, other: str) -> bool:
        return self.pattern(slot).overlaps(self.pattern(other))

    def is_closed(self, room: str, pattern: Pattern) -> bool:
        """A room is closed at the times of the patterns that are listed for it."""
        closed = self.rooms[self.room_index[room]].unavailable
        return any(pattern.overlaps(self.pattern(each)) for each in closed)

    @cached_property
    def links(self) -> dict[tuple[int, int], tuple[str, int]]:
        """Each linked pair's severity and students. A listed pair overrides a derived one."""
        found = self._derived()
        for pair in self.pairs:
            a, b = sorted((self.index[pair.a], self.index[pair.b]))
            found[a, b] = pair.severity, pair.students
        taught = defaultdict(list)
        for at, each in enumerate(self.events):
            taught[each.instructor].extend([at] if each.instructor else [])
        for both in (both for own in taught.values() for both in combinations(own, 2)):
            found[both] = "heavy", found.get(both, ("", 0))[1] + self.weights.instructor_students
        return found

    def _derived(self) -> dict[tuple[int, int], tuple[str, int]]:
        """A course's students are spread evenly over its sections."""
        meant = defaultdict(list)
        for at, each in enumerate(self.events):
            meant[each.course].append(at)
        meant |= {each.code: [at] for at, each in enumerate(self.events)}
        together = Counter(pair for _, own in self.past for pair in combinations(sorted(own), 2))
        shared: dict[tuple[int, int], float] = defaultdict(float)
        for (first, second), students in together.items():
            pairs = list(product(meant.get(first, ()), meant.get(second, ())))
            for a, b in pairs:
                shared[min(a, b), max(a, b)] += students / len(pairs) * (a != b)
        steps = self.weights.medium_from, self.weights.heavy_from
        return {
            pair: ("heavy" if many >= steps[1] else SEVERITIES[many >= steps[0]], many)
            for pair, share in shared.items()
            if (many := int(share + 0.5))
        }
