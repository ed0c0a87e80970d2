"""Publishing, the list of releases, and the repair of one that new data has broken."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from solver.core.settings import Settings
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted
from timetabler.publishing import releasing
from timetabler.runs.control import RunRequest, start_run
from timetabler.timetables import store
from timetabler.timetables.differences import Differences
from timetabler.timetables.displays import layout_of
from timetabler.timetables.models import Use

REPAIR_SECONDS = 10


class PublishForm(forms.Form):
    """The hidden fields say what the user was looking at."""

    note = forms.CharField(
        max_length=300, required=False, help_text="For your colleagues. Students never see it."
    )
    override = forms.BooleanField(label="Publish it with these rules broken", required=False)
    after = forms.IntegerField()
    revision = forms.IntegerField()


@plan_view(Role.SCHEDULER)
def publish(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    restoring = {"note": f"Restores {timetable}"} if timetable.use == Use.RELEASE else {}
    form = PublishForm(posted(request), initial=restoring)
    if form.is_valid():
        try:
            if form.cleaned_data.pop("revision") != timetable.revision:
                raise ProblemError("The timetable has changed since you looked. Check it again.")
            release = releasing.publish(timetable, request.user, **form.cleaned_data)
        except ProblemError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, f"{release} is published.")
            return redirect("plans:releases", plan.pk)
    current = plan.releases.first()
    context = {
        "plan": plan,
        "tab": "releases",
        "layout": layout_of(plan),
        "timetable": timetable,
        "form": form,
        "current": current,
        "differences": current and Differences(current.timetable, timetable),
        "broken": store.unresolved(timetable),
        "drift": not timetable.base_id and releasing.drift(timetable),
    }
    return render(request, "publishing/publish.html", context)


@plan_view(Role.VIEWER)
def releases(request: HttpRequest, plan: Plan) -> HttpResponse:
    found = list(plan.releases.select_related("by").defer("seating"))
    context = {
        "plan": plan,
        "tab": "releases",
        "layout": layout_of(plan),
        "releases": list(zip(found, [*found[1:], None], strict=False)),
        "public_address": found and request.build_absolute_uri(plan.publication.get_absolute_url()),
    }
    return render(request, "publishing/releases.html", context)


@plan_view(Role.VIEWER)
def drift(request: HttpRequest, plan: Plan) -> HttpResponse:
    """A fragment, since it may have to score the whole release."""
    release = plan.releases.first()
    context = {
        "plan": plan,
        "layout": layout_of(plan),
        "release": release,
        "drift": release and releasing.drift(release.timetable),
    }
    return render(request, "publishing/drift.html", context)


@plan_view(Role.SCHEDULER)
@require_POST
def repair(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Carry the current release over to the plan's data, by a run or as a draft."""
    if (release := plan.releases.first()) is None:
        raise Http404
    try:
        if "run" in request.POST:
            settings = Settings(REPAIR_SECONDS, minimal=True)
            order = RunRequest(source=release.timetable, refresh=True)
            return redirect(start_run(plan, settings, signed_in_user(request), order))
        problem = kind_of(plan).problem(plan)
    except ProblemError as error:
        messages.error(request, str(error))
        return redirect(plan)
    draft = store.copy_timetable(release.timetable, Use.DRAFT, f"Update of {release}", problem)
    return redirect("editing:editor", plan.pk, draft.pk)
