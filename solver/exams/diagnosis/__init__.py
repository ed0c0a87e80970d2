"""The check before solving: what no search could mend, with its cause and a remedy."""

from dataclasses import replace

from solver.core.findings import Diagnosis, Finding
from solver.exams.diagnosis import crowding, group_rules, own_rooms, rules, seats, side_rooms, times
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
        *_lack_of_seats(graph, open_periods),
        *rules.contradictions(graph),
        *rules.cannot_be_obeyed(graph, open_periods),
        *crowding.cliques(graph, clique, open_periods),
    )
    least = max(len(clique), seats.periods_needed(problem))
    if not findings and fewest is not None and fewest > len(problem.periods):
        findings = tuple(crowding.tight(graph, fewest))
        if not findings:
            fewest = None  # the quick packing fell a little short, which says nothing of a run
    return Diagnosis(
        (*findings, *side_room_findings, *group_rules.unmatched(problem)),
        fewest_periods=fewest,
        least_periods=least,
    )


def _lack_of_seats(graph: Graph, open_periods: list[int]) -> list[Finding]:
    """Count rooms by kind only if the plain counts pass, so that one fault is reported once."""
    problem = graph.problem
    if plain := [*seats.too_large(graph, open_periods), *seats.too_few(problem)]:
        return plain
    if not problem.rooms:
        return []
    return [*seats.too_few_with_features(problem), *own_rooms.too_few(graph, open_periods)]


def _without_side_rooms(problem: ExamProblem) -> ExamProblem:
    """Take the seats out of side rooms, which hold no whole exam. A rule may still name them."""
    if not any(room.purpose for room in problem.rooms):
        return problem
    rooms = tuple(replace(room, seats=0) if room.purpose else room for room in problem.rooms)
    return replace(problem, rooms=rooms)
