"""Exams, as shared code sees them."""

from datetime import datetime

from solver.exams import diagnosis, scorer
from solver.exams.editing import seating
from solver.exams.records import Exam, ExamProblem, Period
from solver.search.parts import Parts

EXAMS = Parts(
    problem_type=ExamProblem,
    name="exams",
    event="exam",
    slot="period",
    score=scorer.score,
    hard_violations=scorer.hard_violations,
    hard_violations_after=scorer.hard_violations_after,
    summary_after=scorer.summary_after,
    diagnose=diagnosis.diagnose,
    carry_over=seating.carry_over,
    seat=seating.seat,
    students=lambda problem: problem.sittings.keys(),
    board_class="solver.exams.board:ExamBoard",
    evaluator_class="solver.exams.editing.evaluator:ExamEvaluator",
    warm_up_problem=ExamProblem(
        exams=(Exam("exam"),),
        periods=(Period("period", start=datetime(2001, 1, 1), minutes=120),),
    ),
)
