"""What the editor's evaluator needs to know about sections."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from solver.core.board import UNPLACED
from solver.core.compiled.generic import NOWHERE, ROOM, SLOT
from solver.core.placements import Timetable
from solver.core.soft_rules import nouns_of
from solver.core.words import counted, some
from solver.search.editing.exact_undo import ExactUndoEvaluator
from solver.sections.board import SectionBoard
from solver.sections.board.model import BROKEN_RULE, CLASH, UNROOMED
from solver.sections.choosing import Group, rule_groups
from solver.sections.links import links_of
from solver.sections.problem import SectionProblem
from solver.sections.rules import Position
from solver.sections.scorer import soft_rules_of


class SectionEvaluator(ExactUndoEvaluator):
    """Its moves leave the students in their sections."""

    problem: SectionProblem
    board: SectionBoard

    def __init__(self, problem: SectionProblem, board: SectionBoard) -> None:
        super().__init__(problem, board)
        self.nouns = nouns_of(soft_rules_of(problem))
        self._regrouped: list[int] = []  # the events whose students the board had to choose

    def take_up(self, timetable: Timetable, *, instead_of: Timetable | None) -> None:
        super().take_up(timetable, instead_of=instead_of)
        self._regrouped = [
            self.problem.index[code]
            for code, placement in self.board.decode(self._assignment).items()
            if placement.students != timetable[code].students
        ]

    def changeable(self) -> tuple:
        return tuple(part for part in self.board.state if part is not self.board.state.sectioning)

    def changes(self) -> Timetable:
        assignment = self.board.assignment()
        is_as_held = (assignment == self._assignment).all(axis=1)
        is_as_held[self._regrouped] = False
        assignment[is_as_held, SLOT] = UNPLACED
        return self.board.decode(assignment)

    def candidates(self, event: int) -> Sequence[int]:
        return np.flatnonzero(self.board.allowed[event]).tolist()

    def _position(self, event: int) -> Position | None:
        problem, row = self.problem, self.board.core.assignment[event]
        if row[SLOT] == UNPLACED:
            return None
        time = problem.time_of(problem.events[event], problem.slots[row[SLOT]].code)
        return Position(time, room="" if row[ROOM] == NOWHERE else problem.rooms[row[ROOM]].code)

    def _cannot_attend_both(self, event: int, other: int) -> bool:
        mine, theirs = self._position(event), self._position(other)
        if mine is None or theirs is None:
            return False
        return self.problem.clash(mine, theirs)

    def _codes(self, events: Sequence[int]) -> str:
        return some((self.problem.events[event].code for event in events), 2)

    def reasons(self, group: list[int], slot: int, added: np.ndarray) -> Iterator[str]:
        event = group[0]
        if self.board.tally[CLASH]:
            for instructor in self.problem.instructors[event]:
                taught = self.problem.taught[instructor]
                clashing = [
                    other
                    for other in taught
                    if other != event and self._cannot_attend_both(event, other)
                ]
                if clashing:
                    yield f"clashes with {self._codes(clashing)} for {instructor}"
        if self.board.tally[BROKEN_RULE]:
            yield from self._broken_rules(event)
        if added[UNROOMED] > 0:
            yield "none of its rooms is free"

    @cached_property
    def _rules_of(self) -> list[list[Group]]:
        """Each event's rules."""
        groups: list[list[Group]] = [[] for _ in self.problem.events]
        for group in rule_groups(self.problem):
            for event in group.events:
                groups[event].append(group)
        return groups

    def _broken_rules(self, event: int) -> Iterator[str]:
        with_whom: dict[str, dict[int, None]] = {}  # by what the rule asks
        for group in self._rules_of[event]:
            if group.rule.hard and (others := self._broken_with(event, group)):
                with_whom.setdefault(group.type.asks(group.rule), {}).update(dict.fromkeys(others))
        for asks, own in with_whom.items():
            others = [other for other in own if other != event]
            yield f"with {self._codes(others)} must {asks}" if others else f"must {asks}"

    def _broken_with(self, event: int, group: Group) -> list[int]:
        """Return those with which a placed event breaks a rule. For a rule on days it is one."""
        kind, rule = group.type, group.rule
        held = {each: position for each in group.events if (position := self._position(each))}
        if kind.excess is not None:
            without = [position.time for each, position in held.items() if each != event]
            is_worse = kind.excess([*without, held[event].time], rule) > kind.excess(without, rule)
            return list(held) if is_worse else []
        others = []
        for first, second in group.pairs:
            if event in (first, second) and first in held and second in held:
                travel = self.problem.travel_minutes(held[first].room, held[second].room)
                if kind.holds and not kind.holds(held[first], held[second], rule, travel):
                    others.append(second if first == event else first)
        return others

    def worst_neighbours(self, event: int) -> list[tuple[int, str]]:
        """Return the sections with which this one has a cost, dearest first."""
        if self.board.slots[event] == UNPLACED:
            return []
        costs = [*self._student_clashes(event), *self._unmet_rules(event), *self._links(event)]
        dearest: dict[int, str] = {}
        for _, other, reason in sorted(costs, key=lambda each: (-each[0], each[1])):
            dearest.setdefault(other, reason)
        return list(dearest.items())

    def _student_clashes(self, event: int) -> Iterator[tuple[int, int, str]]:
        shared = self.board.state.sectioning.shared[event]
        for other in np.flatnonzero(shared).tolist():
            if self._cannot_attend_both(event, other):
                students = int(shared[other])
                cost = students * self.problem.weights.student_clash
                yield cost, other, f"clashes for {counted(students, 'student')}"

    def _unmet_rules(self, event: int) -> Iterator[tuple[int, int, str]]:
        for group in self._rules_of[event]:
            if group.rule.weight and group.pairs:
                cost = group.rule.weight * self.problem.weights.unmet_rule
                for other in self._broken_with(event, group):
                    yield cost, other, f"should, with this one, {group.type.asks(group.rule)}"

    def _links(self, event: int) -> Iterator[tuple[int, int, str]]:
        problem, mine = self.problem, self._position(event)
        for (first, second), link in links_of(problem).items():
            if event not in (first, second):
                continue
            other = second if first == event else first
            theirs = self._position(other)
            if mine is None or theirs is None:
                continue
            hours = mine.time.idle_hours(theirs.time)
            if problem.overlap(mine.time, theirs.time):
                cost = problem.weights.overlap_cost(link.severity)
                yield cost, other, f"is a {link.severity} conflict"
            elif cost := problem.weights.proximity * link.students * hours:
                yield cost, other, f"is {counted(hours, 'hour')} away"
