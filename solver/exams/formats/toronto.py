"""The Toronto files of Carter, Laporte and Lee (1996): one line of exam ids for each student.

The cost is the proximity spread per student or, with a seat limit, that of Burke, Newall and
Weare: 3 for adjacent periods of a day and 1 for adjacent periods across one night.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import count, islice

from solver.core import lines
from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.exams.records import Exam, ExamProblem, Period
from solver.exams.weights import NO_WISHES

MOST_PERIODS = 500
FIRST_MONDAY = datetime(2001, 1, 8)  # the files carry no dates
WEEKDAY, SATURDAY, SUNDAY = (9, 13, 17), (9,), ()  # the hours at which periods start
HOURS = (WEEKDAY, WEEKDAY, WEEKDAY, WEEKDAY, WEEKDAY, SATURDAY, SUNDAY)


def read(text: str, name: str, periods: int, seats: int | None = None) -> ExamProblem:
    """Return the problem in a .stu file. `name` is the file's name, for messages."""
    if not 1 <= periods <= MOST_PERIODS:
        raise ProblemError(f"{periods} periods were asked for: use 1 to {MOST_PERIODS}.")
    if seats is not None and not 1 <= seats < lines.MOST:
        raise ProblemError(f"{seats} seats were asked for: use 1 to {lines.MOST - 1:,}.")
    takers = defaultdict(list)
    for line in lines.split(text, name):
        for exam in {line.number(at, "an exam's id") for at in range(len(line.words))}:
            takers[exam].append(str(line.at))
    if not takers:
        raise ProblemError(f"{name} is empty: it needs a line of exam ids for each student.")
    if seats is None:
        weights = replace(NO_WISHES, proximity=1, per_student=True)
    else:
        weights = replace(NO_WISHES, back_to_back=3, overnight=1)
    starts = islice(_starts(), periods)
    return ExamProblem(
        exams=tuple(Exam(_code(exam), tuple(takers[exam])) for exam in sorted(takers)),
        periods=tuple(Period(str(at), start, minutes=180) for at, start in enumerate(starts)),
        weights=weights,
        seat_limit=seats,
    )


def write_solution(problem: ExamProblem, timetable: Timetable) -> str:
    """Return a line with the id and the period of each exam."""
    return "".join(f"{exam.code} {timetable[exam.code].slot}\n" for exam in problem.exams)


def read_solution(problem: ExamProblem, text: str, name: str) -> Timetable:
    """Return the timetable in a file that `write_solution` could have written."""
    timetable = {}
    for line in lines.split(text, name):
        code = _code(line.number(0, "the exam's id"))
        if code not in problem.index:
            raise line.error(f"no student takes the exam {code}.")
        if code in timetable:
            raise line.error(f"the exam {code} is listed twice.")
        timetable[code] = Placement(str(line.number(1, "the period", len(problem.periods))))
    return timetable


def _code(exam: int) -> str:
    return f"{exam:04}"


def _starts() -> Iterator[datetime]:
    for day in count():
        for hour in HOURS[day % 7]:
            yield FIRST_MONDAY + timedelta(days=day, hours=hour)
