"""What stands in the way of a good timetable, before any run."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from solver.core.errors import ProblemError
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.checking import check_plan
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private, shown_findings
from timetabler.wording import some_of

PAGE_SIZE = 25
MOST_PEOPLE = 300


@plan_view(Role.VIEWER)
def check(request: HttpRequest, plan: Plan) -> HttpResponse:
    context = _outcome(request, plan)
    page = Paginator(context.get("findings", []), PAGE_SIZE).get_page(request.GET.get("page"))
    kind, findings = kind_of(plan), list(page)
    shown = [{"finding": each, "people": some_of(each.people, MOST_PEOPLE)} for each in findings]
    if kind.finding_links:
        for entry, links in zip(shown, kind.finding_links(plan, findings), strict=True):
            entry.update(links)
    if kind.questions_page:
        context["questions_page"] = kind.questions_page(plan)
    context |= {"tab": "check", "page": page, "shown": shown}
    return render(request, kind.check_template, context)


@plan_view(Role.VIEWER)
def summary(request: HttpRequest, plan: Plan) -> HttpResponse:
    return render(request, "plans/check_summary.html", _outcome(request, plan) | {"brief": True})


def _outcome(request: HttpRequest, plan: Plan) -> dict[str, Any]:
    try:
        checked = check_plan(plan)
    except ProblemError as error:
        return {"plan": plan, "not_ready": str(error)}
    diagnosis = checked.diagnosis
    findings = shown_findings(diagnosis.findings, with_private=sees_private(request))
    certain = sum(finding.certain for finding in findings)
    return {
        "plan": plan,
        "diagnosis": diagnosis,
        "findings": sorted(findings, key=lambda finding: not finding.certain),
        "certain": certain,
        "warnings": len(findings) - certain,
        "periods": checked.slots,
    }
