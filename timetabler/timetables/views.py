"""A timetable's page, the lists behind its figures, and its download."""

from collections.abc import Sequence

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.models import Role
from timetabler.downloads import attachment
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private, shown_findings
from timetabler.timetables import affected
from timetabler.timetables.advice import certain_findings
from timetabler.timetables.displays import bookings_of, display_for, display_of
from timetabler.timetables.reports.sheets import CSV_TYPE
from timetabler.timetables.store import (
    breaches_shown,
    figures_of,
    placements_of,
    problem_of,
    score_of,
)

PAGE_SIZE = 50


@plan_view(Role.VIEWER)
def breaches(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    query = request.GET.get("q", "").strip()
    found = breaches_shown(timetable, with_private=sees_private(request))
    rows = affected.worst_first(found, query)
    context = {"timetable": timetable, "display": display_for(timetable), "query": query}
    return _render_list(request, plan, "timetables/violations.html", rows, context)


@plan_view(Role.VIEWER)
def advice(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Say whether more time could mend the timetable. It is a fragment, as the check is slow."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    findings = certain_findings(timetable)
    context = {
        "plan": plan,
        "timetable": timetable,
        "findings": shown_findings(findings, with_private=sees_private(request)),
    }
    return render(request, "timetables/advice.html", context)


@plan_view(Role.VIEWER)
def figure(request: HttpRequest, plan: Plan, timetable_id: int, rule: str) -> HttpResponse:
    """List what lies behind a figure: people for a personal rule, and otherwise violations."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    figures = {each.rule: each for each in figures_of(timetable)}
    if rule not in figures:
        raise Http404
    query = request.GET.get("q", "").strip()
    order = request.GET.get("sort", "")
    context = {"timetable": timetable, "figure": figures[rule], "query": query, "order": order}
    found = [each for each in score_of(timetable).violations if each.rule == rule and not each.hard]
    display = display_for(timetable)
    context["display"] = display
    if rule in (*display.personal_rules, *display.staff_rules):
        headlines = display.staff_headlines([figures[rule]]) or display.headlines([figures[rule]])
        context["headline"] = headlines[0]
        context["who"] = "member of staff" if rule in display.staff_rules else display.person
        people = affected.by_person(
            found, bookings=bookings_of(timetable), query=query, order=order
        )
        return _render_list(request, plan, "timetables/people.html", people, context)
    rows = affected.worst_first(found, query)
    return _render_list(request, plan, "timetables/violations.html", rows, context)


@plan_view(Role.VIEWER)
def download(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    text = display_of(plan).csv(problem_of(plan, timetable.snapshot_id), placements_of(timetable))
    warning = "" if timetable.feasible else "breaks hard rules"
    name = f"{plan.name[:60]} {timetable.name[:40]} {warning}"
    return attachment(text, content_type=CSV_TYPE, name=name, extension="csv")


def _render_list(
    request: HttpRequest,
    plan: Plan,
    template: str,
    rows: Sequence[object],
    context: dict[str, object],
) -> HttpResponse:
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {**context, "plan": plan, "page": page}
    return render(request, template, context)
