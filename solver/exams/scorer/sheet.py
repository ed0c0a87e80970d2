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
        self.when: dict[int, int] = {}
        self.where: dict[int, dict[str, int]] = {}
        self.occupants: dict[tuple[int, str], dict[int, int]] = defaultdict(dict)

        order = {period.code: at for at, period in enumerate(problem.periods)}
        for code, placement in timetable.items():
            if code not in problem.index:
                raise ProblemError(f"The timetable has the exam {code}, which does not exist.")
            if placement.period not in order:
                raise ProblemError(f"{code} is in {placement.period}, which is not a period.")
            exam, period = problem.index[code], order[placement.period]
            self.when[exam], self.where[exam] = period, dict(placement.seats)
            for room, seats in self.where[exam].items():
                if room not in self.rooms:
                    raise ProblemError(f"{code} is in {room}, which is not a room.")
                self.occupants[period, room][exam] = seats

    def codes(self, *exams: int) -> tuple[str, ...]:
        return tuple(self.exams[exam].code for exam in exams)

    def students(self, *exams: int) -> tuple[str, ...]:
        return tuple(dict.fromkeys(who for exam in exams for who in self.exams[exam].students))

    def position(self, exam: int) -> Position:
        """Return when and where a placed exam is held."""
        period, rooms = self.when[exam], tuple(self.where[exam])
        return Position(
            period=period,
            period_code=self.period_code(exam),
            day=self.days[period],
            rooms=rooms,
            shared_rooms=tuple(room for room in rooms if len(self.occupants[period, room]) > 1),
        )

    def period_code(self, exam: int) -> str:
        return self.periods[self.when[exam]].code
