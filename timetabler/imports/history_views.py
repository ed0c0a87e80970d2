"""The history of a plan's data, and undoing a step of it. It names students, so not for viewers."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET
from redis import RedisError

from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.imports import flow
from timetabler.imports.models import State
from timetabler.listing import PAGE_SIZE
from timetabler.plans.access import plan_view
from timetabler.plans.history import steps, versions
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited
from timetabler.wording import count

NO_BROKER = "The broker is not answering, so the undo has to wait. Try again in a moment."


@plan_view(Role.SCHEDULER)
@require_GET
def history(request: HttpRequest, plan: Plan) -> HttpResponse:
    listed = list(plan.steps.defer("digests", "counts"))
    context = {
        "page": Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page")),
        "undone": steps.undone(listed),
        "working": flow.undos(plan, signed_in_user(request)).filter(state=State.STORING).first(),
        "most_steps": steps.MOST_STEPS,
        "most_megabytes": steps.MOST_MEGABYTES,
    }
    return _page(request, plan, "list", context)


@plan_view(Role.SCHEDULER)
def undo(request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
    step = plan.steps.filter(number=number).first()
    if step is None:
        messages.warning(request, versions.FORGOTTEN)
        return redirect("plans:history", plan.pk)
    # A message's button sends no revision, and so works at once only while its change is the last.
    seen = request.POST.get("revision", str(step.number))
    if request.method == "POST" and seen == str(plan.revision):
        try:
            return redirect(flow.begin_undo(plan, signed_in_user(request), step))
        except RedisError:
            messages.warning(request, NO_BROKER)
            return redirect("plans:history", plan.pk)
    later = list(plan.steps.filter(number__gt=step.number).defer("digests", "counts"))
    counts = versions.counts_before(step)
    context = {
        "step": step,
        "later": later,
        "unlisted": plan.revision - step.number - len(later),
        "afterwards": [
            count(rows, table)
            for table, rows in sorted(counts.items(), key=lambda each: -each[1])
            if rows and table != "settings"
        ],
    }
    return _page(request, plan, "undo", context)


@plan_view(Role.SCHEDULER)
def clear(request: HttpRequest, plan: Plan) -> HttpResponse:
    if request.method != "POST":
        return _page(request, plan, "clear", {"steps": plan.steps.count()})
    steps.clear(plan)
    edited(request, plan, "Cleared the history.")
    return redirect("plans:history", plan.pk)


def _page(request: HttpRequest, plan: Plan, name: str, context: dict) -> HttpResponse:
    return render(request, f"history/{name}.html", {"plan": plan, "tab": "history", **context})
