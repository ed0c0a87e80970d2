"""Changing as little as possible: a timetable becomes heavily weighted wishes to stay put."""

from collections import defaultdict
from dataclasses import replace

from solver.core.placements import MOST_WEIGHT, Timetable
from solver.exams.records import ExamProblem, Rule
from solver.exams.room_use import rooms_asked_for

MOVE_PERIOD = MOST_WEIGHT
MOVE_ROOM = MOST_WEIGHT // 20
# Dearer than moving the exam whole, even to another period, but cheaper than moving two.
NEW_SPLIT = MOVE_PERIOD * 3 // 2


def anchored(problem: ExamProblem, timetable: Timetable) -> ExamProblem:
    """Return the problem with a cost for each exam that leaves its period or takes a new room."""
    periods = {period.code for period in problem.periods}
    open_to_all = {room.code for room in problem.rooms if not room.reserved}
    asked = rooms_asked_for(problem)
    # Exams that share a period, or rooms, share one rule.
    staying: dict[tuple[str, tuple[str, ...], int], list[str]] = defaultdict(list)
    for exam in problem.exams:
        if (placement := timetable.get(exam.code)) is None:
            continue
        if placement.slot in periods:
            staying["periods", (placement.slot,), MOVE_PERIOD].append(exam.code)
        # A wish that named a reserved room would count as asking for it.
        rooms = (room for room, _ in placement.seats)
        if kept := tuple(
            sorted(each for each in rooms if each in open_to_all or each in asked[exam.code])
        ):
            staying["rooms", kept, MOVE_ROOM].append(exam.code)
    wishes = [
        Rule(kind, exams=tuple(codes), values=values, weight=weight)
        for (kind, values, weight), codes in staying.items()
    ]
    return replace(problem, rules=(*problem.rules, *wishes))


def split_costs(problem: ExamProblem, home: Timetable, parts: int) -> list[list[int]]:
    """Return what each exam pays for its first room, for its second, and so on up to `parts`.

    As many rooms as it has at home are free, so that nothing is gained by giving one up.
    """
    weights = problem.weights
    # One square is the one before it plus the next odd number.
    usual = [0] + [weights.split + weights.split_squared * (2 * at - 1) for at in range(1, parts)]
    costs = []
    for exam in problem.exams:
        if exam.code in home:
            free = max(len(home[exam.code].seats), 1)
            costs.append([0 if part < free else NEW_SPLIT for part in range(parts)])
        else:
            costs.append(usual)
    return costs
