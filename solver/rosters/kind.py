"""Rosters, as shared code sees them."""

from solver.rosters import diagnosis, scorer
from solver.rosters.records import RosterProblem, carry_over, no_seats
from solver.search.parts import Parts

ROSTERS = Parts(
    problem_type=RosterProblem,
    name="rosters",
    event="post",
    slot="person",
    score=scorer.score,
    hard_violations=scorer.hard_violations,
    diagnose=diagnosis.diagnose,
    carry_over=carry_over,
    seat=no_seats,
    slot_count=lambda problem: len(problem.people),  # without the slot of an empty post
    board_class="solver.rosters.board:RosterBoard",
    evaluator_class="solver.rosters.evaluator:RosterEvaluator",
)
