"""How much of a room an exam takes up, for how long, and whether it may use the room at all."""

from collections import defaultdict

from solver.core.placements import Room
from solver.core.problem import once_per_problem
from solver.exams.records import SPACED, Exam, ExamProblem
from solver.exams.rules import rule_type


def spaced_capacity(room: Room) -> int:
    """Return how many students the room holds with gaps between them."""
    return room.spaced_seats or (room.seats + 1) // 2


def capacity(room: Room, exam: Exam) -> int:
    """Return how many of the exam's students the room holds when it is empty."""
    return spaced_capacity(room) if exam.seating == SPACED else room.seats


def seats_taken(room: Room, exam: Exam, students: int) -> int:
    """Return how many of the room's seats these students of the exam fill, gaps included."""
    if exam.seating != SPACED or room.seats == 0:
        return students
    return -(-students * room.seats // spaced_capacity(room))  # rounded up


def students_fitting(room: Room, exam: Exam, free_seats: int) -> int:
    """Return how many of the exam's students fit into so many of the room's seats."""
    if exam.seating != SPACED or room.seats == 0:
        return free_seats
    return free_seats * spaced_capacity(room) // room.seats


@once_per_problem
def rooms_asked_for(problem: ExamProblem) -> dict[str, set[str]]:
    """Return the reserved rooms that each exam may use, by its code.

    It asks for one by a rule or a pin that names the room, or by needing one of its features.
    """
    reserved = {room.code: set(room.features) for room in problem.rooms if room.reserved}
    asked: dict[str, set[str]] = {exam.code: set() for exam in problem.exams}
    if not reserved:
        return asked
    for exam in problem.exams:
        asked[exam.code] = {code for code, has in reserved.items() if has & set(exam.features)}
    for rule in problem.rules:
        if rule_type(rule.kind).values_refer_to == "rooms":
            for code in rule.exams:
                asked[code] |= reserved.keys() & rule.values
    for pin in problem.pins:
        asked[pin.event] |= reserved.keys() & pin.rooms
    return asked


@once_per_problem
def wanting_own_rooms(problem: ExamProblem) -> set[int]:
    """Return the exams that must have their rooms to themselves, by position."""
    if not problem.share_rooms:
        return set(range(len(problem.exams)))
    return {
        problem.index[code]
        for rule in problem.rules
        if rule.hard and rule_type(rule.kind).excludes_others
        for code in rule.exams
    }


@once_per_problem
def extended_lengths(problem: ExamProblem) -> dict[int, list[int]]:
    """Return how long each student with extra time stays in an exam's own rooms, by exam."""
    lengths = defaultdict(list)
    for each in problem.arrangements:
        if each.room:
            continue
        for exam in problem.sittings.get(each.student, ()):
            minutes = problem.exams[exam].minutes
            if each.length(minutes) > minutes:
                lengths[exam].append(each.length(minutes))
    return dict(lengths)
