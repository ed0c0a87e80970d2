"""The plain scorer: every violation of an exam timetable, and the people that it affects.

It is written to be read. Every result is reported through it, and the board is tested against it.
"""

from collections.abc import Iterator
from itertools import chain

from solver.core.placements import Timetable, changed_events
from solver.core.score import Figure, Score, Summary, Violation, summed
from solver.core.words import counted
from solver.exams.records import ExamProblem
from solver.exams.scorer import arrangements, clashes, loads, occupancy, periods, rooms, rules
from solver.exams.scorer.sheet import Scope, Sheet

__all__ = ["hard_violations", "hard_violations_after", "score", "summary_after"]

MAY_BE_HARD = (
    periods.unplaced,
    clashes.of_students,
    clashes.of_staff,
    clashes.short_breaks,
    clashes.no_time_to_travel,
    periods.fit,
    rooms.seating,
    occupancy.seats,
    occupancy.sharing,
    arrangements.too_close,
    arrangements.side_rooms,
    rules.pins,
    rules.broken,
)
CHECKS = (
    *MAY_BE_HARD,
    occupancy.wishes,
    clashes.weighted,
    loads.pairs,
    loads.overloads,
    loads.full_days,
    periods.wishes,
)


def hard_violations(problem: ExamProblem, timetable: Timetable) -> list[Violation]:
    """Return the hard ones among `score`'s violations, in a small part of its time."""
    return _hard(Sheet(problem, timetable))


def score(problem: ExamProblem, timetable: Timetable) -> Score:
    """Return the timetable's cost, its figures and every violation."""
    return summed(_all(Sheet(problem, timetable)), _labels(problem), problem.divisor)


def hard_violations_after(
    problem: ExamProblem, before: Timetable, known: list[Violation], after: Timetable
) -> list[Violation]:
    """Return `hard_violations(problem, after)`, given those of a timetable that is much like it.

    Whatever is broken now was broken before, or has to do with an exam that has changed.
    """
    suspects = changed_events(before, after).union(*(each.events for each in known))
    return _hard(Sheet(problem, after, Scope.around(problem, suspects, after)))


def summary_after(
    problem: ExamProblem, before: Timetable, known: Summary, after: Timetable
) -> Summary:
    """Return the cost and figures of `after`, given those of a timetable that is much like it.

    Each figure is a sum over people, exams or rooms, so only the terms that can differ are redone.
    """
    labels, divisor = _labels(problem), problem.divisor
    if [figure.rule for figure in known.figures] != list(labels):  # another release counted them
        return score(problem, after).summary
    scope = Scope.around(problem, changed_events(before, after), before, after)
    was = summed(_all(Sheet(problem, before, scope)), labels)
    now = summed(_all(Sheet(problem, after, scope)), labels)

    def changed_by(cost: float, difference: float) -> float:
        """Weights are whole numbers, so rounding takes away only the error of the division."""
        return (round(cost * divisor) + difference) / divisor

    figures = tuple(
        Figure(
            new.rule,
            new.label,
            count=whole.count + new.count - old.count,
            people=whole.people + new.people - old.people,
            cost=changed_by(whole.cost, new.cost - old.cost),
        )
        for whole, old, new in zip(known.figures, was.figures, now.figures, strict=True)
    )
    return Summary(changed_by(known.cost, now.cost - was.cost), figures)


def _hard(sheet: Sheet) -> list[Violation]:
    return [each for check in MAY_BE_HARD for each in check(sheet) if each.hard]


def _all(sheet: Sheet) -> Iterator[Violation]:
    return chain.from_iterable(check(sheet) for check in CHECKS)


def _labels(problem: ExamProblem) -> dict[str, str]:
    """Return the label of each figure that means anything for this problem."""
    weights = problem.weights
    labels = {
        "back_to_back": "two exams in a row",
        "same_day": "two exams in a day, with a break",
        "overnight": "a day's last sitting and the next day's first",
        "overload": f"{weights.overload_exams} exams within {weights.overload_hours} hours",
    }
    over_day_limit = f"more than {counted(weights.day_limit, 'exam')} in a day"
    if_weighted = {
        "clash": "clashes that need an alternative sitting",
        "over_day_limit": over_day_limit,
        "far_back_to_back": "two exams in a row, far apart",
        "staff_clash": "staff needed at two exams at once",
        "staff_back_to_back": "staff with two exams in a row",
        "staff_same_day": "staff with two exams in a day, with a break",
        "staff_overnight": "staff with a day's last sitting and the next day's first",
        "staff_overload": f"staff with {labels['overload']}",
        "staff_over_day_limit": f"staff with {over_day_limit}",
        "staff_far_back_to_back": "staff with two exams in a row, far apart",
    }
    labels |= {name: label for name, label in if_weighted.items() if getattr(weights, name)}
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
    if problem.rooms and problem.share_rooms:
        labels["mixed_lengths"] = "extra lengths of exam sharing a room"
    if problem.rooms and any(problem.most_rooms_for(exam) > 1 for exam in problem.exams):
        labels["split"] = "exams split over rooms"
        if weights.split_buildings:
            labels["split_buildings"] = "exams split over buildings"
        if weights.small_part:
            labels["small_part"] = (
                f"parts of a split with under {weights.small_part_students} students"
            )
    if problem.rooms and weights.room_opened:
        labels["room_opened"] = "room sittings to invigilate"
    if any(not rule.hard for rule in problem.rules):
        labels["wishes"] = "weighted rules not met"
    return labels
