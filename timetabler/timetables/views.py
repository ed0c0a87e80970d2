"""A timetable's page, the lists behind its figures, and its download."""

from typing import Any

from django.core.paginator import Paginator
from django.forms import modelform_factory
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables import affected
from timetabler.timetables.displays import bookings_of, layout_of
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.overview import overview
from timetabler.timetables.reports.sheets import attachment
from timetabler.timetables.store import placements_of, problem_of, prune_snapshots, score_of

PAGE_SIZE = 50


@plan_view(Role.VIEWER)
def index(request: HttpRequest, plan: Plan) -> HttpResponse:
    timetables = list(plan.timetables.defer("placements", "summary").order_by("-updated"))
    context = {
        "plan": plan,
        "tab": "timetables",
        "timetables": timetables,
        "page": Paginator(timetables, PAGE_SIZE).get_page(request.GET.get("page")),
        "after": next((t for t in timetables if str(t.pk) == request.GET.get("after")), None),
    }
    return render(request, "timetables/list.html", context)


@plan_view(Role.SCHEDULER)
def manage(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id, use=Use.DRAFT)
    form = modelform_factory(Timetable, fields=["name"])(
        request.POST or None, initial={"name": timetable.name}
    )
    if request.POST.get("delete"):
        timetable.delete()
        prune_snapshots(plan)
    elif form.is_valid():
        plan.timetables.filter(pk=timetable_id).update(name=form.cleaned_data["name"])
    else:
        context = {"plan": plan, "tab": "timetables", "timetable": timetable, "form": form}
        return render(request, "timetables/manage.html", context)
    return redirect("plans:timetables", plan.pk)


@plan_view(Role.VIEWER)
def detail(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    context = overview(plan, timetable, request.GET)
    return render(request, "timetables/detail.html", context | {"tab": "timetables"})


@plan_view(Role.VIEWER)
def breaches(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    query = request.GET.get("q", "").strip()
    rows = affected.worst_first((v for v in score_of(timetable).violations if v.hard), query)
    return _listing(request, plan, "violations", rows, timetable=timetable, query=query)


@plan_view(Role.VIEWER)
def figure(request: HttpRequest, plan: Plan, timetable_id: int, rule: str) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    if not (shown := next((each for each in timetable.figures if each.rule == rule), None)):
        raise Http404
    query, order = request.GET.get("q", "").strip(), request.GET.get("sort", "")
    found = [each for each in score_of(timetable).violations if each.rule == rule and not each.hard]
    context = {"timetable": timetable, "figure": shown, "query": query}
    if rule not in layout_of(plan).felt:
        return _listing(request, plan, "violations", affected.worst_first(found, query), **context)
    people = affected.by_person(found, affected.times_of(bookings_of(timetable)), query, order)
    return _listing(request, plan, "people", people, order=order, **context)


@plan_view(Role.VIEWER)
def download(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    text = layout_of(plan).csv(problem_of(plan, timetable.snapshot_id), placements_of(timetable))
    warning = "" if timetable.feasible else "breaks hard rules"
    name = f"{plan.name[:60]} {timetable.name[:40]} {warning}"
    return attachment(text, "text/csv; charset=utf-8", name, "csv")


def _listing(
    request: HttpRequest, plan: Plan, template: str, rows: list[Any], **context: Any
) -> HttpResponse:
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    context |= {"plan": plan, "layout": layout_of(plan), "page": page}
    return render(request, f"timetables/{template}.html", context)
