"""Opening a draft, and its history."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.models import Use
from timetabler.timetables.store import copy_timetable

EDITS_ON_A_PAGE = 50


@plan_view(Role.SCHEDULER)
@require_POST
def open_draft(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    source = get_object_or_404(plan.timetables, pk=timetable_id)
    draft = copy_timetable(source, Use.DRAFT, f"Draft of {source.name}")
    return redirect("editing:editor", plan.pk, draft.pk)


@plan_view(Role.VIEWER)
def history(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    edits = timetable.edits.select_related("user").defer("before", "after").order_by("-pk")
    page = Paginator(edits, EDITS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"plan": plan, "timetable": timetable, "page": page}
    return render(request, "editing/history.html", context)
