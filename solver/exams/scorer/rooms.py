"""Whether each exam is properly seated."""

from collections.abc import Iterator

from solver.core.placements import Room
from solver.core.score import Violation
from solver.core.words import counted, listed, titled
from solver.exams.records import Exam
from solver.exams.room_use import rooms_asked_for
from solver.exams.scorer.sheet import Sheet
from solver.exams.weights import Weights


def seating(sheet: Sheet) -> Iterator[Violation]:
    """Report what is wrong with each exam's own rooms."""
    if not sheet.rooms:
        return
    problem, asked = sheet.problem, rooms_asked_for(sheet.problem)
    for at in sheet.judged:
        exam, used = sheet.exams[at], sheet.seats_of[at]
        if not exam.needs_room:
            if used:
                message = f"{titled(exam)} needs no room, but is in {listed(used)}."
                yield Violation("needs_no_room", hard=True, message=message, events=(exam.code,))
            continue
        yield from _seats(exam, used, most=problem.most_rooms_for(exam))
        if len(used) > 1:
            yield from _split(sheet, exam, used)
        for name in used:
            room = sheet.rooms[name]
            yield from _suitability(exam, room, problem.weights, asked=name in asked[exam.code])


def _seats(exam: Exam, used: dict[str, int], most: int) -> Iterator[Violation]:
    code, seats = (exam.code,), sum(used.values())
    if seats != exam.size:
        message = (
            f"{titled(exam)} has {counted(exam.size, 'student')} but {counted(seats, 'seat')}."
        )
        yield Violation("unseated", hard=True, message=message, events=code, people=exam.students)
    if len(used) > most:
        message = f"{titled(exam)} is split over {len(used)} rooms; the most allowed is {most}."
        yield Violation(
            "too_many_rooms", hard=True, message=message, events=code, people=exam.students
        )


def _split(sheet: Sheet, exam: Exam, used: dict[str, int]) -> Iterator[Violation]:
    weights, code, extra = sheet.problem.weights, (exam.code,), len(used) - 1
    yield Violation(
        "split",
        hard=False,
        message=f"{titled(exam)} is split over {listed(used)}.",
        events=code,
        size=extra,
        cost=weights.split * extra + weights.split_squared * extra**2,
    )
    # Rooms that name no building are taken to be in one.
    further = len({sheet.rooms[name].building for name in used}) - 1
    if weights.split_buildings and further:
        yield Violation(
            "split_buildings",
            hard=False,
            message=f"{titled(exam)} is split over {further + 1} buildings.",
            events=code,
            size=further,
            cost=weights.split_buildings * further,
        )
    for name, students in used.items():
        if weights.small_part and students < weights.small_part_students:
            message = f"{titled(exam)} has only {counted(students, 'student')} in {name}."
            yield Violation(
                "small_part", hard=False, message=message, events=code, cost=weights.small_part
            )


def _suitability(exam: Exam, room: Room, weights: Weights, asked: bool) -> Iterator[Violation]:
    code = (exam.code,)
    if lacking := [need for need in exam.features if need not in room.features]:
        message = f"{titled(exam)} needs {listed(lacking)}, which {room.code} lacks."
        yield Violation("features", hard=True, message=message, events=code, people=exam.students)
    if room.purpose:
        message = f"{titled(exam)} is in {room.code}, which is kept as a {room.purpose} room."
        yield Violation("reserved", hard=True, message=message, events=code)
    elif room.reserved and not asked:
        message = f"{titled(exam)} is in {room.code}, which is reserved for exams that ask for it."
        yield Violation("reserved", hard=True, message=message, events=code)
    if room.penalty:
        message = f"{titled(exam)} is in {room.code}, a room to avoid."
        cost = weights.room_penalty * room.penalty
        yield Violation("room_penalty", hard=False, message=message, events=code, cost=cost)
