"""A problem of weekly classes, as plain records that refer to each other by code."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, pairwise

from solver.classes.cohorts import ATTENDANCES, Cohort, cohorts_of
from solver.core.errors import ProblemError
from solver.core.placements import Indexed, Pin, Room, check_weights, distinct, known
from solver.core.soft_rules import SoftRule
from solver.teaching import WEEKDAYS, Meeting, Weeks

MOST_IN_A_DAY = 62  # slots, so that a day is one machine word

LAST_SLOT = SoftRule("last_slot", label="a class in a day's last slot", noun="last-slot class")
THREE_IN_A_ROW = SoftRule("three_in_a_row", label="more than two classes in a row", noun="long run")
SINGLE_CLASS = SoftRule("single_class", label="a day with a single class", noun="single-class day")
SOFT_RULES = (LAST_SLOT, THREE_IN_A_ROW, SINGLE_CLASS)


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
    """One meeting in the week. `seats` is needed only where its students are not listed.

    `attendance` is "all" if its cohorts attend it whole, "one" if it is one of its course's
    alternatives, and blank if the plan does not say.
    """

    code: str
    students: tuple[str, ...] = ()
    title: str = ""
    course: str = ""
    cohorts: tuple[str, ...] = ()
    teachers: tuple[str, ...] = ()
    seats: int = 0
    features: tuple[str, ...] = ()
    attendance: str = ""

    @property
    def size(self) -> int:
        return max(self.seats, len(self.students))


@dataclass(frozen=True, slots=True)
class Teacher:
    """`forbidden` has the slots in which the teacher cannot come."""

    code: str
    forbidden: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Weights:
    """What each soft rule costs for each student. A cohort, or a part of one, counts as one."""

    last_slot: int = 1
    three_in_a_row: int = 1
    single_class: int = 1

    def __post_init__(self) -> None:
        check_weights(self)


@dataclass(frozen=True)
class ClassProblem(Indexed):
    """Classes that each need a slot and a room. Slots are kept in time order."""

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
        distinct("The class", (event.code for event in self.events))
        distinct("The slot", (slot.code for slot in self.slots))
        distinct("The room", (room.code for room in self.rooms))
        self._check_slots()
        self._check_references()

    def _check_slots(self) -> None:
        for earlier, later in pairwise(self.slots):
            (_, end), (start, _) = earlier.meeting.span, later.meeting.span
            if earlier.meeting.day == later.meeting.day and start < end:
                raise ProblemError(f"The slot {later.code} starts before {earlier.code} ends.")
        if max(hour for _, hour in self.day_and_hour) >= MOST_IN_A_DAY:
            raise ProblemError(f"A day has at most {MOST_IN_A_DAY} slots.")

    def _check_references(self) -> None:
        for event in self.events:
            distinct(f"In {event.code}, the student", event.students)
            distinct(f"In {event.code}, the teacher", event.teachers)
            distinct(f"In {event.code}, the cohort", event.cohorts)
            if event.attendance not in ("", *ATTENDANCES):
                raise ProblemError(
                    f"The attendance of {event.code} is {event.attendance}: use all or one."
                )
        for teacher in self.teachers:
            known(teacher.code, "slot", teacher.forbidden, self.slot_index)
        for room in self.rooms:
            known(room.code, "slot", room.unavailable, self.slot_index)
        for pin in self.pins:
            known("A pin", "class", [pin.event], self.index)
            known(f"The pin on {pin.event}", "slot", [pin.slot], self.slot_index)

    def overlap(self, slot: str, other: str) -> bool:
        return slot == other

    @cached_property
    def day_and_hour(self) -> list[tuple[int, int]]:
        """Each slot's weekday, and its position in that day."""
        days = [slot.meeting.day for slot in self.slots]
        return [(day, at - days.index(day)) for at, day in enumerate(days)]

    @cached_property
    def suitable_rooms(self) -> list[frozenset[int]]:
        """The positions of the rooms that suit each class. Those with equal needs share a set."""
        known: dict[tuple[int, tuple[str, ...]], frozenset[int]] = {}
        for event in self.events:
            if (event.size, event.features) not in known:
                suitable = (at for at, room in enumerate(self.rooms) if not lacks(room, event))
                known[event.size, event.features] = frozenset(suitable)
        return [known[event.size, event.features] for event in self.events]

    @cached_property
    def cohorts(self) -> list[Cohort]:
        return cohorts_of(self.events)

    @cached_property
    def headcounts(self) -> dict[str, int]:
        """How many students each cohort, and each part of one, stands for."""
        counts: dict[str, int] = {}
        for cohort in self.cohorts:
            counts |= {part.name: part.students for part in cohort.parts}
            counts[cohort.name] = sum(part.students for part in cohort.parts)
        return counts

    @cached_property
    def student_classes(self) -> list[tuple[str, list[int]]]:
        """Each student and their classes. A cohort's parts stand for those who are not listed."""
        parts_attending = defaultdict(list)
        for cohort in self.cohorts:
            for part in cohort.parts:
                for at in part.classes:
                    parts_attending[at].append(part.name)
        attended = defaultdict(list)  # by role as well, since a cohort may have a student's code
        for at, event in enumerate(self.events):
            for student in event.students:
                attended["student", student].append(at)
            if not event.students:
                for name in parts_attending[at]:
                    attended["cohort", name].append(at)
        return [(person, classes) for (_, person), classes in attended.items()]

    @cached_property
    def shared_people(self) -> dict[tuple[int, int], list[str]]:
        """The students, teachers and cohorts that keep each pair of classes apart."""
        attended = defaultdict(list)
        for at, event in enumerate(self.events):
            for student in event.students:
                attended["student", student].append(at)
            for teacher in event.teachers:
                attended["teacher", teacher].append(at)
            for cohort in event.cohorts:
                attended["cohort", cohort].append(at)
        apart = {cohort.name: cohort.pairs_apart() for cohort in self.cohorts}
        shared = defaultdict(list)
        for (role, person), classes in attended.items():
            for pair in combinations(classes, 2):
                # A cohort splits up for classes that are not obligatory, so those may coincide.
                if role == "cohort" and pair not in apart[person]:
                    continue
                shared[pair].append(person)
        return dict(shared)

    @cached_property
    def absent_teachers(self) -> dict[tuple[int, str], list[str]]:
        """The teachers who cannot come, for each class and slot where there are any."""
        forbidden = {teacher.code: set(teacher.forbidden) for teacher in self.teachers}
        absent = defaultdict(list)
        for at, event in enumerate(self.events):
            for teacher in event.teachers:
                for slot in forbidden.get(teacher, ()):
                    absent[at, slot].append(teacher)
        return dict(absent)


def lacks(room: Room, event: Class) -> list[str]:
    """List what the class needs and the room does not have."""
    missing = []
    if event.size > room.seats:
        missing.append(f"{event.size - room.seats:,} of the seats")
    missing.extend(feature for feature in event.features if feature not in room.features)
    return missing
