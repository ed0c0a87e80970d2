"""How each kind of plan describes itself to the importer, the queue and the grid."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from solver.exams.records import ExamProblem, Timetable
from solver.exams.scorer import score
from solver.score import Score
from timetabler.plans.loading import load_problem
from timetabler.plans.models import Plan


@dataclass(frozen=True)
class Kind:
    """`problem` raises ProblemError, fit to show, for a plan that is not ready.

    The two types are what msgspec decodes a stored problem and timetable into.
    """

    name: str
    problem_type: Any
    timetable_type: Any
    problem: Callable[[Plan], Any]
    score: Callable[[Any, Any], Score]


EXAMS = Kind("exams", ExamProblem, Timetable, load_problem, score)
KINDS = {kind.name: kind for kind in [EXAMS]}


def kind_of(plan: Plan) -> Kind:
    return KINDS[plan.kind]
