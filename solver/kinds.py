"""Each kind of problem's own parts. Those that need numba are imported when first asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any

from solver import teaching
from solver.classes import diagnosis as class_diagnosis
from solver.classes import scorer as class_scorer
from solver.classes.records import ClassProblem
from solver.core.board import Board
from solver.core.findings import Diagnosis
from solver.core.placements import Timetable
from solver.core.score import Score, Violation
from solver.exams import diagnosis as exam_diagnosis
from solver.exams import scorer as exam_scorer
from solver.exams.editing import seating
from solver.exams.records import ExamProblem
from solver.rosters import diagnosis as roster_diagnosis
from solver.rosters import records as rosters
from solver.rosters import scorer as roster_scorer
from solver.rosters.records import RosterProblem
from solver.sections import diagnosis as section_diagnosis
from solver.sections import scorer as section_scorer
from solver.sections.records import SectionProblem


@dataclass(frozen=True)
class Parts:
    """Every problem has `events`, `slots`, their `index` and `slot_index`, `rooms` and `pins`."""

    event: str
    slot: str
    score: Callable[[Any, Timetable], Score]
    hard_violations: Callable[[Any, Timetable], list[Violation]]
    diagnose: Callable[[Any], Diagnosis]
    carry_over: Callable[[Any, Timetable], Timetable]  # a timetable, to a problem that has changed
    seat: Callable[[Any, Timetable, Any], Timetable]  # events, in slots and rooms that a user chose
    board_name: str
    evaluator_name: str

    def board(self, problem: Any, home: Timetable | None = None) -> Board:
        """With `home`, each event that leaves its place there costs more than any wish."""
        return resolve_name(self.board_name)(problem, home=home)

    def evaluator(self, problem: Any) -> Any:
        return resolve_name(self.evaluator_name)(problem)


PARTS = {
    ExamProblem: Parts(
        "exam",
        "period",
        exam_scorer.score,
        exam_scorer.hard_violations,
        exam_diagnosis.diagnose,
        seating.carry_over,
        seating.seat,
        "solver.exams.board:ExamBoard",
        "solver.exams.editing.evaluator:ExamEvaluator",
    ),
    ClassProblem: Parts(
        "class",
        "slot",
        class_scorer.score,
        class_scorer.hard_violations,
        class_diagnosis.diagnose,
        teaching.carry_over,
        teaching.seat,
        "solver.classes.board:ClassBoard",
        "solver.classes.evaluator:ClassEvaluator",
    ),
    SectionProblem: Parts(
        "section",
        "pattern",
        section_scorer.score,
        section_scorer.hard_violations,
        section_diagnosis.diagnose,
        teaching.carry_over,
        teaching.seat,
        "solver.sections.board:SectionBoard",
        "solver.sections.evaluator:SectionEvaluator",
    ),
    RosterProblem: Parts(
        "post",
        "person",
        roster_scorer.score,
        roster_scorer.hard_violations,
        roster_diagnosis.diagnose,
        rosters.carry_over,
        rosters.no_seats,
        "solver.rosters.board:RosterBoard",
        "solver.rosters.evaluator:RosterEvaluator",
    ),
}


def parts_of(problem: Any) -> Parts:
    return PARTS[type(problem)]
