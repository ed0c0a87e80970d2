"""The check before solving: what no search could mend, with its cause and a remedy."""

from dataclasses import replace

from solver.core.findings import Diagnosis, Finding
from solver.exams.diagnosis import crowding, rules, seats, side_rooms, times
from solver.exams.diagnosis.graph import Graph
from solver.exams.records import ExamProblem

__all__ = ["Diagnosis", "Finding", "diagnose"]


def diagnose(problem: ExamProblem) -> Diagnosis:
    whole, problem = problem, _without_side_rooms(problem)
    graph = Graph(problem)
    open_periods, no_period = times.open_periods(problem)
    clique = graph.large_clique(graph.everything)
    fewest = crowding.fewest_periods(graph)
    findings = (
        *no_period,
        *seats.too_large(graph, open_periods),
        *seats.too_few(problem),
        *side_rooms.too_few(whole),
        *rules.contradictions(graph),
        *rules.no_room_to_obey(graph, open_periods),
        *crowding.cliques(graph, clique, open_periods),
    )
    least = max(len(clique), seats.periods_needed(problem))
    if not findings and fewest is not None and fewest > len(problem.periods):
        findings = (crowding.tight(problem, fewest),)
    return Diagnosis(findings, fewest, least)


def _without_side_rooms(problem: ExamProblem) -> ExamProblem:
    """They seat no exam as a whole. They stay, with no seats, since a rule may name one."""
    if not any(room.purpose for room in problem.rooms):
        return problem
    return replace(
        problem, rooms=tuple(replace(r, seats=0) if r.purpose else r for r in problem.rooms)
    )
