"""A timetable laid out for the checks to read."""

from collections import defaultdict

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.core.words import titled
from solver.exams.naming import named, time_of
from solver.exams.records import ExamProblem
from solver.exams.rules import Position


class Sheet:
    """Exams and periods go by their positions in the problem. Unplaced exams are left out."""

    def __init__(self, problem: ExamProblem, timetable: Timetable) -> None:
        self.problem = problem
        self.exams = problem.exams
        self.periods = problem.periods
        self.rooms = {room.code: room for room in problem.rooms}
        self.calendar = problem.calendar
        self._times: dict[int, str] = {}
        self.period_of: dict[int, int] = {}
        self.seats_of: dict[int, dict[str, int]] = {}  # each exam's seats, by room
        # The seats of each exam, by period and room.
        self.occupants: dict[tuple[int, str], dict[int, int]] = defaultdict(dict)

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
