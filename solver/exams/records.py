"""An exam problem and its timetable, as plain records that refer to each other by code."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from datetime import datetime, timedelta
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT, Indexed, Pin, Room, distinct, known
from solver.exams.rules import Rule, rule_type

DEFAULT_MINUTES = 120
MOST_ROOMS = 4
MOST_EXTRA = 300  # per cent


@dataclass(frozen=True, slots=True)
class Exam:
    """One paper, and the codes of the students who sit it."""

    code: str
    students: tuple[str, ...] = ()
    minutes: int = DEFAULT_MINUTES
    title: str = ""
    department: str = ""
    features: tuple[str, ...] = ()  # that each of its rooms must have
    staff: tuple[str, ...] = ()  # who must attend, and so cannot be at another exam
    also_listed: tuple[str, ...] = ()  # other codes of this exam, for display
    seats: int = 0  # a head count, for an exam whose students are not all listed

    @property
    def size(self) -> int:
        """How many sit it, and so how many seats it needs."""
        return max(self.seats, len(self.students))


@dataclass(frozen=True, slots=True)
class Period:
    """A time at which exams can be held. `start` is wall-clock time, with no time zone."""

    code: str
    start: datetime
    minutes: int
    penalty: int = 0

    @property
    def end(self) -> datetime:
        return self.start + timedelta(minutes=self.minutes)

    @property
    def label(self) -> str:
        return f"{self.start:%a} {self.start.day} {self.start:%b %Y, %H:%M}"


@dataclass(frozen=True, slots=True)
class Absence:
    """Periods in which a student, or a member of staff, cannot attend."""

    person: str
    periods: tuple[str, ...]
    staff: bool = False


@dataclass(frozen=True, slots=True)
class Arrangement:
    """A student's extra time, in per cent or in minutes an hour, and any one of SIDE_ROOMS."""

    student: str
    percent: int = 0
    per_hour: int = 0
    room: str = ""

    def length(self, minutes: int) -> int:
        """Return how long the student has for an exam of this length, rounded up."""
        share = Fraction(self.percent, 100) + Fraction(self.per_hour, 60)
        return minutes + math.ceil(minutes * share)


@dataclass(frozen=True, slots=True)
class Weights:
    """What each unmet wish costs. A weight of 0 switches the wish off."""

    # For each student with a pair of exams ...
    back_to_back: int = 1000  # in adjacent periods of one day
    same_day: int = 40  # on one day, with a period between
    overnight: int = 20  # in a day's last period and the next day's first
    proximity: int = 1  # 1 to 5 periods apart, times 16, 8, 4, 2 or 1
    spread: int = 0  # at most `spread_periods` apart
    spread_periods: int = 5
    # For each time that a student has this many exams in these hours, first start to last end.
    overload: int = 1500
    overload_exams: int = 3
    overload_hours: int = 24
    # For each of the `large_exams` largest exams that is in the last `late_periods` periods.
    large_late: int = 50
    large_exams: int = 20
    late_periods: int = 5
    # Times the penalty of the period, or of each room, that an exam uses.
    period_penalty: int = 1
    room_penalty: int = 1
    mixed_lengths: int = 10  # for each length in a room beyond the first
    split: int = 100  # for each room of an exam beyond the first
    per_student: bool = False  # divide the total by the number of students

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            value = getattr(self, name)
            least = 2 if name == "overload_exams" else 0
            if not least <= value <= MOST_WEIGHT:
                raise ProblemError(f"{name} is {value}: use {least} to {MOST_WEIGHT:,}.")


NO_WISHES = Weights(
    back_to_back=0,
    same_day=0,
    overnight=0,
    proximity=0,
    overload=0,
    large_late=0,
    period_penalty=0,
    room_penalty=0,
    mixed_lengths=0,
    split=0,
)


@dataclass(frozen=True)
class ExamProblem(Indexed):
    """All that an exam timetable is made from.

    Periods are kept in time order. `seat_limit` applies to a plan without rooms.
    """

    exams: tuple[Exam, ...]
    periods: tuple[Period, ...]
    rooms: tuple[Room, ...] = ()
    rules: tuple[Rule, ...] = ()
    pins: tuple[Pin, ...] = ()
    weights: Weights = field(default_factory=Weights)
    seat_limit: int | None = None
    most_rooms: int = MOST_ROOMS
    absences: tuple[Absence, ...] = ()
    arrangements: tuple[Arrangement, ...] = ()

    def __post_init__(self) -> None:
        in_order = tuple(sorted(self.periods, key=lambda period: period.start))
        object.__setattr__(self, "periods", in_order)
        if not self.exams or not self.periods:
            raise ProblemError("A timetable needs at least one exam and one period.")
        if self.rooms and self.seat_limit is not None:
            raise ProblemError("A plan has either rooms or a seat limit per period, not both.")
        if not 1 <= self.most_rooms <= MOST_ROOMS:
            raise ProblemError(f"An exam may use 1 to {MOST_ROOMS} rooms, not {self.most_rooms}.")
        if self.rooms and all(room.purpose for room in self.rooms):
            raise ProblemError("Every room is kept for special arrangements. Add the others.")
        self._check_references()
        self._check_rules()

    @property
    def events(self) -> tuple[Exam, ...]:
        return self.exams

    @property
    def slots(self) -> tuple[Period, ...]:
        return self.periods

    @cached_property
    def sittings(self) -> dict[str, list[int]]:
        """Each student's exams, by position."""
        return _by_person(exam.students for exam in self.exams)

    @cached_property
    def attendances(self) -> dict[str, list[int]]:
        """Each member of staff's exams, by position."""
        return _by_person(exam.staff for exam in self.exams)

    @cached_property
    def shared(self) -> dict[tuple[int, int], tuple[str, ...]]:
        """The students of each pair of exams that has any in common, lower position first."""
        found = defaultdict(list)
        for student, exams in self.sittings.items():
            for pair in combinations(exams, 2):
                found[pair].append(student)
        return {pair: tuple(students) for pair, students in found.items()}

    @cached_property
    def ties(self) -> dict[int, list[int]]:
        """The exams that hard rules hold in step with each, by position, where there are any."""
        groups: dict[int, set[int]] = {}
        for rule in self.rules:
            if rule.hard and rule_type(rule.kind).shares_day:
                members = {self.index[code] for code in rule.exams}
                members = members.union(*(groups.get(each, ()) for each in members))
                groups |= dict.fromkeys(members, members)
        return {exam: sorted(members - {exam}) for exam, members in groups.items()}

    @cached_property
    def large(self) -> list[int]:
        """The exams that should be early, by position. Ties go to the exam listed first."""
        by_size = sorted(range(len(self.exams)), key=lambda at: -self.exams[at].size)
        return by_size[: self.weights.large_exams]

    @cached_property
    def absent(self) -> dict[tuple[int, str], list[str]]:
        """Who cannot come, for each exam's position and period where there is anybody."""
        found = defaultdict(list)
        away = [(each.staff, each.person, at) for each in self.absences for at in each.periods]
        for is_staff, person, period in dict.fromkeys(away):  # absences may repeat each other
            exams_of = self.attendances if is_staff else self.sittings
            for exam in exams_of.get(person, ()):
                found[exam, period].append(person)
        return dict(found)

    @property
    def divisor(self) -> int:
        """What the total cost is divided by."""
        return max(len(self.sittings), 1) if self.weights.per_student else 1

    def _check_references(self) -> None:
        exams = distinct("The exam", (exam.code for exam in self.exams))
        periods = distinct("The period", (period.code for period in self.periods))
        rooms = distinct("The room", (room.code for room in self.rooms))
        distinct("The pinned exam", (pin.event for pin in self.pins))
        for exam in self.exams:
            distinct(f"In {exam.code}, the student", exam.students)
            distinct(f"In {exam.code}, the member of staff", exam.staff)
        distinct("In the arrangements, the student", (each.student for each in self.arrangements))
        for absence in self.absences:
            known(f"The absence of {absence.person}", "period", absence.periods, periods)
        for room in self.rooms:
            known(f"Room {room.code}", "period", room.unavailable, periods)
        for pin in self.pins:
            known("A pin", "exam", [pin.event], exams)
            known(f"The pin on {pin.event}", "period", [pin.slot], periods)
            known(f"The pin on {pin.event}", "room", pin.rooms, rooms)

    def _check_rules(self) -> None:
        exams = {exam.code for exam in self.exams}
        periods = {period.code for period in self.periods}
        rooms = {room.code for room in self.rooms}
        for rule in self.rules:
            values_refer_to = rule_type(rule.kind).values_refer_to
            owner = f"A {rule.kind} rule"
            known(owner, "exam", rule.exams, exams)
            distinct(f"In a {rule.kind} rule, the exam", rule.exams)
            if values_refer_to == "periods":
                known(owner, "period", rule.values, periods)
            if values_refer_to == "rooms":
                known(owner, "room", rule.values, rooms)
            if rule.weight is not None and not 0 <= rule.weight <= MOST_WEIGHT:
                raise ProblemError(f"{owner} weighs {rule.weight}: use 0 to {MOST_WEIGHT:,}.")


def overlapping(periods: Iterable[Period]) -> list[tuple[Period, Period]]:
    """Return the neighbouring periods that overlap in clock time.

    The engine takes different periods to be free of each other, so whatever takes periods from a
    user refuses these by name.
    """
    in_order = sorted(periods, key=lambda period: period.start)
    return [(first, second) for first, second in pairwise(in_order) if second.start < first.end]


def _by_person(lists: Iterable[Iterable[str]]) -> dict[str, list[int]]:
    """Turn each exam's list of people into each person's list of exams, by position."""
    found = defaultdict(list)
    for exam, people in enumerate(lists):
        for person in people:
            found[person].append(exam)
    return dict(found)
