"""The check before solving: what no search could mend, with its cause and a remedy."""

from collections.abc import Iterator

from solver.core.findings import Diagnosis, Finding
from solver.exams.arrangements import longest_stays
from solver.exams.diagnosis import (
    clashes,
    crowding,
    days,
    extra_time,
    group_rules,
    idle,
    own_rooms,
    packing,
    rules,
    same_room,
    seats,
    side_rooms,
    sizes,
    times,
)
from solver.exams.diagnosis.demands import Demands
from solver.exams.diagnosis.graph import Graph
from solver.exams.diagnosis.narrowing import Narrowing
from solver.exams.diagnosis.seating import Seating
from solver.exams.diagnosis.times import OpenPeriods
from solver.exams.diagnosis.turns import Turns
from solver.exams.records import ExamProblem
from solver.exams.room_use import extended_lengths

__all__ = ["Diagnosis", "Finding", "diagnose"]


def diagnose(problem: ExamProblem) -> Diagnosis:
    """Return what stands in the way of a feasible timetable, and how many periods it needs."""
    check = _Check(problem)
    graph = check.graph
    findings, periods = check.obstacles(graph, check.limits)
    fewest = packing.fewest_periods(check.clash_free, check.seating)
    is_tight = fewest is not None and fewest > check.periods_in_turn
    if not findings and is_tight:
        findings = list(packing.proof(graph, check.periods_in_turn))
    if not findings:
        findings = check.extra_time(periods) or list(check.unavoidable_clashes(is_tight=is_tight))
    if not findings and fewest is not None and is_tight:
        findings = list(packing.far_too_few(fewest, check.periods_in_turn))
        if not findings:
            fewest = None  # the quick packing fell a little short, which says nothing of a run
    return Diagnosis(
        (
            *findings,
            *side_rooms.too_few(problem),
            *group_rules.unmatched(problem),
            *idle.warnings(problem),
            *clashes.too_cheap(problem.weights),
        ),
        fewest_periods=fewest,
        least_periods=max(
            len(graph.large_clique(graph.leaders)), seats.periods_needed(check.seating)
        ),
    )


class _Check:
    """What the parts of the check share. The cruder go first, so that a fault is found once."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem, weights = problem, problem.weights
        self.graph = Graph(
            problem, students_apart=not weights.clash, staff_apart=not weights.staff_clash
        )
        self.clash_free = self.graph
        if weights.clash or weights.staff_clash:
            self.clash_free = Graph(problem, students_apart=True, staff_apart=True)
        self.seating = Seating(problem)
        self.turns = Turns(problem.calendar)
        self.limits = OpenPeriods(problem, times.limits_of(problem))
        shortest = min(exam.minutes for exam in problem.exams)
        self.periods_in_turn = self.turns.count(self.limits.everything, shortest)

    def obstacles(
        self, graph: Graph, limits: OpenPeriods, *, with_extra_time: bool = False
    ) -> tuple[list[Finding], list[int]]:
        """Return what makes the plan impossible, and the periods that are left to each exam."""
        opens = rules.group_periods(graph, limits.periods)
        findings = [
            *limits.none_open(),
            *self._lack_of_rooms(graph, limits.periods),
            *rules.contradictions(graph),
            *rules.no_common_period(graph, limits, opens),
            *self._lack_of_time(graph, limits, limits.periods),
        ]
        narrowing = Narrowing(
            Demands(graph, self.seating, extra_time=with_extra_time),
            limits,
            reported=(self.problem.index[code] for each in findings for code in each.events),
        )
        findings += narrowing.run()
        left = narrowing.periods
        if not findings and left != limits.periods:
            further = [*self._lack_of_rooms(graph, left), *self._lack_of_time(graph, limits, left)]
            findings = [narrowing.explained(finding) for finding in further]
        return findings, left

    def extra_time(self, periods: list[int]) -> list[Finding]:
        """Check again with students' extra time. Whatever only that finds is private."""
        if not extended_lengths(self.problem) and not longest_stays(self.problem):
            return []
        held_over = extra_time.limits_of(self.seating, periods)
        limits = dict(self.limits.limits)
        for exam, limit in held_over.items():
            limits[exam] = [*limits.get(exam, ()), limit]
        findings, _ = self.obstacles(
            self.graph, OpenPeriods(self.problem, limits), with_extra_time=True
        )
        return [extra_time.explained(self.problem, finding, held_over) for finding in findings]

    def unavoidable_clashes(self, *, is_tight: bool) -> Iterator[Finding]:
        """Warn of whatever would make the plan impossible if clashes had no weight."""
        graph, stricter = self.graph, []
        if not graph.students_apart:
            stricter.append(Graph(self.problem, students_apart=True, staff_apart=graph.staff_apart))
        if not graph.staff_apart:
            stricter.append(
                Graph(self.problem, students_apart=graph.students_apart, staff_apart=True)
            )
        for strict in stricter:
            causes, _ = self.obstacles(strict, self.limits)
            if not causes and is_tight:
                causes = list(packing.proof(strict, self.periods_in_turn))
            if causes:
                yield clashes.unavoidable(graph, strict, self.turns, self.limits.periods, causes)

    def _lack_of_rooms(self, graph: Graph, periods: list[int]) -> list[Finding]:
        seating, turns = self.seating, self.turns
        found = list(sizes.too_large(graph, seating, periods))
        if not found and (shortage := seats.too_few(seating, turns, periods)):
            found.append(shortage)
        return (
            found
            or list(same_room.impossible(graph, seating, turns, periods))
            or list(own_rooms.too_few(graph, seating, turns, periods))
        )

    def _lack_of_time(self, graph: Graph, limits: OpenPeriods, periods: list[int]) -> list[Finding]:
        opens = rules.group_periods(graph, periods)
        found = list(days.impossible_days(graph, self.turns, opens))
        if len(self.problem.periods) > 1:  # with one, every clashing pair would be listed
            found += rules.forced_together(graph, limits, opens)
        reported = {code for finding in found for code in finding.events}
        crowded = crowding.too_many(graph, self.turns, limits, opens)
        return found + [each for each in crowded if not reported.issuperset(each.events)]
