"""What an exam plan's first page and its check say beyond those of other kinds."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, Max, Min, OuterRef, QuerySet, Sum

from solver.core.findings import Finding
from solver.exams.records import DEFAULT_MINUTES
from timetabler import wording
from timetabler.kinds.exams.coverage import coverage_of, stated_rule
from timetabler.kinds.exams.enrolling import enrolments_of
from timetabler.kinds.exams.merges import merged_codes
from timetabler.kinds.exams.models import Enrolment, Exam, Pin, Rule
from timetabler.kinds.exams.rotation import can_follow_earlier_term
from timetabler.kinds.exams.rule_table import rule_words
from timetabler.kinds.exams.two_sittings import code_in_plan
from timetabler.plans.models import Plan

MOST_LINKS = 40


def overview(plan: Plan) -> dict[str, Any]:
    sat = plan.exams.filter(no_exam=False, merged_into="")
    held = {
        "exams": sat.count(),
        "not_sat": plan.exams.exclude(no_exam=False, merged_into="").count(),
        "untaken": _untaken(plan, sat).count(),
        "length_assumed": sat.filter(listed=False, minutes=DEFAULT_MINUTES).count(),
        "lengths": _lengths(sat),
        **_without_enrolments(sat),
        "students": plan.students.count(),
        "enrolments": enrolments_of(plan).count(),
        "periods": plan.periods.count(),
        **plan.periods.aggregate(first_day=Min("date"), last_day=Max("date")),
        "rooms": plan.rooms.count(),
        **plan.rooms.aggregate(seats=Sum("seats")),
        "rules": plan.rules.count(),
        "pins": Pin.objects.filter(exam__plan=plan).count(),
    }
    held["knows_who"] = bool(held["enrolments"] or held["sizes"] or held["cohorts"])
    return {"held": held, "can_rotate": can_follow_earlier_term(plan)}


def _without_enrolments(exams: QuerySet) -> dict[str, int]:
    """Count the cohorts, and the students that sizes stand for, once for each exam."""
    stated = list(exams.values_list("seats", "cohorts"))
    return {
        "cohorts": len({name for _, cohorts in stated for name in cohorts}),
        "sizes": sum(size for size, _ in stated),
    }


def _untaken(plan: Plan, exams: QuerySet) -> QuerySet:
    """Return those that have no students, no size and no course merged into them."""
    taken = Exists(Enrolment.objects.filter(exam=OuterRef("pk")))
    return exams.filter(~taken, seats=0, cohorts=[]).exclude(
        code__in=plan.exams.values("merged_into")
    )


def _lengths(exams: QuerySet) -> str:
    minutes = exams.aggregate(least=Min("minutes"), most=Max("minutes"))
    if minutes["least"] is None:
        return ""
    shortest, longest = wording.length(minutes["least"]), wording.length(minutes["most"])
    if shortest == longest:
        return f"All last {longest}"
    return f"From {shortest} to {longest} long"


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
