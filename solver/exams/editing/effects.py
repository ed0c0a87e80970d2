"""What a move would do to students, each counted once, and to what else has a cost."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.core.board import UNPLACED
from solver.core.placements import Timetable
from solver.exams.board.model import Model
from solver.exams.editing import counting
from solver.exams.editing.counting import Diaries, Timekeeper, Times
from solver.exams.records import ExamProblem
from solver.exams.rules import ExamCheck, Position, Rule, rule_type
from solver.exams.scorer.sheet import Scope, Sheet


class Audience(NamedTuple):
    """The students of some exams, in rows of those who have the same ones."""

    table: np.ndarray  # (rows, width) each row's exams
    people: np.ndarray  # (rows) how many students each stands for
    # (pairs) each pair of a row's exams, of which `one` is among those that move
    row: np.ndarray
    one: np.ndarray
    other: np.ndarray


@dataclass(frozen=True)
class Loads:
    """What each row of an audience bears at these times. Pairs that stay put are left out."""

    effects: "Effects"
    audience: Audience
    times: Times

    def count(self, trouble: str) -> np.ndarray:
        """Return how many times each row has a trouble, which is named as the scorer names it."""
        if trouble == "overload":
            return self._overloads
        if trouble == "over_day_limit":
            limit = self.effects.problem.weights.day_limit
            return counting.beyond_limit(self.times.day[self.audience.table], limit)
        return self._by_row(self._pair_kinds[trouble])

    @cached_property
    def burden(self) -> np.ndarray:
        """What each row's troubles, and the nearness of its exams, weigh."""
        weights, period = self.effects.problem.weights, self.times.period
        prices = self.effects.model.pairs.price
        price = prices[period[self.audience.one], period[self.audience.other]]
        burden = self._by_row(np.where(self._pair_kinds["clash"], weights.clash, price))
        if weights.overload:
            burden += weights.overload * self.count("overload")
        if weights.over_day_limit:
            burden += weights.over_day_limit * self.count("over_day_limit")
        return burden

    @cached_property
    def _overloads(self) -> np.ndarray:
        weights, minutes = self.effects.problem.weights, self.effects.timekeeper.minutes
        return counting.overloads(self.audience.table, self.times, minutes, weights)

    @cached_property
    def _pair_kinds(self) -> dict[str, np.ndarray]:
        return self.times.kinds(self.audience.one, self.audience.other, self.effects.steps)

    @cached_property
    def _is_placed(self) -> np.ndarray:
        is_placed = self.times.period != UNPLACED
        return is_placed[self.audience.one] & is_placed[self.audience.other]

    def _by_row(self, values: np.ndarray) -> np.ndarray:
        audience = self.audience
        totals = np.bincount(audience.row, values * self._is_placed, len(audience.people))
        return totals.astype(np.int64)


@dataclass(frozen=True)
class Effect:
    """The effect of one move. Each part is worked out only when it is asked for."""

    effects: "Effects"
    placements: Timetable
    before: Loads
    after: Loads

    def students_getting(self, trouble: str) -> int:
        """Return how many students would have more of a trouble."""
        return self._total(self.after.count(trouble) > self.before.count(trouble))

    def change_in(self, trouble: str) -> int:
        """Return how many more times the trouble would occur."""
        return self._total(self.after.count(trouble) - self.before.count(trouble))

    @cached_property
    def better_off(self) -> int:
        return self._total(self.after.burden < self.before.burden)

    @cached_property
    def worse_off(self) -> int:
        return self._total(self.after.burden > self.before.burden)

    @property
    def burden_added(self) -> int:
        return self._total(self.after.burden - self.before.burden)

    @property
    def rooms_added(self) -> int:
        """How many more rooms the exams would be split over, beyond the first of each."""
        held = self.effects.held
        now = sum(len(each.seats[1:]) for each in self.placements.values())
        return now - sum(len(held[code].seats[1:]) for code in self.placements if code in held)

    @property
    def time_cost_added(self) -> int:
        """How much more the exams would pay for their periods, whoever sits them."""
        was, now = self.before.times.period, self.after.times.period
        moved = np.flatnonzero((was != now) & (was != UNPLACED))
        cost = self.effects.model.times.cost
        return int(cost[moved, now[moved]].sum() - cost[moved, was[moved]].sum())

    @property
    def wishes_broken(self) -> int:
        """How many more times the weighted rules on these exams would be broken."""
        effects = self.effects
        before = effects.unmet_wishes(self.placements.keys(), changes={})
        return effects.unmet_wishes(self.placements.keys(), changes=self.placements) - before

    def _total(self, by_row: np.ndarray) -> int:
        return int(self.before.audience.people @ by_row)


class Effects:
    """Gives the effects of moves on one timetable. It reads only the moved exams' students."""

    def __init__(self, problem: ExamProblem, model: Model, students: Diaries) -> None:
        self.problem = problem
        self.model = model
        self.timekeeper = Timekeeper(problem)
        self.steps = np.array(problem.calendar.steps)
        self.held: Timetable = {}
        self._students = students
        self._slots = np.full(len(problem.exams), UNPLACED)
        self._last: tuple[list[int], Loads] | None = None  # a preview moves the same exams often
        self._wishes: dict[str, list[Rule]] = defaultdict(list)
        for rule in problem.rules:
            if not rule.hard:
                for code in rule.exams:
                    self._wishes[code].append(rule)

    def hold(self, timetable: Timetable, slots: np.ndarray) -> None:
        self.held = dict(timetable)
        self._slots = slots.copy()
        self._last = None

    def of(self, placements: Timetable) -> Effect:
        """Return the effect of giving some exams these placements."""
        slots = self._slots.copy()
        for code, placement in placements.items():
            slots[self.problem.index[code]] = self.problem.slot_index[placement.slot]
        moved = np.flatnonzero(slots != self._slots)
        if self._last is None or self._last[0] != moved.tolist():
            held = Loads(self, self._audience(moved), self.timekeeper.times(self._slots))
            self._last = moved.tolist(), held
        before = self._last[1]
        after = Loads(
            self, before.audience, self.timekeeper.moved(before.times, moved, slots[moved])
        )
        return Effect(self, placements, before=before, after=after)

    def unmet_wishes(self, codes: Collection[str], *, changes: Timetable) -> int:
        """Count the failures of the weighted rules on these exams, after some changes."""
        rules = {id(rule): rule for code in codes for rule in self._wishes.get(code, ())}
        unmet = 0
        for rule in rules.values():
            check = rule_type(rule.kind).check
            if isinstance(check, ExamCheck):
                own = [code for code in codes if code in rule.exams]
                positions = self._positions(own, changes)
                unmet += sum(check.count(each, rule.values) for each in positions.values())
            else:
                unmet += len(list(check.violations(rule, self._positions(rule.exams, changes))))
        return unmet

    def _positions(self, codes: Collection[str], changes: Timetable) -> Mapping[str, Position]:
        placements = {code: self.held[code] for code in codes if code in self.held}
        placements |= {code: changes[code] for code in codes if code in changes}
        scope = Scope(exams=set(), rooms=set(), students={}, staff={})
        sheet = Sheet(self.problem, placements, scope)
        return {code: sheet.position(self.problem.index[code]) for code in placements}

    def _audience(self, moved: np.ndarray) -> Audience:
        table, people = self._students.of(moved)
        padding = len(self._slots)
        is_moved = np.zeros(padding + 1, bool)
        is_moved[moved] = True
        rows, columns = np.nonzero(is_moved[table])
        ones, others = table[rows, columns], table[rows]
        once = (ones[:, None] < others) | ~is_moved[others]
        at, column = np.nonzero(once & (others != padding))
        return Audience(table, people, row=rows[at], one=ones[at], other=others[at, column])
