"""An exam problem and its timetable, as plain records that refer to each other by code."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from fractions import Fraction
from functools import cached_property

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT, Indexed, Pin, Room, distinct, known
from solver.exams.choosing import Candidate
from solver.exams.rules import Rule, days_in, rule_type
from solver.exams.times import Calendar
from solver.exams.weights import Weights

DEFAULT_MINUTES = 120
DEFAULT_MOST_ROOMS = 4
MOST_ROOMS = 30
MOST_EXTRA = 300  # per cent
SPACED, NO_ROOM = "spaced", "none"
COHORT = "cohort "  # begins the name of a cohort among the students
SEATINGS = ("", SPACED, NO_ROOM)
FIRST_HALF, SECOND_HALF = " (first half)", " (second half)"  # after the name of a cohort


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
    seating: str = ""  # one of SEATINGS
    most_rooms: int = 0  # in place of the problem's, unless it is 0
    cohorts: tuple[str, ...] = ()  # exams of one cohort share the students who are not listed
    tags: tuple[str, ...] = ()  # by which rules may choose it
    sitting_of: str = ""  # if it is one of two sittings of an exam, the code of the first

    @property
    def sitting(self) -> int:
        """Which of two sittings it is, or 0 for an exam that is held once."""
        if not self.sitting_of:
            return 0
        return 1 if self.sitting_of == self.code else 2

    @property
    def needs_room(self) -> bool:
        return self.seating != NO_ROOM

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
    """Periods in which a student, or a member of staff, cannot attend.

    With `only`, they can attend in no others. Several such lists of one person add up. A cohort
    goes by its name in `ExamProblem.cohorts`.
    """

    person: str
    periods: tuple[str, ...]
    staff: bool = False
    only: bool = False
    # How the periods were chosen, so that they can be chosen again. The solver reads neither.
    when: str = ""  # words, such as "mornings"
    listed: tuple[str, ...] = ()  # those that were named beside the words


@dataclass(frozen=True, slots=True)
class Journey:
    """How long it takes to get between two buildings or campuses, either way."""

    origin: str
    destination: str
    minutes: int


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
    most_rooms: int = DEFAULT_MOST_ROOMS
    absences: tuple[Absence, ...] = ()
    arrangements: tuple[Arrangement, ...] = ()
    share_rooms: bool = True  # otherwise each exam has its rooms to itself
    turnaround: int = 0  # minutes for which a room must be empty before a sitting starts in it
    least_break: int = 0  # minutes between the end of a student's exam and the start of the next
    journeys: tuple[Journey, ...] = ()
    walking_speed: int = 67  # metres a minute, between rooms that no journey is given for
    far_minutes: int = 10  # rooms are far apart if the way between them takes longer
    time_to_travel: bool = False  # everybody must be able to reach their next exam in time
    split_by_surname: bool = False  # otherwise a split exam's rooms take ranges of student code
    # The departments of the codes that were merged into an exam, where they are not its own.
    # They only help to choose the exams of rules, and so do not make one problem unlike another.
    other_departments: dict[str, tuple[str, ...]] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        in_order = tuple(sorted(self.periods, key=lambda period: (period.start, period.minutes)))
        object.__setattr__(self, "periods", in_order)
        if not self.exams or not self.periods:
            raise ProblemError("A timetable needs at least one exam and one period.")
        if self.rooms and self.seat_limit is not None:
            raise ProblemError("A plan has either rooms or a seat limit per period, not both.")
        if not 1 <= self.most_rooms <= MOST_ROOMS:
            raise ProblemError(f"An exam may use 1 to {MOST_ROOMS} rooms, not {self.most_rooms}.")
        if self.walking_speed < 1:
            raise ProblemError("The walking speed must be at least 1 metre a minute.")
        if min(self.turnaround, self.least_break, self.far_minutes) < 0:
            raise ProblemError("A turnaround, a least break or a far journey cannot be negative.")
        if self.rooms and all(room.purpose for room in self.rooms):
            raise ProblemError("Every room is kept for special arrangements. Add the others.")
        self._check_seating()
        self._check_references()
        self._check_rules()

    @property
    def events(self) -> tuple[Exam, ...]:
        return self.exams

    @property
    def slots(self) -> tuple[Period, ...]:
        return self.periods

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar([(period.start, period.minutes) for period in self.periods])

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The exams, as a rule's choice sees them."""
        return [
            Candidate(
                code=exam.code,
                title=exam.title,
                codes=(exam.code, *exam.also_listed),
                departments=self.departments_of(exam),
                tags=exam.tags,
                size=exam.size,
            )
            for exam in self.exams
        ]

    def departments_of(self, exam: Exam) -> tuple[str, ...]:
        """Return the departments of all the exam's codes."""
        others = self.other_departments.get(exam.code, ())
        return (exam.department, *others) if exam.department else others

    def most_rooms_for(self, exam: Exam) -> int:
        """Return how many rooms the exam may use."""
        if not exam.needs_room:
            return 0
        return exam.most_rooms or self.most_rooms

    @cached_property
    def sittings(self) -> dict[str, list[int]]:
        """Each student's exams, by position."""
        return _by_person(exam.students for exam in self.exams)

    @cached_property
    def attendances(self) -> dict[str, list[int]]:
        """Each member of staff's exams, by position."""
        return _by_person(exam.staff for exam in self.exams)

    @cached_property
    def _whole_cohorts(self) -> dict[str, list[int]]:
        return _by_person(
            [COHORT + code for code in dict.fromkeys(exam.cohorts)] for exam in self.exams
        )

    @cached_property
    def cohorts(self) -> dict[str, list[int]]:
        """Each cohort's exams, by position, under a name such as "cohort Law 1".

        One that has an exam in two sittings counts as two halves, and each goes to one of them.
        """
        found = {}
        for name, exams in self._whole_cohorts.items():
            if any(self.exams[exam].sitting for exam in exams):
                found[name + FIRST_HALF] = [at for at in exams if self.exams[at].sitting != 2]
                found[name + SECOND_HALF] = [at for at in exams if self.exams[at].sitting != 1]
            else:
                found[name] = exams
        return found

    @cached_property
    def heads(self) -> dict[str, int]:
        """How many students each cohort has: as many as its smallest exam has unlisted."""
        papers = [exam.sitting_of or exam.code for exam in self.exams]
        unlisted: Counter[str] = Counter()
        for paper, exam in zip(papers, self.exams, strict=True):
            unlisted[paper] += exam.size - len(exam.students)
        heads = {}
        for name, exams in self._whole_cohorts.items():
            students = max(min(unlisted[papers[exam]] for exam in exams), 1)
            if name in self.cohorts:
                heads[name] = students
            else:
                heads[name + FIRST_HALF] = (students + 1) // 2
                heads[name + SECOND_HALF] = max(students // 2, 1)
        return heads

    def headcount(self, people: Collection[str]) -> int:
        """Return how many students these students and cohorts are."""
        if not self.heads:
            return len(people)
        return sum(self.heads.get(name, 1) for name in people)

    @cached_property
    def diaries(self) -> dict[str, list[int]]:
        """The exams of each student and each cohort, by position."""
        return self.sittings | self.cohorts if self.cohorts else self.sittings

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
        away: dict[tuple[bool, str], set[int]] = defaultdict(set)
        only: dict[tuple[bool, str], set[int]] = defaultdict(set)
        for each in self.absences:
            listed = only if each.only else away
            listed[each.staff, each.person].update(self.slot_index[code] for code in each.periods)

        everywhen = frozenset(range(len(self.periods)))
        students = self.sittings | self._whole_cohorts  # an absence holds for both halves of one
        missing: dict[int, list[list[str]]] = defaultdict(lambda: [[] for _ in self.periods])
        for is_staff, person in dict.fromkeys([*away, *only]):
            closed = everywhen - only.get((is_staff, person), everywhen)
            absent_in = away.get((is_staff, person), set())
            exams_of = self.attendances if is_staff else students
            for exam in exams_of.get(person, ()):
                by_period = missing[exam]
                barred = self.calendar.running_into(absent_in, self.exams[exam].minutes)
                for period in closed | barred:
                    by_period[period].append(person)
        return {
            (exam, period.code): people
            for exam, by_period in missing.items()
            for period, people in zip(self.periods, by_period, strict=True)
            if people
        }

    @property
    def divisor(self) -> int:
        """What the total cost is divided by."""
        return max(self.headcount(self.diaries), 1) if self.weights.per_student else 1

    def _check_seating(self) -> None:
        for exam in self.exams:
            if exam.seating not in SEATINGS:
                raise ProblemError(
                    f"The seating of {exam.code} is {exam.seating}: use {SPACED} or {NO_ROOM}."
                )
            if not 0 <= exam.most_rooms <= MOST_ROOMS:
                raise ProblemError(
                    f"{exam.code} may use 1 to {MOST_ROOMS} rooms, not {exam.most_rooms}."
                )
        for room in self.rooms:
            if not 0 <= room.spaced_seats <= room.seats:
                raise ProblemError(
                    f"{room.code} has {room.seats:,} seats, so it cannot have "
                    f"{room.spaced_seats:,} spaced seats."
                )

    def _check_references(self) -> None:
        exams = distinct("The exam", (exam.code for exam in self.exams))
        periods = distinct("The period", (period.code for period in self.periods))
        rooms = distinct("The room", (room.code for room in self.rooms))
        distinct("The pinned exam", (pin.event for pin in self.pins))
        for exam in self.exams:
            if exam.sitting:
                known(f"The sitting {exam.code}", "exam", [exam.sitting_of], exams)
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
            if rule_type(rule.kind).takes_days:
                days_in(rule.values)
            if rule.weight is not None and not 0 <= rule.weight <= MOST_WEIGHT:
                raise ProblemError(f"{owner} weighs {rule.weight}: use 0 to {MOST_WEIGHT:,}.")


def _by_person(lists: Iterable[Iterable[str]]) -> dict[str, list[int]]:
    """Turn each exam's list of people into each person's list of exams, by position."""
    found = defaultdict(list)
    for exam, people in enumerate(lists):
        for person in people:
            found[person].append(exam)
    return dict(found)
