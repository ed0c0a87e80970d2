"""Between numbers of students and of seats, as `solver.exams.room_use` has it."""

import numpy as np

from solver.core.compiled import step
from solver.exams.board.model import Rooms


@step
def seats_taken(rooms: Rooms, exam: int, room: int, students: int) -> int:
    """Return how many of the room's seats these students of the exam fill, gaps included."""
    if not (rooms.any_spaced and rooms.spaced[exam]):
        return students
    spaced = np.int64(rooms.spaced_seats[room])
    return (students * rooms.seats[room] + spaced - 1) // spaced


@step
def students_fitting(rooms: Rooms, exam: int, room: int, free_seats: int) -> int:
    """Return how many of the exam's students fit into so many of the room's seats."""
    if not (rooms.any_spaced and rooms.spaced[exam]) or free_seats <= 0:
        return free_seats
    if free_seats == rooms.seats[room]:  # the usual case needs no division
        return rooms.spaced_seats[room]
    return free_seats * rooms.spaced_seats[room] // rooms.seats[room]
