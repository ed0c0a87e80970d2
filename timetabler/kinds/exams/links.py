"""Links from a finding of the check to its exams and rules, and from an exam to its rules."""

from collections.abc import Sequence
from typing import Any

from solver.core.findings import Finding
from timetabler.kinds.exams.coverage import coverage_of, stated_rule
from timetabler.kinds.exams.merges import merged_codes
from timetabler.kinds.exams.models import Exam, Rule
from timetabler.kinds.exams.rule_table import rule_words
from timetabler.kinds.exams.two_sittings import code_in_plan
from timetabler.plans.models import Plan

MOST_LINKS = 40


def finding_links(plan: Plan, findings: Sequence[Finding]) -> list[dict[str, Any]]:
    """Return, for each finding, the stored exams that it names and the hard rules among them."""
    stored = set(plan.exams.values_list("code", flat=True))
    named_by = [
        list(dict.fromkeys(code_in_plan(code, stored) for code in finding.events))
        for finding in findings
    ]
    codes = {code for events in named_by for code in events[:MOST_LINKS]}
    exams = {exam.code: exam for exam in plan.exams.filter(code__in=codes)}
    merged = merged_codes(plan)
    rules = [
        (rule, {merged.get(code, code) for code in coverage_of(rule).rule.exams})
        for rule in plan.rules.filter(weight=None)
    ]
    links = []
    for events in named_by:
        among = [rule_link(rule) for rule, named in rules if _concerns(named, set(events))]
        links.append(
            {
                "exams": [exams[code] for code in events[:MOST_LINKS] if code in exams],
                "more_exams": max(0, len(events) - MOST_LINKS),
                "rules": among[:MOST_LINKS],
            }
        )
    return links


def rule_link(rule: Rule) -> dict[str, Any]:
    return {"pk": rule.pk, "words": rule_words(stated_rule(rule))}


def rules_on(exam: Exam) -> list[dict[str, Any]]:
    """Return a link to each rule that lists the code, or chooses the exam that it is sat as."""
    sat_as = None if exam.no_exam else merged_codes(exam.plan).get(exam.code, exam.code)
    links = []
    for stored in exam.plan.rules.all():
        rule = coverage_of(stored).rule
        if (sat_as if rule.choice else exam.code) in rule.exams:
            links.append(rule_link(stored))
    return links


def _concerns(named: set[str], events: set[str]) -> bool:
    """Whether a rule names two of a finding's exams, or one where either has only one."""
    enough = min(2, len(named), len(events))
    return enough > 0 and len(named & events) >= enough
