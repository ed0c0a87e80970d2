"""The plain scorer: every violation of an exam timetable, and the people that it affects.

It is written to be read. Every result is reported through it, and the board is tested against it.
"""

from itertools import chain

from solver.core.placements import Timetable
from solver.core.score import Score, Violation, summed
from solver.exams.records import ExamProblem
from solver.exams.scorer import arrangements, periods, rooms, rules, students
from solver.exams.scorer.sheet import Sheet

__all__ = ["hard_violations", "score"]

MAY_BE_HARD = (
    periods.unplaced,
    students.clashes,
    students.staff_clashes,
    periods.fit,
    periods.seat_limit,
    rooms.seating,
    rooms.sharing,
    arrangements.too_close,
    arrangements.side_rooms,
    rules.pins,
    rules.broken,
)
CHECKS = (*MAY_BE_HARD, students.pairs, students.overloads, periods.wishes)


def hard_violations(problem: ExamProblem, timetable: Timetable) -> list[Violation]:
    """Return the hard ones among `score`'s violations, in a small part of its time."""
    sheet = Sheet(problem, timetable)
    return [each for check in MAY_BE_HARD for each in check(sheet) if each.hard]


def score(problem: ExamProblem, timetable: Timetable) -> Score:
    """Return the timetable's cost, its figures and every violation."""
    sheet = Sheet(problem, timetable)
    violations = chain.from_iterable(check(sheet) for check in CHECKS)
    return summed(violations, _labels(problem), problem.divisor)


def _labels(problem: ExamProblem) -> dict[str, str]:
    """Return the label of each figure that means anything for this problem."""
    weights = problem.weights
    labels = {
        "back_to_back": "two exams in a row",
        "same_day": "two exams in a day, with a break",
        "overnight": "a day's last sitting and the next day's first",
        "overload": f"{weights.overload_exams} exams within {weights.overload_hours} hours",
    }
    if weights.proximity:
        labels["proximity"] = "two exams within five periods"
    if weights.spread:
        labels["spread"] = f"two exams within {weights.spread_periods} periods"
    if weights.large_late and weights.large_exams:
        labels["large_late"] = "large exams held late"
    if any(period.penalty for period in problem.periods):
        labels["period_penalty"] = "exams in periods to avoid"
    if any(room.penalty for room in problem.rooms):
        labels["room_penalty"] = "exams in rooms to avoid"
    if problem.rooms:
        labels["mixed_lengths"] = "extra lengths of exam sharing a room"
    if problem.rooms and problem.most_rooms > 1:
        labels["split"] = "exams split over rooms"
    if any(not rule.hard for rule in problem.rules):
        labels["wishes"] = "weighted rules not met"
    return labels
