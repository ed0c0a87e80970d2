"""How each kind of plan describes itself to the importer, the editor, the queue and the grid."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from solver.exams.diagnosis import diagnose
from solver.exams.editing.seating import carry_over, with_pins
from solver.exams.records import ExamProblem, Timetable
from solver.exams.scorer import score
from solver.score import Score
from timetabler.plans.editor import DataTable
from timetabler.plans.exam_lists import EXAM_TABLES
from timetabler.plans.exporting import Rows, exam_tables
from timetabler.plans.loading import load_problem
from timetabler.plans.models import Plan


@dataclass(frozen=True)
class Kind:
    """`problem` raises ProblemError, fit to show, for a plan that is not ready.

    The two types are what msgspec decodes a stored problem and timetable into. `tables` are its
    data pages, and `export` gives the rows of each of its files.
    """

    name: str
    problem_type: Any
    timetable_type: Any
    problem: Callable[[Plan], Any]
    score: Callable[[Any, Any], Score]
    diagnose: Callable[[Any], Any]
    tables: Mapping[str, DataTable]
    export: Callable[[Plan], Mapping[str, Rows]]
    carry_over: Callable[[Any, Any], Any]  # a timetable, to a problem that has changed
    with_pins: Callable[[Any, Any, list[str]], Any]  # a problem, with these events held in place


EXAMS = Kind(
    "exams",
    ExamProblem,
    Timetable,
    load_problem,
    score,
    diagnose,
    EXAM_TABLES,
    exam_tables,
    carry_over,
    with_pins,
)
KINDS = {kind.name: kind for kind in [EXAMS]}


def kind_of(plan: Plan) -> Kind:
    return KINDS[plan.kind]
