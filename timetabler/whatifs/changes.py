"""The changes that a what-if can make. Each applies to a problem, and can be adopted by a plan.

They are stored under their class names. Adopting one twice does no more than adopting it once.
"""

from dataclasses import asdict, replace
from datetime import datetime

import msgspec

from solver.core.errors import ProblemError
from solver.core.words import counted, some
from solver.exams.records import ExamProblem, Period, Rule, overlapping
from solver.exams.rules import describe
from timetabler.kinds.exams.merging import final_code
from timetabler.plans import loading, storing
from timetabler.plans.enrolling import check_limit, enrol
from timetabler.plans.exam_lists import EXAM_TABLES
from timetabler.plans.forms.settings import WEIGHT_LABELS
from timetabler.plans.models import Plan
from timetabler.plans.wording import length, when
from timetabler.whatifs.rows import RowChange


class _Change(msgspec.Struct, frozen=True, tag=True):
    pass


class CloseRoom(_Change, frozen=True):
    room: str
    periods: tuple[str, ...]

    def __str__(self) -> str:
        return f"Close {self.room} in {some(self.periods)}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        _need("room", self.room, [room.code for room in problem.rooms])
        rooms = (
            replace(room, unavailable=_joined(room.unavailable, self.periods))
            if room.code == self.room
            else room
            for room in problem.rooms
        )
        return replace(problem, rooms=tuple(rooms))

    def adopt(self, plan: Plan) -> None:
        storing.store_rooms(plan, self.apply(loading.load_problem(plan)).rooms)


class DropPeriod(_Change, frozen=True):
    period: str

    def __str__(self) -> str:
        return f"Drop the period {self.period}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        if pinned := [pin.exam for pin in problem.pins if pin.period == self.period]:
            raise ProblemError(f"The plan pins {some(pinned)} to {self.period}. Unpin first.")

        def others(codes: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(code for code in codes if code != self.period)

        rules = (
            replace(rule, values=others(rule.values)) if rule.kind == "periods" else rule
            for rule in problem.rules
            if (rule.kind, rule.values) != ("periods", (self.period,))
        )
        absences = (replace(each, periods=others(each.periods)) for each in problem.absences)
        return replace(
            problem,
            periods=tuple(period for period in problem.periods if period.code != self.period),
            rooms=tuple(replace(r, unavailable=others(r.unavailable)) for r in problem.rooms),
            rules=tuple(rules),
            absences=tuple(each for each in absences if each.periods),
        )

    def adopt(self, plan: Plan) -> None:
        self.apply(loading.load_problem(plan))
        EXAM_TABLES["periods"].delete(plan, plan.periods.filter(code=self.period))


class AddPeriod(_Change, frozen=True):
    period: str
    start: datetime
    minutes: int

    def __str__(self) -> str:
        return f"Add the period {self.period} on {when(self.start)}, for {length(self.minutes)}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        periods = {*problem.periods, Period(self.period, self.start, self.minutes)}
        check_limit("periods", len(periods))
        for first, second in overlapping(periods):
            raise ProblemError(f"{first.code} and {second.code} would overlap.")
        return replace(problem, periods=tuple(periods))

    def adopt(self, plan: Plan) -> None:
        storing.store_periods(plan, self.apply(loading.load_problem(plan)).periods)


class SetWeight(_Change, frozen=True):
    name: str
    value: int

    def __str__(self) -> str:
        return f"Set “{WEIGHT_LABELS[self.name]}” to {self.value:,}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        weights = msgspec.convert(asdict(problem.weights) | self._given, type(problem.weights))
        return replace(problem, weights=weights)

    def adopt(self, plan: Plan) -> None:
        plan.settings["weights"] = plan.settings.get("weights", {}) | self._given
        plan.save(update_fields=["settings"])

    @property
    def _given(self) -> dict[str, int]:
        return {self.name: self.value}


class AddRule(_Change, frozen=True):
    rule: Rule

    def __str__(self) -> str:
        return f"Add the rule that {describe(self.rule)}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        if self.rule in problem.rules:
            return problem
        return replace(problem, rules=(*problem.rules, self.rule))

    def adopt(self, plan: Plan) -> None:
        if self.rule not in loading.load_problem(plan).rules:
            plan.rules.create(**asdict(self.rule))


class DropRule(_Change, frozen=True):
    rule: Rule

    def __str__(self) -> str:
        return f"Drop the rule that {describe(self.rule)}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        return replace(problem, rules=tuple(rule for rule in problem.rules if rule != self.rule))

    def adopt(self, plan: Plan) -> None:
        """The plan's own rule may name codes that have been merged into others."""
        merged = dict(plan.exams.values_list("code", "merged_into"))
        for row in plan.rules.all():
            exams = tuple(dict.fromkeys(final_code(code, merged) for code in row.exams))
            if Rule(row.kind, exams, tuple(row.values), row.weight) == self.rule:
                row.delete()
        if self.rule in loading.load_problem(plan).rules:
            raise ProblemError("The rule also names a course with no exam. Edit it under Rules.")


class Enrol(_Change, frozen=True):
    students: tuple[str, ...]
    exams: tuple[str, ...]

    def __str__(self) -> str:
        many = counted(len(self.students), "student")
        return f"Enrol {many} ({some(self.students, 4)}) in {some(self.exams)}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        check_limit("enrolments", len(self.students) * len(self.exams))
        for code in self.exams:
            _need("exam", code, list(problem.index))
        exams = (
            replace(exam, students=_joined(exam.students, self.students))
            if exam.code in self.exams
            else exam
            for exam in problem.exams
        )
        return replace(problem, exams=tuple(exams))

    def adopt(self, plan: Plan) -> None:
        self.apply(loading.load_problem(plan))
        enrol(plan, self.students, self.exams)


Change = CloseRoom | DropPeriod | AddPeriod | SetWeight | AddRule | DropRule | Enrol | RowChange


def _joined(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys((*first, *second)))


def _need(what: str, code: str, known: list[str]) -> None:
    if code not in known:
        raise ProblemError(f"There is no {what} {code}.")
