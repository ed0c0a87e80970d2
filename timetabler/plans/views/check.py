"""What stands in the way of a good timetable, before any run."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from solver.core.errors import ProblemError
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.checking import check_plan, with_links
from timetabler.plans.models import Plan

PAGE_SIZE = 25


@plan_view(Role.VIEWER)
def check(request: HttpRequest, plan: Plan) -> HttpResponse:
    context = _outcome(plan)
    page = Paginator(context.get("findings", []), PAGE_SIZE).get_page(request.GET.get("page"))
    context |= {"tab": "check", "page": page, "shown": with_links(plan, list(page))}
    return render(request, "plans/check.html", context)


@plan_view(Role.VIEWER)
def summary(request: HttpRequest, plan: Plan) -> HttpResponse:
    return render(request, "plans/check_summary.html", _outcome(plan) | {"brief": True})


def _outcome(plan: Plan) -> dict[str, Any]:
    try:
        diagnosis = check_plan(plan)
    except ProblemError as error:
        return {"plan": plan, "not_ready": str(error)}
    certain = sum(finding.certain for finding in diagnosis.findings)
    return {
        "plan": plan,
        "diagnosis": diagnosis,
        "findings": sorted(diagnosis.findings, key=lambda finding: not finding.certain),
        "certain": certain,
        "warnings": len(diagnosis.findings) - certain,
        "periods": plan.periods.count(),
    }
