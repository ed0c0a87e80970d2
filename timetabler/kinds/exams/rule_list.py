"""The page of an exam plan's rules, which shows each as a sentence."""

from dataclasses import replace
from typing import Any

from solver.exams.rules import rule_type
from timetabler.kinds.exams.coverage import coverage_of, stated_rule, survey_of
from timetabler.kinds.exams.forms.rules import RuleForm
from timetabler.kinds.exams.models import Rule
from timetabler.kinds.exams.rule_table import RULES, weight_in_words
from timetabler.kinds.exams.storage import STORAGE
from timetabler.listing import Column
from timetabler.plans.cell_words import titled
from timetabler.plans.descriptions import DataList
from timetabler.plans.lists import data_list
from timetabler.searching import Query

MOST_NAMED = 2


class RuleList(DataList):
    """The database does not hold the sentences, so a search is made here."""

    def matching(self, rows: Any, query: Query) -> Any:
        return [rule for rule in rows if query.matches(_searched(rule))]

    def sorted_by(self, rows: Any, column: Column, descending: bool) -> Any:
        key: Any = _strength if column is _STRENGTH else column.text
        return sorted(rows, key=key, reverse=descending)


def _titled_exams(rule: Rule) -> list[str]:
    titles = survey_of(rule.plan).titles
    return [titled(code, titles.get(code, "")) for code in rule.exams]


def _sentence(rule: Rule) -> str:
    survey, stated = survey_of(rule.plan), stated_rule(rule)
    names = _titled_exams(rule)
    if len(names) > MOST_NAMED + 1:
        names[MOST_NAMED:] = [f"{len(names) - MOST_NAMED:,} other exams"]
    return survey.sentence(replace(stated, exams=tuple(names)))


def _searched(rule: Rule) -> list[str]:
    """A rule is also found by its kind, and by names that its sentence has no room for."""
    names = [*_titled_exams(rule), *rule.values, *rule.department, *rule.tag, *rule.prefix]
    return [_sentence(rule), weight_in_words(rule.weight), rule_type(rule.kind).label, *names]


def _strength(rule: Rule) -> float:
    return float("inf") if rule.weight is None else rule.weight


_STRENGTH = Column(
    "Strength", lambda rule: weight_in_words(rule.weight), order=("weight",), edits=("weight",)
)
_USUAL = data_list(
    STORAGE,
    RULES,
    columns=[
        Column("Rule", _sentence, order=("kind",), wraps=True, opens_form=True),
        Column(
            "Exams", lambda rule: len(coverage_of(rule).rule.exams), order=("exams",), numeric=True
        ),
        _STRENGTH,
        Column("To check", lambda rule: " ".join(coverage_of(rule).doubts), wraps=True),
    ],
    replacing={column.name for column in RULES.columns},
    rows=lambda plan: plan.rules.all(),
    filter_by=("rule",),
    to_set=("weight",),
    form=RuleForm,
    links=[("Spare departments the last days", "plans:rotation")],
)
RULE_LIST = RuleList(**vars(_USUAL))
