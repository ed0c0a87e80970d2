"""The page of a plan's weights and limits."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.forms.settings import SettingsForm
from timetabler.plans.history.steps import recording
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited, posted


@plan_view(Role.SCHEDULER)
def settings(request: HttpRequest, plan: Plan) -> HttpResponse:
    presets = kind_of(plan).schema.presets
    preset = presets.get(request.GET.get("preset", ""))
    form = SettingsForm(posted(request), plan, preset=preset)
    if form.is_valid():
        values = ", ".join(f"{name} = {form.cleaned_data[name]}" for name in form.changed_data)
        with recording(plan, request.user, table="settings") as step:
            form.save()
            step.text, step.detail = "Changed the settings.", values
        edited(request, plan, "Saved. The next run will use these settings.", values, step=step)
        return redirect(plan)
    context = {
        "plan": plan,
        "tab": "settings",
        "form": form,
        "presets": presets,
        "preset": preset,
        "changes": form.changes(preset) if preset else [],
        "left_over": form.left_over(preset) if preset else [],
        "presets_in_use": [each for each in presets.values() if form.in_use(each)],
    }
    return render(request, "plans/settings.html", context)


@plan_view(Role.SCHEDULER)
def trades(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Say what the weights would trade, while they are being typed."""
    return render(
        request, "plans/trades.html", {"trades": SettingsForm(request.GET, plan).trades()}
    )
