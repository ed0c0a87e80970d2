"""What rules cover in a plan as it stands, for pages that should not load every enrolment."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, lru_cache

from django.db.models import Count

from solver.exams.choosing import Candidate
from solver.exams.records import ExamProblem, Period
from solver.exams.rules import Rule, describe, rule_type
from timetabler import wording
from timetabler.kinds.exams import models, when
from timetabler.kinds.exams.enrolling import enrolments_of
from timetabler.kinds.exams.group_rules import matched, too_many
from timetabler.kinds.exams.merges import merged_codes
from timetabler.kinds.exams.rule_table import RULES, rule_of
from timetabler.kinds.exams.storage import STORAGE
from timetabler.kinds.exams.two_sittings import join_sittings
from timetabler.plans.models import Plan

MOST_DAYS_NAMED = 4


@dataclass(frozen=True)
class Coverage:
    """A rule with the exams and periods that it means, and what its author should check."""

    rule: Rule
    sentence: str
    doubts: list[str]


class Survey(ABC):
    """The exams and periods among which rules choose."""

    @abstractmethod
    def exams(self, *, with_sizes: bool) -> Sequence[Candidate]:
        """Return the exams that are sat. Their sizes may be wrong unless they are asked for."""

    @abstractmethod
    def periods(self) -> Sequence[Period]:
        """Return the periods in time order."""

    @cached_property
    def titles(self) -> dict[str, str]:
        return {exam.code: exam.title for exam in self.exams(with_sizes=False)}

    def coverage(self, rule: Rule) -> Coverage:
        exams = self.exams(with_sizes=rule.choice.by_size) if rule.choice else ()
        rule = matched(rule, exams, self.periods())
        doubts = rule.choice.doubts(exams, chosen=rule.exams) if rule.choice else []
        if excess := too_many(rule):
            doubts.append(excess)
        if rule.when and not rule.values:
            doubts.append(f"The plan has no period {rule.when_words}.")
        return Coverage(rule, self.sentence(rule), doubts)

    def sentence(self, rule: Rule) -> str:
        """Return the rule in words, with dates in place of the codes of any periods."""
        if rule_type(rule.kind).values_refer_to == "periods" and not rule.when:
            rule = replace(rule, when_words=self._when(rule.values))
        return describe(rule, brief=True)

    def _when(self, codes: Sequence[str]) -> str:
        days = when.days_of(codes, self.periods())
        if len(days) > MOST_DAYS_NAMED + 1:
            if self._follow_one_another(codes):
                return f"from {days[0]} to {days[-1]}"
            days[MOST_DAYS_NAMED:] = [f"{len(days) - MOST_DAYS_NAMED} other days"]
        return f"on {wording.either(days)}" if days else "on no day"

    def _follow_one_another(self, codes: Sequence[str]) -> bool:
        chosen = [at for at, period in enumerate(self.periods()) if period.code in codes]
        return chosen[-1] - chosen[0] + 1 == len(chosen)


class ProblemSurvey(Survey):
    """Of a timetable's own data, which a what-if changes."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem, _ = join_sittings(problem)

    def exams(self, *, with_sizes: bool) -> Sequence[Candidate]:
        return self.problem.candidates

    def periods(self) -> Sequence[Period]:
        return self.problem.periods


class PlanSurvey(Survey):
    """Of what a plan has stored. It must agree with the problem that the plan would make."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    def exams(self, *, with_sizes: bool) -> Sequence[Candidate]:
        return self._sized if with_sizes else self._unsized

    def periods(self) -> Sequence[Period]:
        return self._periods

    @cached_property
    def _periods(self) -> list[Period]:
        periods = [Period(row.code, row.start, row.minutes) for row in self.plan.periods.all()]
        return sorted(periods, key=lambda period: (period.start, period.minutes))

    @cached_property
    def _groups(self) -> list[list[models.Exam]]:
        """The stored codes of each exam that is sat, with its main code first."""
        merged = merged_codes(self.plan)
        groups: dict[str, list[models.Exam]] = defaultdict(list)
        for exam in self.plan.exams.filter(no_exam=False):
            main = merged.get(exam.code, exam.code)
            if main == exam.code:
                groups[main].insert(0, exam)
            else:
                groups[main].append(exam)
        return [group for code, group in groups.items() if group[0].code == code]

    @cached_property
    def _unsized(self) -> list[Candidate]:
        return [
            Candidate(
                code=group[0].code,
                title=group[0].title,
                codes=tuple(exam.code for exam in group),
                departments=tuple(exam.department for exam in group if exam.department),
                tags=tuple(tag for exam in group for tag in exam.tags),
                size=0,
            )
            for group in self._groups
        ]

    @cached_property
    def _sized(self) -> list[Candidate]:
        counts = enrolments_of(self.plan).order_by().values_list("exam").annotate(Count("student"))
        enrolled: dict[int, int] = defaultdict(int, counts)
        sized = []
        for candidate, group in zip(self._unsized, self._groups, strict=True):
            unlisted = sum(max(exam.seats - enrolled[exam.pk], 0) for exam in group)
            listed = enrolled[group[0].pk]
            if len(group) > 1:  # a student may be enrolled under two of its codes
                taken = models.Enrolment.objects.filter(exam__in=group)
                listed = taken.values("student").distinct().count()
            sized.append(candidate._replace(size=listed + unlisted))
        return sized


def survey_of(plan: Plan) -> Survey:
    """Return a survey that is kept until the plan changes. It is not for use during a change."""
    return _kept_survey(plan, plan.changed)


@lru_cache(maxsize=4)
def _kept_survey(plan: Plan, version: datetime) -> Survey:
    return PlanSurvey(plan)


def stated_rule(stored: models.Rule) -> Rule:
    return rule_of(STORAGE.values(RULES, stored))


def coverage_of(stored: models.Rule) -> Coverage:
    return survey_of(stored.plan).coverage(stated_rule(stored))
