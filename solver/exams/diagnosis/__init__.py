"""The check before solving: what no search could mend, with its cause and a remedy."""

from dataclasses import replace

from solver.core.findings import Diagnosis, Finding
from solver.exams.diagnosis import crowding, rules, seats, side_rooms, times
from solver.exams.diagnosis.graph import Graph
from solver.exams.records import ExamProblem

__all__ = ["Diagnosis", "Finding", "diagnose"]


def diagnose(problem: ExamProblem) -> Diagnosis:
    """Return what stands in the way of a feasible timetable, and how many periods it needs."""
    side_room_findings = side_rooms.too_few(problem)
    problem = _without_side_rooms(problem)
    graph = Graph(problem)
    open_periods, no_period = times.open_periods(problem)
    clique = graph.large_clique(graph.leaders)
    fewest = crowding.fewest_periods(graph)
    findings = (
        *no_period,
        *seats.too_large(graph, open_periods),
        *seats.too_few(problem),
        *side_room_findings,
        *rules.contradictions(graph),
        *rules.cannot_be_obeyed(graph, open_periods),
        *crowding.cliques(graph, clique, open_periods),
    )
    least = max(len(clique), seats.periods_needed(problem))
    if not findings and fewest is not None and fewest > len(problem.periods):
        findings = (crowding.tight(problem, fewest),)
    return Diagnosis(findings, fewest_periods=fewest, least_periods=least)


def _without_side_rooms(problem: ExamProblem) -> ExamProblem:
    """Take the seats out of side rooms, which hold no whole exam. A rule may still name them."""
    if not any(room.purpose for room in problem.rooms):
        return problem
    rooms = tuple(replace(room, seats=0) if room.purpose else room for room in problem.rooms)
    return replace(problem, rooms=rooms)
