"""A problem of weekly classes, as plain records that refer to each other by code."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, pairwise

from solver.core.errors import ProblemError
from solver.core.placements import Indexed, Pin, Room, check_weights, distinct, known
from solver.teaching import WEEKDAYS, Meeting, Weeks

MOST_IN_A_DAY = 62  # slots, so that a day is one machine word


@dataclass(frozen=True, slots=True)
class Slot:
    code: str
    meeting: Meeting

    @property
    def meetings(self) -> tuple[Meeting, ...]:
        return (self.meeting,)

    @property
    def label(self) -> str:
        return f"{WEEKDAYS[self.meeting.day]} {self.meeting.start:%H:%M}"


@dataclass(frozen=True, slots=True)
class Class:
    """`seats` is needed only where its students are not known one by one."""

    code: str
    students: tuple[str, ...] = ()
    title: str = ""
    course: str = ""
    cohort: str = ""
    teachers: tuple[str, ...] = ()
    seats: int = 0
    features: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        return max(self.seats, len(self.students))


@dataclass(frozen=True, slots=True)
class Teacher:
    code: str
    forbidden: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Weights:
    """Each is paid for each student. A cohort counts as one."""

    last_slot: int = 1
    three_in_a_row: int = 1
    single_class: int = 1

    def __post_init__(self) -> None:
        check_weights(self)


@dataclass(frozen=True)
class ClassProblem(Indexed):
    """Slots are kept in time order."""

    events: tuple[Class, ...]
    slots: tuple[Slot, ...]
    rooms: tuple[Room, ...]
    teachers: tuple[Teacher, ...] = ()
    pins: tuple[Pin, ...] = ()
    weights: Weights = field(default_factory=Weights)
    term: tuple[Weeks, ...] = ()

    def __post_init__(self) -> None:
        in_order = sorted(self.slots, key=lambda slot: (slot.meeting.day, slot.meeting.start))
        object.__setattr__(self, "slots", tuple(in_order))
        if not (self.events and self.slots and self.rooms):
            raise ProblemError("A timetable needs at least one class, one slot and one room.")
        for what, records in (("class", self.events), ("slot", self.slots), ("room", self.rooms)):
            distinct(f"The {what}", (each.code for each in records))
        for a, b in pairwise(in_order):
            if a.meeting.day == b.meeting.day and b.meeting.span[0] < a.meeting.span[1]:
                raise ProblemError(f"The slot {b.code} starts before {a.code} ends.")
        if max(hour for _, hour in self.grid) >= MOST_IN_A_DAY:
            raise ProblemError(f"A day has at most {MOST_IN_A_DAY} slots.")
        for each in self.events:
            distinct(f"In {each.code}, the student", each.students)
            distinct(f"In {each.code}, the teacher", each.teachers)
        for teacher in self.teachers:
            known(teacher.code, "slot", teacher.forbidden, self.slot_index)
        for room in self.rooms:
            known(room.code, "slot", room.unavailable, self.slot_index)
        for pin in self.pins:
            known("A pin", "class", [pin.exam], self.index)
            known(f"The pin on {pin.exam}", "slot", [pin.period], self.slot_index)

    def overlap(self, slot: str, other: str) -> bool:
        return slot == other

    @cached_property
    def grid(self) -> list[tuple[int, int]]:
        """Each slot's weekday, and its position in that day."""
        days = [slot.meeting.day for slot in self.slots]
        return [(day, at - days.index(day)) for at, day in enumerate(days)]

    @cached_property
    def obligatory(self) -> set[int]:
        """A cohort's classes that are the only one of their course, and so are attended by all."""
        offered = Counter((each.cohort, each.course) for each in self.events)
        return {
            at
            for at, each in enumerate(self.events)
            if each.cohort and (not each.course or offered[each.cohort, each.course] == 1)
        }

    @cached_property
    def weeks(self) -> list[tuple[str, list[int]]]:
        """Each student's classes. A cohort stands for its students in its obligatory classes."""
        found = defaultdict(list)
        for at, each in enumerate(self.events):
            for student in each.students:
                found["student", student].append(at)
            if at in self.obligatory and not each.students:
                found["cohort", each.cohort].append(at)
        return [(person, own) for (_, person), own in found.items()]

    @cached_property
    def apart(self) -> dict[tuple[int, int], list[str]]:
        """The students, teachers and cohort that keep each pair of classes apart."""
        groups = defaultdict(list)
        for at, each in enumerate(self.events):
            for role, people in (("student", each.students), ("teacher", each.teachers)):
                for person in people:
                    groups[role, person].append(at)
            groups["cohort", each.cohort].extend([at] if each.cohort else [])
        found = defaultdict(list)
        for (role, person), own in groups.items():
            for pair in combinations(own, 2):
                if role != "cohort" or not self.obligatory.isdisjoint(pair):
                    found[pair].append(person)
        return dict(found)

    @cached_property
    def forbidden(self) -> dict[tuple[int, str], list[str]]:
        """The teachers who cannot come, for each class and slot where there are any."""
        away = {teacher.code: set(teacher.forbidden) for teacher in self.teachers}
        found = defaultdict(list)
        for at, each in enumerate(self.events):
            for teacher in each.teachers:
                for slot in away.get(teacher, ()):
                    found[at, slot].append(teacher)
        return dict(found)


def lacks(room: Room, event: Class) -> list[str]:
    """What makes the room unsuitable."""
    short = [f"{event.size - room.seats:,} of the seats"] if event.size > room.seats else []
    return short + [need for need in event.features if need not in room.features]
