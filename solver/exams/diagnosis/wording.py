"""Words that several findings share."""

from collections.abc import Iterable

from solver.exams.diagnosis.graph import Graph, members
from solver.exams.naming import times_of
from solver.exams.records import ExamProblem

RELAX = "Delete one of these rules, or give it a weight so that it may be broken."
# Each setting by its label on the page, and its name in the files.
CLASH = "“A clash that cannot be avoided” (clash)"
STAFF_CLASH = "“Staff: needed at two exams at once” (staff_clash)"
FAR = "“Two in a row, far apart” (far_back_to_back)"
STAFF_FAR = "“Staff: two in a row, far apart” (staff_far_back_to_back)"
LEAST_BREAK = "“Least minutes between a student's exams” (least_break)"
MOST_ROOMS_SETTING = "“Most rooms for one exam” (most_rooms)"
SHARE_ROOMS = "“Exams may share a room” (share_rooms)"
TIME_TO_TRAVEL = "“Leave time to travel” (time_to_travel)"
TURNAROUND = "“Minutes to turn a room around” (turnaround)"


def codes_of(problem: ExamProblem, exams: Iterable[int]) -> tuple[str, ...]:
    return tuple(problem.exams[exam].code for exam in exams)


def when(problem: ExamProblem, periods: int) -> str:
    """Return the first few of a bitset of periods in words."""
    return times_of(problem, members(periods))


def sentences(*parts: str) -> str:
    """Join sentences, leaving out those that are empty or repeated."""
    return " ".join(dict.fromkeys(part for part in parts if part))


def allow_clashes(graph: Graph, exams: Iterable[int]) -> str:
    """Return the remedy of a weight on clashes, if people's clashes keep these exams apart."""
    chosen = set(exams)

    def any_share(partners: list[int]) -> bool:
        return any(not chosen.isdisjoint(members(partners[exam])) for exam in chosen)

    if graph.students_apart and any_share(graph.classmates):
        return f"With a weight on {CLASH}, students who have one get an alternative sitting."
    if graph.staff_apart and any_share(graph.colleagues):
        return f"A weight on {STAFF_CLASH} would allow a clash of staff."
    return ""
