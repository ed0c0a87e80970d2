"""The what-if changes that release 0.1 stored under names of their own. Each is a row change."""

from datetime import datetime

from solver.exams.naming import times_of
from solver.exams.records import ExamProblem
from solver.exams.rules import Rule
from timetabler.kinds.exams import changes
from timetabler.plans.models import Plan
from timetabler.whatifs.changes import Change, RowChange


class ReleasedChange(Change, frozen=True):
    def row_change(self) -> RowChange:
        raise NotImplementedError

    def __str__(self) -> str:
        return str(self.row_change())

    def apply(self, problem: ExamProblem) -> ExamProblem:
        return self.row_change().apply(problem)

    def adopt(self, plan: Plan) -> None:
        self.row_change().adopt(plan)


class CloseRoom(ReleasedChange, frozen=True):
    room: str
    periods: tuple[str, ...]

    def row_change(self) -> RowChange:
        return changes.close_room(self.room, self.periods)

    def in_words(self, problem: ExamProblem) -> str:
        if not problem.slot_index.keys() >= set(self.periods):
            return str(self)
        times = times_of(problem, (problem.slot_index[code] for code in self.periods))
        return str(changes.close_room(self.room, self.periods, f"on {times}"))


class DropPeriod(ReleasedChange, frozen=True):
    period: str

    def row_change(self) -> RowChange:
        return changes.drop_period(self.period)

    def in_words(self, problem: ExamProblem) -> str:
        if self.period not in problem.slot_index:
            return str(self)
        start = problem.periods[problem.slot_index[self.period]].start
        return str(changes.drop_period(self.period, start))


class AddPeriod(ReleasedChange, frozen=True):
    period: str
    start: datetime
    minutes: int

    def row_change(self) -> RowChange:
        return changes.add_period(self.period, self.start, self.minutes)


class SetWeight(ReleasedChange, frozen=True):
    name: str
    value: int

    def row_change(self) -> RowChange:
        return changes.set_weight(self.name, self.value)


class AddRule(ReleasedChange, frozen=True):
    rule: Rule

    def row_change(self) -> RowChange:
        return changes.add_rule(self.rule)

    def in_words(self, problem: ExamProblem) -> str:
        return str(changes.add_rule(self.rule, problem))


RELEASED_CHANGES = (CloseRoom, DropPeriod, AddPeriod, SetWeight, AddRule)
