"""The changes that a what-if can make to an exam plan.

Most are changes to one row. Late enrolments take the bulk path, and dropping a rule must see
through merged codes, so those two are classes of their own.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from solver.core.errors import ProblemError
from solver.core.words import counted, some
from solver.exams import naming
from solver.exams.records import ExamProblem
from solver.exams.rules import Rule, describe, rule_type
from timetabler.kinds.exams.coverage import stated_rule
from timetabler.kinds.exams.enrolling import enrol
from timetabler.kinds.exams.group_rules import resolved
from timetabler.kinds.exams.merges import merged_codes
from timetabler.kinds.exams.rule_table import RULES, as_stated, rule_row
from timetabler.kinds.exams.settings import WEIGHT_LABELS
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.tables import ENROLMENTS
from timetabler.kinds.exams.two_sittings import join_sittings, split_sittings
from timetabler.plans.models import Plan
from timetabler.tables.cells import listed
from timetabler.tables.limits import check_limit
from timetabler.tables.writer import cells_of
from timetabler.whatifs.changes import Change, RowChange
from timetabler.whatifs.forms import set_setting
from timetabler.wording import length, when


def close_room(room: str, periods: Sequence[str], times: str = "") -> RowChange:
    """`times` says the periods in words. The first release's changes have only their codes."""
    cells = {"room": room, "unavailable": listed(periods)}
    times = times or f"in {some(periods)}"
    return RowChange("rooms", cells, f"Close {room} {times}", mode="extend")


def drop_period(period: str, start: datetime | None = None) -> RowChange:
    words = f"Drop the sitting on {when(start)}" if start else f"Drop the period {period}"
    return RowChange("periods", {"period": period}, words, remove=True)


def add_period(period: str, start: datetime, minutes: int) -> RowChange:
    cells = {
        "period": period,
        "date": str(start.date()),
        "start": f"{start:%H:%M}",
        "minutes": str(minutes),
    }
    words = f"Add a sitting on {when(start)}, for {length(minutes)}"
    return RowChange("periods", cells, words, mode="add")


def set_weight(name: str, value: int) -> RowChange:
    return set_setting(name, WEIGHT_LABELS[name], value)


def add_rule(rule: Rule, problem: ExamProblem | None = None) -> RowChange:
    """With the problem, its words have titles and dates."""
    clause = _clause(problem, rule) if problem else describe(rule, opening=False)
    return RowChange("rules", cells_of(RULES, rule_row(rule)), f"Add the rule that {clause}")


def _clause(problem: ExamProblem, rule: Rule) -> str:
    """State a rule by titles and dates, unless it names what another change has added."""
    whole, _ = join_sittings(problem)
    periods = rule.values if rule_type(rule.kind).values_refer_to == "periods" else ()
    if whole.index.keys() >= set(rule.exams) and whole.slot_index.keys() >= set(periods):
        return naming.stated(whole, rule, opening=False)
    return describe(rule, brief=True, opening=False)


class DropRule(Change, frozen=True):
    rule: Rule

    def __str__(self) -> str:
        return f"Drop the rule that {describe(self.rule, opening=False)}"

    def in_words(self, problem: ExamProblem) -> str:
        return f"Drop the rule that {_clause(problem, self.rule)}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        """It is known by how it is stated, since other changes may alter what it covers."""
        problem, held_twice = join_sittings(problem)
        stated = as_stated(self.rule)
        kept = tuple(rule for rule in problem.rules if as_stated(rule) != stated)
        return split_sittings(replace(problem, rules=kept), held_twice)

    def adopt(self, plan: Plan) -> None:
        """The plan's own rule may name codes that have been merged into others."""
        merged, stated = merged_codes(plan), as_stated(self.rule)
        for row in plan.rules.all():
            exams = tuple(dict.fromkeys(merged.get(code, code) for code in row.exams))
            if replace(stated_rule(row), exams=exams) == stated:
                row.delete()
        whole, _ = join_sittings(STORAGE.problem(plan))
        if stated in map(as_stated, whole.rules):
            raise ProblemError("The rule also names a course with no exam. Edit it under Rules.")


class Enrol(Change, frozen=True):
    students: tuple[str, ...]
    exams: tuple[str, ...]

    def __str__(self) -> str:
        many = counted(len(self.students), "student")
        return f"Enrol {many} ({some(self.students, 4)}) in {some(self.exams)}"

    def apply(self, problem: ExamProblem) -> ExamProblem:
        check_limit(ENROLMENTS, len(self.students) * len(self.exams))
        problem, held_twice = join_sittings(problem)
        exams = list(problem.exams)
        for code in self.exams:
            if code not in problem.index:
                raise ProblemError(f"There is no exam {code}.")
            exam = exams[problem.index[code]]
            students = tuple(dict.fromkeys((*exam.students, *self.students)))
            exams[problem.index[code]] = replace(exam, students=students)
        problem = resolved(replace(problem, exams=tuple(exams)))  # a rule may choose by size
        return split_sittings(problem, held_twice)

    def adopt(self, plan: Plan) -> None:
        self.apply(STORAGE.problem(plan))  # which refuses an exam that is no longer sat
        enrol(plan, self.students, self.exams)
