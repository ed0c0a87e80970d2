"""Closing to each exam the periods that no time of some other exam allows.

This is Mackworth's arc consistency, with all the demands on a pair of exams taken together. Each
step is kept, so that an exam that is left with no period can be explained.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.core.findings import Finding
from solver.exams.diagnosis.demand_words import Fact, fact_of
from solver.exams.diagnosis.demands import ByRule, Demand, Demands
from solver.exams.diagnosis.graph import bitset, members
from solver.exams.diagnosis.times import OpenPeriods
from solver.exams.diagnosis.turns import union
from solver.exams.diagnosis.wording import codes_of, sentences
from solver.exams.naming import named

MOST_STEPS = 4  # that a finding puts into words


class Step(NamedTuple):
    """One exam's periods, and the demands between the two, closed some periods to another."""

    source: int
    source_periods: int
    target: int
    closed: int
    demands: tuple[Demand, ...]


class Narrowing:
    """`periods` has a bitset of those that are left to each exam."""

    def __init__(self, demands: Demands, limits: OpenPeriods, *, reported: Iterable[int]) -> None:
        """Exams that have been reported are left out, so that one fault is reported once."""
        self.demands, self.limits, self.problem = demands, limits, demands.problem
        self.periods = list(limits.periods)
        self._live = bitset(range(len(self.periods))) & ~bitset(reported)
        self._open_in = [0] * len(self.problem.periods)  # a bitset of exams for each period
        alike: dict[int, int] = defaultdict(int)  # the exams that have each set of periods
        for exam, periods in enumerate(self.periods):
            alike[periods] |= 1 << exam
        for periods, exams in alike.items():
            for period in members(periods):
                self._open_in[period] |= exams
        self._steps: dict[int, list[Step]] = defaultdict(list)  # by their target
        self._supports: dict[tuple[tuple[Demand, ...], int], int] = {}

    def run(self) -> Iterator[Finding]:
        """Narrow until nothing changes, and report the exams that have no period left."""
        # The most limited go first, which keeps the explanations short.
        queue = deque(sorted(members(self._live), key=lambda at: self.periods[at].bit_count()))
        waiting = set(queue)
        while queue:
            source = queue.popleft()
            waiting.remove(source)
            for step in self._steps_from(source):
                self._steps[step.target].append(step)
                if step.closed == self.periods[step.target]:
                    yield self._no_period_left(step)
                    self._set_aside(step)
                    continue
                self.periods[step.target] &= ~step.closed
                for period in members(step.closed):
                    self._open_in[period] &= ~(1 << step.target)
                if step.target not in waiting:
                    waiting.add(step.target)
                    queue.append(step.target)

    def explained(self, finding: Finding) -> Finding:
        """Add to a finding that rests on the narrowed periods why they were narrowed."""
        exams = [self.problem.index[code] for code in finding.events]
        closed = {exam: self.limits.periods[exam] & ~self.periods[exam] for exam in exams}
        return self._with_steps(finding, self._trace(closed))

    def _steps_from(self, source: int) -> Iterator[Step]:
        periods = self.periods[source]
        for demands, others in self._bound_to(source):
            if not self._live & (1 << source):
                return
            closed = self.demands.everything & ~self._support(demands, periods)
            affected = others
            if others.bit_count() > 1:
                affected &= self._open_in_any(closed)
            for target in members(affected):
                if self._live & (1 << target) and self.periods[target] & closed:
                    yield Step(source, periods, target, self.periods[target] & closed, demands)

    def _bound_to(self, source: int) -> Iterator[tuple[tuple[Demand, ...], int]]:
        """Yield demands on the exam, each time with the others on which they are all made."""
        alike: dict[tuple[Demand, ...], int] = {(): self._live}
        for demand, bound in self.demands.by_rules.get(source, ()):
            for rules, others in list(alike.items()):
                if others & bound:
                    alike[rules] = others & ~bound
                    alike[*rules, demand] = others & bound
        # Without a rule, only those that may be close in time need a look.
        alike[()] &= self._open_in_any(self.demands.within_reach(self.periods[source]))
        sharing = self.demands.sharing[source]
        for rules, others in alike.items():
            if rules and others & ~sharing:
                yield rules, others & ~sharing
            for other in members(others & sharing):
                yield (*rules, *self.demands.by_clock(source, other)), 1 << other

    def _open_in_any(self, periods: int) -> int:
        return union(self._open_in[period] for period in members(periods))

    def _support(self, demands: tuple[Demand, ...], periods: int) -> int:
        """Return the periods that the demands allow one exam, with the other in any of these."""
        if (demands, periods) not in self._supports:
            found = 0
            for period in members(periods):
                allowed = self.demands.everything
                for demand in demands:
                    allowed &= self.demands.allowed(demand, period)
                found |= allowed
            self._supports[demands, periods] = found
        return self._supports[demands, periods]

    def _set_aside(self, step: Step) -> None:
        """Leave out the exam, and the others of any rule that failed it."""
        self._live &= ~(1 << step.target)
        graph = self.demands.graph
        for demand in step.demands:
            if isinstance(demand, ByRule):
                self._live &= ~bitset(graph.positions(graph.hard_rules[demand.rule]))

    def _no_period_left(self, last: Step) -> Finding:
        exam = last.target
        finding = Finding(
            f"No period is left for {named(self.problem, [exam])}.",
            "Relax one of these, or add a period that meets them all.",
            events=codes_of(self.problem, [exam]),
        )
        return self._with_steps(finding, self._trace({exam: self.limits.periods[exam]}))

    def _trace(self, closed: dict[int, int]) -> list[Step]:
        """Return the steps that closed these periods to these exams, and those behind them."""
        found: dict[Step, Step] = {}
        queue = deque(closed.items())
        while queue:
            exam, periods = queue.popleft()
            for step in reversed(self._steps.get(exam, ())):
                if not step.closed & periods:
                    continue
                # A step may also account for periods that an earlier one had closed.
                covered = periods & ~self._support(step.demands, step.source_periods)
                periods &= ~covered
                if step not in found:
                    found[step] = needed = self._without_spare_demands(step, covered)
                    queue.append((step.source, self._would_allow(needed, covered)))
        return list(found.values())

    def _without_spare_demands(self, step: Step, closed: int) -> Step:
        needed = step.demands
        for demand in reversed(step.demands):
            others = tuple(each for each in needed if each != demand)
            if not self._support(others, step.source_periods) & closed:
                needed = others
        return step._replace(demands=needed)

    def _would_allow(self, step: Step, periods: int) -> int:
        """Return the periods that the source had lost, and that would have left any of these."""
        lost = self.limits.periods[step.source] & ~step.source_periods
        return bitset(at for at in members(lost) if self._support(step.demands, 1 << at) & periods)

    def _with_steps(self, finding: Finding, steps: list[Step]) -> Finding:
        graph, seating = self.demands.graph, self.demands.seating
        facts: list[Fact] = []
        for step in steps[:MOST_STEPS]:
            for demand in step.demands:
                facts.append(fact_of(graph, seating, demand, step.source, step.target))
        exams = list(dict.fromkeys(at for step in steps for at in (step.target, step.source)))
        more = "Other exams close the remaining periods." if len(steps) > MOST_STEPS else ""
        students = (who for fact in facts for who in fact.students)
        return replace(
            finding,
            cause=sentences(
                finding.cause,
                *(fact.cause for fact in facts),
                *(each for each in self.limits.why(exams) if each not in finding.cause),
                more,
            ),
            remedy=sentences(
                finding.remedy,
                *(fact.remedy for fact in facts if fact.remedy not in finding.remedy),
            ),
            events=tuple(dict.fromkeys([*finding.events, *codes_of(self.problem, exams)])),
            people=tuple(dict.fromkeys([*finding.people, *students])),
        )
