"""Timetables to and from the board's array of periods, rooms and seats."""

import numpy as np

from solver.core.placements import Placement, Timetable
from solver.exams.board.encode_rooms import rooms_by_size
from solver.exams.board.model import NOWHERE
from solver.exams.board.state import COLUMNS, PERIOD, ROOM, SEATS
from solver.exams.records import ExamProblem


def to_assignment(problem: ExamProblem, timetable: Timetable) -> np.ndarray:
    """Return (E, COLUMNS): what still makes sense of a timetable, perhaps made for other data.

    An exam whose period has gone is left unplaced. One that has lost a room, or has shrunk out of
    one, is left unseated. Students who have been added go into its last room.
    """
    periods = {period.code: at for at, period in enumerate(problem.periods)}
    rooms = {room.code: at for at, room in enumerate(rooms_by_size(problem))}
    assignment = np.full((len(problem.exams), COLUMNS), NOWHERE, np.int32)
    for row, exam in zip(assignment, problem.exams, strict=True):
        placement = timetable.get(exam.code)
        if placement is None or placement.slot not in periods:
            continue
        row[PERIOD] = periods[placement.slot]
        used = dict(placement.seats)
        if not 0 < len(used) <= problem.most_rooms or not used.keys() <= rooms.keys():
            continue
        seats = list(used.values())
        seats[-1] += exam.size - sum(seats)
        if seats[-1] > 0 or len(seats) == 1:
            row[ROOM : ROOM + len(used)] = [rooms[code] for code in used]
            row[SEATS : SEATS + len(used)] = seats
    return assignment


def from_assignment(problem: ExamProblem, assignment: np.ndarray) -> Timetable:
    """Return the timetable of the placed exams in an assignment (E, COLUMNS)."""
    rooms = [room.code for room in rooms_by_size(problem)]
    timetable = {}
    for exam, row in zip(problem.exams, assignment.tolist(), strict=True):
        if row[PERIOD] == NOWHERE:
            continue
        seats: tuple[tuple[str, int], ...] = ()
        if problem.rooms:  # a seat limit is a room on the board, but not in a timetable
            parts = zip(row[ROOM:SEATS], row[SEATS:], strict=True)
            seats = tuple((rooms[room], taken) for room, taken in parts if room != NOWHERE)
        timetable[exam.code] = Placement(problem.periods[row[PERIOD]].code, seats)
    return timetable
