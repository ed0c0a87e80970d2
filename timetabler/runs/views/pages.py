"""Start, watch and stop a run."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted
from timetabler.runs import queue
from timetabler.runs.forms import StartForm
from timetabler.runs.progress import progress_of
from timetabler.timetables.overview import overview


@plan_view(Role.SCHEDULER)
def start(request: HttpRequest, plan: Plan) -> HttpResponse:
    form = StartForm(posted(request))
    if run := form.start(plan, request.user):
        return redirect(run)
    return render(request, "runs/start.html", {"plan": plan, "form": form})


@plan_view(Role.VIEWER)
def detail(request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
    run = get_object_or_404(plan.runs.select_related("timetable"), number=number)
    context = overview(plan, run.timetable, request.GET.get("q", "")) | progress_of(run)
    return render(request, "runs/detail.html", context)


@plan_view(Role.SCHEDULER)
@require_POST
def stop(request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
    run = get_object_or_404(plan.runs, number=number)
    queue.stop_run(run)
    return redirect(run)
