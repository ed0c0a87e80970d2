"""Whether each exam is properly seated, and each room properly used."""

from collections.abc import Iterator

from solver.core.placements import Room
from solver.core.score import Violation
from solver.core.words import counted, listed
from solver.exams.records import Exam, Weights
from solver.exams.scorer.sheet import Sheet


def seating(sheet: Sheet) -> Iterator[Violation]:
    """Report what is wrong with each exam's own rooms."""
    if not sheet.rooms:
        return
    weights, most = sheet.problem.weights, sheet.problem.most_rooms
    for at, used in sheet.seats_of.items():
        exam, seats = sheet.exams[at], sum(used.values())
        code = (exam.code,)
        if seats != exam.size:
            message = (
                f"{exam.code} has {counted(exam.size, 'student')} but {counted(seats, 'seat')}."
            )
            yield Violation(
                "unseated", hard=True, message=message, events=code, people=exam.students
            )
        if len(used) > most:
            message = f"{exam.code} is split over {len(used)} rooms; the most allowed is {most}."
            yield Violation(
                "too_many_rooms", hard=True, message=message, events=code, people=exam.students
            )
        if len(used) > 1:
            message = f"{exam.code} is split over {listed(used)}."
            extra = len(used) - 1
            yield Violation(
                "split",
                hard=False,
                message=message,
                events=code,
                size=extra,
                cost=weights.split * extra,
            )
        for name in used:
            yield from _suitability(exam, sheet.rooms[name], weights)


def _suitability(exam: Exam, room: Room, weights: Weights) -> Iterator[Violation]:
    code = (exam.code,)
    if lacking := [need for need in exam.features if need not in room.features]:
        message = f"{exam.code} needs {listed(lacking)}, which {room.code} lacks."
        yield Violation("features", hard=True, message=message, events=code, people=exam.students)
    if room.purpose:
        message = f"{exam.code} is in {room.code}, which is kept as a {room.purpose} room."
        yield Violation("reserved", hard=True, message=message, events=code)
    if room.penalty:
        message = f"{exam.code} is in {room.code}, a room to avoid."
        cost = weights.room_penalty * room.penalty
        yield Violation("room_penalty", hard=False, message=message, events=code, cost=cost)


def sharing(sheet: Sheet) -> Iterator[Violation]:
    """Report each room that is overfull, closed or holds exams of several lengths in a period."""
    for (slot, name), seated in sheet.occupants.items():
        room, period = sheet.rooms[name], sheet.periods[slot].code
        codes = sheet.codes(*seated)
        if (needed := sum(seated.values())) > room.seats:
            message = f"{name} has {room.seats:,} seats, but {needed:,} are needed in {period}."
            students, short = sheet.students(*seated), needed - room.seats
            yield Violation(
                "room_overfull",
                hard=True,
                message=message,
                events=codes,
                people=students,
                size=short,
            )
        if period in room.unavailable:
            message = f"{name} is not available in {period}, but holds {listed(codes)}."
            students = sheet.students(*seated)
            yield Violation(
                "room_unavailable",
                hard=True,
                message=message,
                events=codes,
                people=students,
                size=len(seated),
            )
        lengths = sorted({sheet.exams[exam].minutes for exam in seated})
        if len(lengths) > 1:
            extra = len(lengths) - 1
            message = f"{name} has exams of {listed(map(str, lengths))} minutes in {period}."
            cost = sheet.problem.weights.mixed_lengths * extra
            yield Violation(
                "mixed_lengths",
                hard=False,
                message=message,
                events=codes,
                count=extra,
                size=extra,
                cost=cost,
            )
