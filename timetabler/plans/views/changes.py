"""Changing a plan's data."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from timetabler.accounts.models import Role
from timetabler.plans import wording
from timetabler.plans.access import plan_view
from timetabler.plans.forms.periods import PeriodsForm, PinForm
from timetabler.plans.kinds import kind_of
from timetabler.plans.loading import load_weights
from timetabler.plans.models import Plan
from timetabler.plans.periods import lay_out, replace_periods
from timetabler.plans.pins import pin_exam
from timetabler.plans.presets import PRESETS
from timetabler.plans.views.forms import edited, posted


@plan_view(Role.SCHEDULER)
def make_periods(request: HttpRequest, plan: Plan) -> HttpResponse:
    if plan.kind != "exams":
        raise Http404
    form = PeriodsForm(posted(request), plan)
    if form.is_valid():
        given = form.cleaned_data
        try:
            periods = lay_out(
                given["first_day"], given["last_day"], given["weekdays"], given["sittings"]
            )
            replace_periods(plan, periods)
        except ProblemError as error:
            form.add_error(None, str(error))
        else:
            edited(request, plan, f"The plan now has {wording.count(len(periods), 'periods')}.")
            return redirect(plan)
    return render(request, "plans/periods.html", {"plan": plan, "tab": "periods", "form": form})


@plan_view(Role.SCHEDULER)
@require_POST
def pin(request: HttpRequest, plan: Plan, exam_id: int) -> HttpResponse:
    exam = get_object_or_404(plan.exams, pk=exam_id)
    form = PinForm(plan, request.POST)
    try:
        if not form.is_valid():
            raise ProblemError("That period is no longer in the plan.")
        pin_exam(exam, period := form.cleaned_data["period"])
    except ProblemError as error:
        messages.error(request, f"{error} Choose another period.")
    else:
        state = f"pinned to {wording.when(period.start)}" if period else "not pinned"
        edited(request, plan, f"{exam} is {state}.")
    return redirect(exam)


@plan_view(Role.SCHEDULER)
def settings(request: HttpRequest, plan: Plan) -> HttpResponse:
    presets = PRESETS if plan.kind == "exams" else {}
    preset = presets.get(request.GET.get("preset", ""))
    form = kind_of(plan).settings_form(posted(request), plan, *[preset] * bool(preset))
    if form.is_valid():
        form.save()
        values = ", ".join(f"{name} = {form.cleaned_data[name]}" for name in form.changed_data)
        edited(request, plan, "Saved. The next run will use these settings.", values)
        return redirect(plan)
    context = {"plan": plan, "tab": "settings", "form": form, "presets": presets, "preset": preset}
    return render(request, "plans/settings.html", context | {"weights": load_weights(plan)})
