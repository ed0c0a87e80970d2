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
    """The hard ones among `score`'s violations, in a small part of its time."""
    sheet = Sheet(problem, timetable)
    return [each for check in MAY_BE_HARD for each in check(sheet) if each.hard]


def score(problem: ExamProblem, timetable: Timetable) -> Score:
    sheet = Sheet(problem, timetable)
    labels = {rule: label for rule, (label, applies) in _labels(problem).items() if applies}
    return summed(chain.from_iterable(check(sheet) for check in CHECKS), labels, problem.divisor)


def _labels(problem: ExamProblem) -> dict[str, tuple[str, object]]:
    """Each figure's label, and whether it means anything for this problem."""
    weights = problem.weights
    return {
        "back_to_back": ("two exams in a row", True),
        "same_day": ("two exams in a day, with a break", True),
        "overnight": ("a day's last sitting and the next day's first", True),
        "overload": (f"{weights.overload_exams} exams within {weights.overload_hours} hours", True),
        "proximity": ("two exams within five periods", weights.proximity),
        "spread": (f"two exams within {weights.spread_periods} periods", weights.spread),
        "large_late": ("large exams held late", weights.large_late and weights.large_exams),
        "period_penalty": ("exams in periods to avoid", any(p.penalty for p in problem.periods)),
        "room_penalty": ("exams in rooms to avoid", any(r.penalty for r in problem.rooms)),
        "mixed_lengths": ("extra lengths of exam sharing a room", problem.rooms),
        "split": ("exams split over rooms", problem.rooms and problem.most_rooms > 1),
        "wishes": ("weighted rules not met", any(r.weight is not None for r in problem.rules)),
    }
