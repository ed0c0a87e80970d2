"""Weekly classes, as shared code sees them."""

from solver.classes import diagnosis, placements, scorer
from solver.classes.records import ClassProblem
from solver.search.parts import Parts

CLASSES = Parts(
    problem_type=ClassProblem,
    name="weekly classes",
    event="class",
    slot="slot",
    score=scorer.score,
    hard_violations=scorer.hard_violations,
    diagnose=diagnosis.diagnose,
    open_questions=lambda problem: diagnosis.open_questions(problem.events),
    carry_over=placements.carry_over,
    seat=placements.seat,
    board_class="solver.classes.board:ClassBoard",
    evaluator_class="solver.classes.evaluator:ClassEvaluator",
)
