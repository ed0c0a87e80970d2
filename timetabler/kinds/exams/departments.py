"""What departments confirm of their exams, and how the rules that they ask for are judged."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from django.db.models import Max

from solver.core.errors import ProblemError
from solver.core.placements import Timetable as Placements
from solver.core.problem import once_per_problem
from solver.core.words import name_key, some
from solver.exams.records import ExamProblem
from solver.exams.rules import Rule, rule_type
from solver.exams.scorer.sheet import Sheet
from timetabler.departments.description import Description, Judge
from timetabler.kinds.exams.coverage import PlanSurvey, survey_of
from timetabler.kinds.exams.forms.requests import ExamRequestForm
from timetabler.kinds.exams.group_rules import matched, too_many
from timetabler.kinds.exams.merges import sat_together
from timetabler.kinds.exams.models import Exam
from timetabler.kinds.exams.rule_table import RULES, WEIGHT_WORDS, rule_of
from timetabler.kinds.exams.tables import EXAMS
from timetabler.kinds.exams.two_sittings import code_in_plan, join_sittings, with_seconds
from timetabler.plans.cell_words import titled
from timetabler.plans.models import Plan
from timetabler.tables.table import Values
from timetabler.wording import length

MOST_FEATURES_NAMED = 20


class ExamDepartments(Description[ExamProblem]):
    events = EXAMS
    department_column = "department"
    confirmed_columns = ("minutes", "no_exam", "seating", "features", "staff")

    rules = RULES
    weight_column = "weight"
    weights = WEIGHT_WORDS
    request_form = ExamRequestForm
    suggested = ("exams", "rooms")
    examples = "an exam in the first week, two exams at the same time, or a certain room"

    def is_held(self, event: Values) -> bool:
        return not event["no_exam"]

    def note_on(self, event: Values) -> str:
        main = event["merged_into"]
        return f"Sat as {main}, whose length counts" if main else ""

    def help_with_events(self, plan: Plan) -> str:
        words = "Staff are those who must attend. Put a semicolon between names."
        if features := _features_of_rooms(plan):
            words += f" Rooms can offer {some(features, MOST_FEATURES_NAMED)}."
        return words

    def check_events(self, plan: Plan, changed: Sequence[Values]) -> list[str]:
        for row in changed:
            _refuse_if_shared(plan, row)
        return _too_long(plan, changed) + _lacking_features(plan, changed)

    def code_in_plan(self, code: str, stored: Collection[str]) -> str:
        return code_in_plan(code, stored)

    def sentence(self, plan: Plan, rule: Values) -> str:
        survey, stated = survey_of(plan), rule_of(rule)
        names = tuple(titled(code, survey.titles.get(code, "")) for code in stated.exams)
        return survey.sentence(replace(stated, exams=names))

    def check_rule(self, plan: Plan, rule: Values) -> None:
        covered = PlanSurvey(plan).coverage(rule_of(rule)).rule
        if excess := too_many(covered):
            raise ProblemError(excess)
        if covered.when and not covered.values:
            raise ProblemError(f"The plan has no period {covered.when_words}.")

    def fitted(self, problem: ExamProblem, rule: Values) -> Values | None:
        described, sat = rule_type(rule["rule"]), _sat_as(problem)
        known = {"periods": problem.slot_index, "rooms": problem.room_index}
        if any(code not in sat for code in rule["exams"]):
            return None
        if described.values_refer_to:
            listed = known[described.values_refer_to]
            if any(code not in listed for code in rule["values"]):
                return None
        exams = tuple(dict.fromkeys(sat[code] for code in rule["exams"]))
        if rule["exams"] and len(exams) < described.least_exams:
            return None  # they have been merged into one
        return rule | {"exams": exams}

    def events_under(self, problem: ExamProblem, rule: Values) -> Sequence[str]:
        return _resolved(problem, rule).exams

    def judge(self, problem: ExamProblem, placements: Placements) -> Judge:
        sheet = Sheet(problem, placements)

        def failing(row: Values) -> list[str] | None:
            rule = _resolved(problem, row)
            if not rule.exams or any(code not in placements for code in rule.exams):
                return None
            positions = {code: sheet.position(problem.index[code]) for code in rule.exams}
            failures = rule_type(rule.kind).check.violations(rule, positions)
            return list(dict.fromkeys(code for failure in failures for code in failure))

        return failing


@once_per_problem
def _whole(problem: ExamProblem) -> ExamProblem:
    """Return the problem with each exam in one sitting."""
    whole, _ = join_sittings(problem)
    return replace(whole)  # a copy, since a problem that kept itself would be slow to be freed


@once_per_problem
def _sat_as(problem: ExamProblem) -> dict[str, str]:
    """Return the exam that is sat for each of the plan's codes."""
    return {
        code: exam.code for exam in _whole(problem).exams for code in (exam.code, *exam.also_listed)
    }


def _resolved(problem: ExamProblem, row: Values) -> Rule:
    """Return a fitted rule as the problem would hold it."""
    whole = _whole(problem)
    seconds = {exam.sitting_of: exam.code for exam in problem.exams if exam.sitting == 2}
    return with_seconds(matched(rule_of(row), whole.candidates, whole.periods), seconds)


def _too_long(plan: Plan, rows: Sequence[Values]) -> list[str]:
    longest = plan.periods.aggregate(longest=Max("minutes"))["longest"]
    if longest is None:
        return []
    return [
        f"{titled(row['exam'], row['title'])} lasts {length(row['minutes'])}, "
        f"but the longest period is {length(longest)}."
        for row in rows
        if row["minutes"] > longest and not row["no_exam"] and not row["merged_into"]
    ]


def _lacking_features(plan: Plan, rows: Sequence[Values]) -> list[str]:
    if not plan.rooms.exists():
        return []
    offered = set(_features_of_rooms(plan))
    return [
        f"{titled(row['exam'], row['title'])} needs “{feature}”, which no room has."
        for row in rows
        for feature in row["features"]
        if feature not in offered
    ]


def _features_of_rooms(plan: Plan) -> list[str]:
    lists = plan.rooms.values_list("features", flat=True)
    return sorted({feature for features in lists for feature in features})


def _refuse_if_shared(plan: Plan, row: Values) -> None:
    """Refuse a change that would also hold for another department's code of the same exam."""
    exam = plan.exams.get(code=row["exam"])
    if not _changes_every_code(exam, row):
        return
    for other in sat_together(exam).filter(no_exam=False):
        if name_key(other.department) != name_key(exam.department):
            relation = "is sat with" if exam.merged_into else "is sat as"
            raise ProblemError(
                f"{other.code}, of another department, {relation} {exam.code}. Ask the exams "
                "office to make this change, or to separate them first."
            )


def _changes_every_code(exam: Exam, row: Values) -> bool:
    """The main code gives a merged exam its length or calls it off. Any can set its seating."""
    is_main = not exam.merged_into
    if row["no_exam"]:
        return is_main and not exam.no_exam
    return row["seating"] != exam.seating or (is_main and row["minutes"] != exam.minutes)


DEPARTMENTS = ExamDepartments()
