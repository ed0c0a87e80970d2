"""The wishes about how an exam is split: within one building, and with no tiny part."""

import numpy as np

from solver.core.compiled import step
from solver.exams.board.model import Splits
from solver.exams.board.state import ROOM, count_rooms, students_column


@step
def adds_building(splits: Splits, assignment: np.ndarray, exam: int, parts: int, room: int) -> bool:
    """Return whether the room is in another building than all of the exam's first `parts`."""
    is_new = parts > 0
    for part in range(parts):
        is_new &= splits.building[assignment[exam, ROOM + part]] != splits.building[room]
    return is_new


@step
def price_of_split(splits: Splits, assignment: np.ndarray, exam: int) -> int:
    """Return what the rooms in the exam's row cost under these wishes."""
    parts, cost = count_rooms(assignment, exam), 0
    if parts < 2:
        return 0
    for part in range(parts):
        room, students = (
            assignment[exam, ROOM + part],
            assignment[exam, students_column(assignment) + part],
        )
        cost += splits.building_cost * adds_building(splits, assignment, exam, part, room)
        cost += splits.small_cost * (students < splits.least_students)
    return cost


@step
def even_out(splits: Splits, assignment: np.ndarray, exam: int, last: int, fitting: int) -> None:
    """Bring a tiny last part, whose room holds `fitting`, up to size from the earlier parts."""
    first = students_column(assignment)
    if fitting < splits.least_students:
        return
    for part in range(last):
        wanted = splits.least_students - assignment[exam, first + last]
        given = max(min(wanted, assignment[exam, first + part] - splits.least_students), 0)
        assignment[exam, first + part] -= given
        assignment[exam, first + last] += given
