"""A timetable laid out for the checks to read."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.core.words import titled
from solver.exams.naming import named, time_of
from solver.exams.records import ExamProblem
from solver.exams.rules import Position

PROXIMITY = {1: 16, 2: 8, 3: 4, 4: 2, 5: 1}  # by how many periods apart two exams are

Diaries = dict[str, list[int]]  # each person's exams
Occupants = dict[tuple[int, str], dict[int, int]]  # each exam's students, by period and room
Pairs = dict[tuple[int, int], list[str]]  # the people of each two exams, the earlier first


@dataclass(frozen=True, kw_only=True)
class Scope:
    """The exams, rooms and people that are to be judged. Rules and pins always are."""

    exams: set[int]
    rooms: set[str]
    students: Diaries
    staff: Diaries

    @classmethod
    def around(cls, problem: ExamProblem, codes: Iterable[str], *timetables: Timetable) -> "Scope":
        """Return these exams, their people, and the rooms that they have in any timetable."""
        exams = {problem.index[code] for code in codes}
        rooms: set[str] = set()
        students, staff = set(problem.cohorts), set[str]()
        for at in exams:
            exam = problem.exams[at]
            students.update(exam.students)
            staff.update(exam.staff)
            for timetable in timetables:
                if exam.code in timetable:
                    rooms.update(room for room, _ in timetable[exam.code].seats)
        return cls(
            exams=exams,
            rooms=rooms,
            students=_diaries_of(students, problem.diaries),
            staff=_diaries_of(staff, problem.attendances),
        )


def _diaries_of(people: set[str], diaries: Diaries) -> Diaries:
    """Keep everybody's order, on which that of the violations depends."""
    return {person: diaries[person] for person in filter(people.__contains__, diaries)}


class Sheet:
    """Exams and periods go by their positions in the problem. Unplaced exams are left out.

    With a `scope`, the checks judge only that part, though they may read the whole.
    """

    def __init__(
        self, problem: ExamProblem, timetable: Timetable, scope: Scope | None = None
    ) -> None:
        self.problem = problem
        self.scope = scope
        self.exams = problem.exams
        self.periods = problem.periods
        self.rooms = {room.code: room for room in problem.rooms}
        self.calendar = problem.calendar
        self._times: dict[int, str] = {}
        self.period_of: dict[int, int] = {}
        self.seats_of: dict[int, dict[str, int]] = {}  # each exam's seats, by room
        self.occupants: Occupants = defaultdict(dict)

        for code, placement in timetable.items():
            if code not in problem.index:
                raise ProblemError(f"The timetable has the exam {code}, which does not exist.")
            if placement.slot not in problem.slot_index:
                raise ProblemError(f"{code} is in {placement.slot}, which is not a period.")
            exam, period = problem.index[code], problem.slot_index[placement.slot]
            self.period_of[exam] = period
            self.seats_of[exam] = dict(placement.seats)
            for room, seats in self.seats_of[exam].items():
                if room not in self.rooms:
                    raise ProblemError(f"{code} is in {room}, which is not a room.")
                self.occupants[period, room][exam] = seats

    @cached_property
    def judged(self) -> dict[int, int]:
        """The period of each placed exam that is to be judged."""
        if self.scope is None:
            return self.period_of
        return {exam: at for exam, at in self.period_of.items() if exam in self.scope.exams}

    @cached_property
    def judged_rooms(self) -> Occupants:
        """The occupants of the rooms that are to be judged."""
        if self.scope is None:
            return self.occupants
        return {key: held for key, held in self.occupants.items() if key[1] in self.scope.rooms}

    @property
    def student_diaries(self) -> Diaries:
        return self.scope.students if self.scope else self.problem.diaries

    @property
    def staff_diaries(self) -> Diaries:
        return self.scope.staff if self.scope else self.problem.attendances

    @cached_property
    def student_pairs(self) -> Pairs:
        return self._close_pairs(self.student_diaries)

    @cached_property
    def staff_pairs(self) -> Pairs:
        return self._close_pairs(self.staff_diaries)

    def _close_pairs(self, diaries: Diaries) -> Pairs:
        """Return the people of each two placed exams that are close enough in time to matter."""
        reach, found = self._reach, defaultdict(list)
        periods = [self.period_of.get(exam) for exam in range(len(self.exams))]
        for person, exams in diaries.items():
            for a, b in combinations(exams, 2):
                first, second = periods[a], periods[b]
                if first is not None and second is not None and -reach <= second - first <= reach:
                    found[(a, b) if first <= second else (b, a)].append(person)
        return found

    @cached_property
    def _reach(self) -> int:
        """How many periods further on an exam can be, and still bear on another of one person's."""
        problem, calendar = self.problem, self.calendar
        if problem.time_to_travel:  # a journey may be of any length
            return len(self.periods)
        steps = max(len(PROXIMITY), problem.weights.spread_periods if problem.weights.spread else 0)
        reach = 0
        for earlier, begin in enumerate(calendar.begins):
            free_from = begin + calendar.lengths[earlier] + problem.least_break
            for later in range(earlier + reach + 1, len(self.periods)):
                if (
                    calendar.begins[later] < free_from
                    or calendar.days[later] == calendar.days[earlier]
                    or calendar.steps[earlier][later] <= steps
                ):
                    reach = later - earlier
        return reach

    def codes(self, *exams: int) -> tuple[str, ...]:
        return tuple(self.exams[exam].code for exam in exams)

    def name(self, exam: int) -> str:
        return titled(self.exams[exam])

    def names(self, *exams: int) -> str:
        """Return the first few of these exams in words."""
        return named(self.problem, exams)

    def time(self, period: int) -> str:
        """Return words such as "Mon 11 Jan at 09:00"."""
        if period not in self._times:
            self._times[period] = time_of(self.periods[period])
        return self._times[period]

    def students(self, *exams: int) -> tuple[str, ...]:
        """Return everybody who sits any of these exams, once each."""
        return tuple(dict.fromkeys(who for exam in exams for who in self.exams[exam].students))

    def position(self, exam: int) -> Position:
        """Return when and where a placed exam is held."""
        period, rooms = self.period_of[exam], tuple(self.seats_of[exam])
        return Position(
            period=period,
            period_code=self.period_code(exam),
            calendar=self.calendar,
            rooms=rooms,
            shared_rooms=tuple(room for room in rooms if len(self.occupants[period, room]) > 1),
        )

    def in_time_order(self, a: int, b: int) -> tuple[int, int]:
        """Return two placed exams, the earlier first."""
        return (a, b) if self.period_of[a] <= self.period_of[b] else (b, a)

    def begin(self, exam: int) -> int:
        """Return when a placed exam starts, in the calendar's minutes."""
        return self.calendar.begins[self.period_of[exam]]

    def end(self, exam: int) -> int:
        return self.calendar.end_of(self.period_of[exam], self.exams[exam].minutes)

    def clash(self, first: int, second: int) -> bool:
        """Return whether two placed exams, the earlier first, are ever going on at once."""
        return self.period_of[first] == self.period_of[second] or self.begin(second) < self.end(
            first
        )

    def period_code(self, exam: int) -> str:
        return self.periods[self.period_of[exam]].code
