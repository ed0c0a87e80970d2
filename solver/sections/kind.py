"""Course sections, as shared code sees them."""

from solver.search.parts import Parts
from solver.sections import diagnosis, placements, scorer
from solver.sections.exact_limits import check_exact
from solver.sections.problem import SectionProblem

SECTIONS = Parts(
    problem_type=SectionProblem,
    name="course sections",
    event="section",
    slot="pattern",
    score=scorer.score,
    hard_violations=scorer.hard_violations,
    diagnose=diagnosis.diagnose,
    carry_over=placements.carry_over,
    seat=placements.seat,
    board_class="solver.sections.board:SectionBoard",
    evaluator_class="solver.sections.evaluator:SectionEvaluator",
    method_checks={"exact": check_exact},
    students=lambda problem: problem.asked,
    own_methods={"exact": "solver.sections.proving:ExactSearch"},
)
