"""Whether each exam is properly seated, and each room properly used."""

from collections.abc import Iterator

from solver.core.score import Violation
from solver.core.words import counted, listed
from solver.exams.scorer.sheet import Sheet


def seating(sheet: Sheet) -> Iterator[Violation]:
    if not sheet.rooms:
        return
    weights, most = sheet.problem.weights, sheet.problem.most_rooms
    for at, used in sheet.where.items():
        exam, seats = sheet.exams[at], sum(used.values())
        code = (exam.code,)
        if seats != exam.size:
            message = (
                f"{exam.code} has {counted(exam.size, 'student')} but {counted(seats, 'seat')}."
            )
            yield Violation("unseated", True, message, code, exam.students)
        if len(used) > most:
            message = f"{exam.code} is split over {len(used)} rooms; the most allowed is {most}."
            yield Violation("too_many_rooms", True, message, code, exam.students)
        if len(used) > 1:
            message, extra = f"{exam.code} is split over {listed(used)}.", len(used) - 1
            yield Violation("split", False, message, code, size=extra, cost=weights.split * extra)
        for room in (sheet.rooms[name] for name in used):
            if lacking := [need for need in exam.features if need not in room.features]:
                message = f"{exam.code} needs {listed(lacking)}, which {room.code} lacks."
                yield Violation("features", True, message, code, exam.students)
            if room.purpose:
                message = f"{exam.code} is in {room.code}, which is kept as a {room.purpose} room."
                yield Violation("reserved", True, message, code)
            if room.penalty:
                message = f"{exam.code} is in {room.code}, a room to avoid."
                cost = weights.room_penalty * room.penalty
                yield Violation("room_penalty", False, message, code, cost=cost)


def sharing(sheet: Sheet) -> Iterator[Violation]:
    for (slot, name), seated in sheet.occupants.items():
        room, period, codes = sheet.rooms[name], sheet.periods[slot].code, sheet.codes(*seated)
        if (needed := sum(seated.values())) > room.seats:
            message = f"{name} has {room.seats:,} seats, but {needed:,} are needed in {period}."
            students, short = sheet.students(*seated), needed - room.seats
            yield Violation("room_overfull", True, message, codes, students, size=short)
        if period in room.unavailable:
            message = f"{name} is not available in {period}, but holds {listed(codes)}."
            students = sheet.students(*seated)
            yield Violation("room_unavailable", True, message, codes, students, size=len(seated))
        lengths = sorted({sheet.exams[exam].minutes for exam in seated})
        if extra := len(lengths) - 1:
            message = f"{name} has exams of {listed(map(str, lengths))} minutes in {period}."
            cost = sheet.problem.weights.mixed_lengths * extra
            yield Violation("mixed_lengths", False, message, codes, (), extra, extra, cost)
