"""Course sections, as shared code sees them."""

from solver import teaching
from solver.search.parts import Parts
from solver.sections import diagnosis, scorer
from solver.sections.records import SectionProblem

SECTIONS = Parts(
    problem_type=SectionProblem,
    name="course sections",
    event="section",
    slot="pattern",
    score=scorer.score,
    hard_violations=scorer.hard_violations,
    diagnose=diagnosis.diagnose,
    carry_over=teaching.carry_over,
    seat=teaching.seat,
    board_class="solver.sections.board:SectionBoard",
    evaluator_class="solver.sections.evaluator:SectionEvaluator",
    own_methods={"exact": "solver.sections.proving:ExactSearch"},
)
