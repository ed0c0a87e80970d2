"""A timetable laid out for the checks to read."""

from collections import defaultdict

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.exams.records import ExamProblem
from solver.exams.rules import Position


class Sheet:
    """Exams and periods go by their positions in the problem. Unplaced exams are left out."""

    def __init__(self, problem: ExamProblem, timetable: Timetable) -> None:
        self.problem = problem
        self.exams = problem.exams
        self.periods = problem.periods
        self.rooms = {room.code: room for room in problem.rooms}
        self.days = [period.start.toordinal() for period in problem.periods]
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

    def students(self, *exams: int) -> tuple[str, ...]:
        """Return everybody who sits any of these exams, once each."""
        return tuple(dict.fromkeys(who for exam in exams for who in self.exams[exam].students))

    def position(self, exam: int) -> Position:
        """Return when and where a placed exam is held."""
        period, rooms = self.period_of[exam], tuple(self.seats_of[exam])
        return Position(
            period=period,
            period_code=self.period_code(exam),
            day=self.days[period],
            rooms=rooms,
            shared_rooms=tuple(room for room in rooms if len(self.occupants[period, room]) > 1),
        )

    def period_code(self, exam: int) -> str:
        return self.periods[self.period_of[exam]].code
