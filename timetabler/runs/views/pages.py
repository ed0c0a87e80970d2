"""Start, watch and stop a run."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view, refuse_trial
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.plans.views.forms import posted
from timetabler.runs import control
from timetabler.runs.forms import CompareForm, StartForm, read_seconds
from timetabler.runs.outcome import outcome_of
from timetabler.runs.progress import progress_of
from timetabler.timetables.displays import alternatives_of
from timetabler.timetables.gains import gain_of
from timetabler.timetables.store import is_current
from timetabler.timetables.working import present_timetable


@plan_view(Role.SCHEDULER)
def start(request: HttpRequest, plan: Plan) -> HttpResponse:
    form = StartForm(posted(request), plan)
    if run := form.start(plan, signed_in_user(request)):
        return redirect(run)
    return render(request, "runs/start.html", {"plan": plan, "tab": "solve", "form": form})


@plan_view(Role.SCHEDULER)
def compare(request: HttpRequest, plan: Plan) -> HttpResponse:
    form = CompareForm(posted(request), plan)
    if form.is_valid():
        try:
            control.compare_methods(
                plan,
                methods=form.cleaned_data["methods"],
                seconds=form.cleaned_data["duration"],
                user=signed_in_user(request),
            )
            return redirect("plans:solve", plan.pk)
        except ProblemError as error:
            form.add_error(None, str(error))
    return render(request, "runs/compare.html", {"plan": plan, "tab": "solve", "form": form})


@plan_view(Role.SCHEDULER)
@require_POST
def improve(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    uploaded = get_object_or_404(plan.timetables, pk=timetable_id, uploaded=True)
    try:
        return redirect(control.improve_uploaded(uploaded, signed_in_user(request)))
    except ProblemError as error:
        messages.error(request, str(error))
    return redirect(uploaded)


@plan_view(Role.VIEWER)
def detail(request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
    run = get_object_or_404(plan.runs.select_related("timetable"), number=number)
    refuse_trial(signed_in_user(request).member, plan, run.timetable_id)
    timetable, with_private = run.timetable, sees_private(request)
    if timetable and request.GET.keys() & {"q", "by"}:  # a search of the timetable
        return redirect(f"{timetable.get_absolute_url()}?{request.GET.urlencode()}")
    context = outcome_of(run, with_private=with_private) | progress_of(run)
    if timetable is None:
        context["current"] = is_current(plan, run.snapshot_id)
    elif not run.active:
        context |= {
            "present": present_timetable(plan),
            "gain": gain_of(timetable, with_private=with_private),
            "alternatives": alternatives_of(timetable) if with_private else None,
            # Whoever asked for a repair wants it published, and not studied.
            "is_repaired": run.minimal and timetable.feasible and with_private,
        }
    return render(request, "runs/detail.html", context)


@plan_view(Role.SCHEDULER)
@require_POST
def stop(request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
    run = get_object_or_404(plan.runs, number=number)
    control.stop_run(run)
    return redirect(run)


@plan_view(Role.SCHEDULER)
@require_POST
def longer(request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
    run = get_object_or_404(plan.runs, number=number)
    try:
        seconds = read_seconds(request.POST.get("duration", ""))
        run = control.extend_run(run, seconds, signed_in_user(request))
    except ProblemError as error:
        messages.error(request, str(error))
    return redirect(run)
