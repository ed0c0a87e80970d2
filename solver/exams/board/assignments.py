"""Timetables to and from the board's array of periods, rooms and seats."""

import numpy as np

from solver.core.placements import Placement, Timetable
from solver.exams.board.encode_rooms import most_rooms, rooms_by_size
from solver.exams.board.model import NOWHERE
from solver.exams.board.state import PERIOD, ROOM, columns_for
from solver.exams.records import ExamProblem


def rooms_and_students(assignment: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return views of the rooms, and of the students in each, in an assignment or a row of one."""
    middle = (assignment.shape[-1] + 1) // 2
    return assignment[..., ROOM:middle], assignment[..., middle:]


def to_assignment(problem: ExamProblem, timetable: Timetable) -> np.ndarray:
    """Return (E, columns): what still makes sense of a timetable, perhaps made for other data.

    An exam whose period has gone is left unplaced. One that has lost a room, or has shrunk out of
    one, is left unseated. Students who have been added go into its last room.
    """
    periods = {period.code: at for at, period in enumerate(problem.periods)}
    rooms = {room.code: at for at, room in enumerate(rooms_by_size(problem))}
    columns = columns_for(max(most_rooms(problem)))
    assignment = np.full((len(problem.exams), columns), NOWHERE, np.int32)
    for row, exam in zip(assignment, problem.exams, strict=True):
        placement = timetable.get(exam.code)
        if placement is None or placement.slot not in periods:
            continue
        row[PERIOD] = periods[placement.slot]
        used = dict(placement.seats)
        if not 0 < len(used) <= problem.most_rooms_for(exam) or not used.keys() <= rooms.keys():
            continue
        seats = list(used.values())
        seats[-1] += exam.size - sum(seats)
        if seats[-1] > 0 or len(seats) == 1:
            its_rooms, its_students = rooms_and_students(row)
            its_rooms[: len(used)] = [rooms[code] for code in used]
            its_students[: len(used)] = seats
    return assignment


def from_assignment(problem: ExamProblem, assignment: np.ndarray) -> Timetable:
    """Return the timetable of the placed exams in an assignment (E, columns)."""
    rooms = [room.code for room in rooms_by_size(problem)]
    timetable = {}
    all_rooms, all_students = (each.tolist() for each in rooms_and_students(assignment))
    for at, period in enumerate(assignment[:, PERIOD].tolist()):
        if period == NOWHERE:
            continue
        seats: tuple[tuple[str, int], ...] = ()
        if problem.rooms:  # a seat limit is a room on the board, but not in a timetable
            parts = zip(all_rooms[at], all_students[at], strict=True)
            seats = tuple((rooms[room], taken) for room, taken in parts if room != NOWHERE)
        timetable[problem.exams[at].code] = Placement(problem.periods[period].code, seats)
    return timetable
