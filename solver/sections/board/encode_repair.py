"""What a repair pays for changing a timetable, beyond the cost of each section that it moves."""

import numpy as np

from solver.core.placements import MOST_WEIGHT, Timetable
from solver.sections.board.model import Repair
from solver.sections.board.register import Register
from solver.sections.placements import carry_over, positions_of
from solver.sections.problem import SectionProblem
from solver.sections.scoring.students import clashes

NEW_ROOM = MOST_WEIGHT // 20
STUDENT_MOVED = MOST_WEIGHT // 20


def encode_repair(problem: SectionProblem, register: Register, home: Timetable) -> Repair:
    """A student changes group to escape a new clash, but not one that was there before."""
    home = carry_over(problem, home)
    found = clashes(problem, home, positions_of(problem, home))
    had_clash = {student for clash in found for student in clash.people}
    less_than_a_clash = max(problem.weights.student_clash // 2, 1)
    new_group = [
        STUDENT_MOVED if student in had_clash else less_than_a_clash
        for student in register.students
    ]
    sizes = [len(home[each.code].students) if each.code in home else 0 for each in problem.events]
    return Repair(
        new_time=STUDENT_MOVED * np.array(sizes, np.int64),
        new_room=NEW_ROOM,
        seats=register.seats_in(home),
        new_group=np.array(new_group, np.int64),
    )
