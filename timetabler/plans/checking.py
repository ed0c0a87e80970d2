"""The check before a run, kept for as long as the plan does not change."""

from collections.abc import Sequence
from typing import Any

from django.core.cache import cache

from timetabler.plans import wording
from timetabler.plans.kinds import kind_of
from timetabler.plans.merges import merged_codes
from timetabler.plans.models import Plan

KEPT_SECONDS = 24 * 3600
MOST_LINKS = 40
MOST_PEOPLE = 300


def check_plan(plan: Plan) -> Any:
    """The kind's diagnosis. Raises ProblemError for a plan that is not ready to be checked."""
    kind = kind_of(plan)
    key = f"check:{plan.pk}:{plan.revision}:{plan.changed.timestamp()}"
    return cache.get_or_set(key, lambda: kind.parts.diagnose(kind.problem(plan)), KEPT_SECONDS)


def with_links(plan: Plan, findings: Sequence[Any]) -> list[dict[str, Any]]:
    """Each finding with the stored exams that it names, and the rules among those exams."""
    codes = {code for finding in findings for code in finding.events[:MOST_LINKS]}
    exams = {exam.code: exam for exam in plan.exams.filter(code__in=codes)}
    merged = merged_codes(plan)
    rules = [(rule, {merged.get(code, code) for code in rule.exams}) for rule in plan.rules.all()]

    def linked(finding: Any) -> dict[str, Any]:
        events = set(finding.events)
        among = [
            {"pk": rule.pk, "words": wording.rule(rule.kind, rule.exams)}
            for rule, named in rules
            if rule.weight is None and len(named & events) >= min(2, len(named), len(events)) > 0
        ]
        return {
            "finding": finding,
            "exams": [exams[code] for code in finding.events[:MOST_LINKS] if code in exams],
            "more_exams": max(0, len(finding.events) - MOST_LINKS),
            "rules": among[:MOST_LINKS],
            "people": wording.some_of(finding.people, MOST_PEOPLE),
        }

    return [linked(finding) for finding in findings]
