"""Publishing, the list of releases, and the repair of one that new data has broken."""

from itertools import zip_longest
from operator import itemgetter

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseStopPolling

from solver.core.errors import ProblemError
from solver.core.settings import Settings
from solver.core.words import counted
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.mail.progress import progress_of
from timetabler.plans.access import plan_view
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.plans.views.forms import posted
from timetabler.publishing import announcing, attempts, releasing
from timetabler.publishing.drift import Drift, drift_of
from timetabler.runs.control import RunRequest, start_run_once
from timetabler.timetables import store
from timetabler.timetables.basis import basis_of
from timetabler.timetables.differences import Differences
from timetabler.timetables.displays import (
    alternatives_of,
    display_for,
    people_in,
    present_display,
    roles_of,
)
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.working import working_draft

REPAIR_SECONDS = 10
CHANGES_SHOWN = 6


class PublishForm(forms.Form):
    """The hidden fields say what the user was looking at."""

    note = forms.CharField(label="Note for your colleagues", max_length=300, required=False)
    override = forms.BooleanField(label="Publish it with these rules broken", required=False)
    notify = forms.BooleanField(label="E-mail the people affected", required=False, initial=True)
    after = forms.IntegerField()
    revision = forms.IntegerField()
    # A program need not send these two. It is told afterwards if the timetable was outdated.
    data_revision = forms.IntegerField(required=False)
    outdated = forms.BooleanField(label="Publish it without the plan's changes", required=False)


@plan_view(Role.SCHEDULER)
def publish(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    restoring = {"note": f"Restores {timetable}"} if timetable.use == Use.RELEASE else {}
    form = PublishForm(posted(request), initial=restoring)
    drift = None if timetable.base_id else drift_of(timetable, with_private=True)
    if form.is_valid():
        try:
            return _publish(request, timetable, form, drift)
        except ProblemError as error:
            form.add_error(None, str(error))
    current = plan.releases.select_related("by").defer("seating").first()
    differences = Differences(current.timetable, timetable, with_private=True) if current else None
    context = {
        "plan": plan,
        "tab": "releases",
        "display": differences.display if differences else display_for(timetable),
        "timetable": timetable,
        "form": form,
        "current": current,
        "differences": differences,
        "alternatives": alternatives_of(timetable),
        "broken": store.unresolved(timetable),
        "basis": basis_of(plan, timetable),
        "drift": drift,
        "obstacle": announcing.obstacle(plan),
        "is_overtaking": announcing.unfinished(plan).exists(),
    }
    if differences:
        by_size = sorted(differences.events.rows, key=itemgetter(-1), reverse=True)
        context |= {"largest": by_size[:CHANGES_SHOWN], "more": len(by_size[CHANGES_SHOWN:])}
    else:
        context["events"] = len(store.placements_of(timetable))
        context["people"] = roles_of(timetable).count(people_in(timetable))
    is_part = "part" in request.GET  # of the Publish step's own page
    return render(request, f"publishing/{'proposal' if is_part else 'publish'}.html", context)


def _publish(
    request: HttpRequest, timetable: Timetable, form: PublishForm, drift: Drift | None
) -> HttpResponse:
    plan, fields = timetable.plan, form.cleaned_data
    if fields["revision"] != timetable.revision:
        raise ProblemError(releasing.CHANGED)
    if drift and fields["data_revision"] is not None:
        _check_drift_is_accepted(form, plan)
    user = signed_in_user(request)
    choices = {name: fields[name] for name in ("after", "note", "override", "notify")}
    if release := attempts.publish_or_begin(timetable, user, **choices):
        messages.success(request, f"{release} is published.")
        next_page = "plans:releases"
    else:
        next_page = "publishing:progress"
    if drift:
        messages.warning(request, _outdated_warning(drift))
    return redirect(next_page, plan.pk)


@plan_view(Role.SCHEDULER)
def progress(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Show how far publishing has come, and lead back to the releases once it is done."""
    attempt = attempts.latest_attempt(plan)
    is_over = attempt is None or bool(attempt.error) or attempts.has_succeeded(attempt)
    context = {"plan": plan, "tab": "releases", "attempt": attempt}
    if "HX-Request" in request.headers:
        if is_over:
            return HttpResponseStopPolling(headers={"HX-Redirect": request.path})
        return render(request, "publishing/step.html", context)
    if attempt is None:
        return redirect("plans:releases", plan.pk)
    if is_over and not attempt.error:
        messages.success(request, f"Release {attempt.number} is published.")
        return redirect("plans:releases", plan.pk)
    return render(request, "publishing/progress.html", context)


def _check_drift_is_accepted(form: PublishForm, plan: Plan) -> None:
    if form.cleaned_data["data_revision"] != plan.revision:
        raise ProblemError("The plan has changed since you looked. Check it again.")
    if not form.cleaned_data["outdated"]:
        raise ProblemError(
            "It was made from earlier data. Bring it up to date, or tick the box to publish anyway."
        )


def _outdated_warning(drift: Drift) -> str:
    warning = "It was made from earlier data, and lacks the plan's changes since."
    if drift.broken:
        warning += f" The present data break it in {counted(len(drift.broken), 'place')}."
    return warning


@plan_view(Role.VIEWER)
def releases(request: HttpRequest, plan: Plan) -> HttpResponse:
    found = list(
        plan.releases.select_related("by", "timetable").defer("seating", "timetable__placements")
    )
    public_address, mailing = "", None
    if found:
        mailing = announcing.mailing_of(found[0])
        public_address = request.build_absolute_uri(plan.publication.get_absolute_url())
    context = {
        "plan": plan,
        "tab": "releases",
        "display": present_display(plan),
        "current": found[0] if found else None,
        "working": working_draft(plan),
        "attempt": attempts.under_way(plan),
        "releases": list(zip_longest(found, found[1:])),  # each with the one before it
        "public_address": public_address,
        "obstacle": announcing.obstacle(plan),
        "notices": progress_of(mailing) if mailing else None,
    }
    return render(request, "publishing/releases.html", context)


@plan_view(Role.VIEWER)
def drift(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Show what new data have broken. It is a fragment, since it may score the whole release."""
    release = plan.releases.first()
    with_private = sees_private(request)
    context = {
        "plan": plan,
        "display": present_display(plan),
        "release": release,
        "drift": drift_of(release.timetable, with_private=with_private) if release else None,
    }
    return render(request, "publishing/drift.html", context)


@plan_view(Role.VIEWER)
def timetable_drift(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Show what the present data do to any timetable, as a fragment."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    context = {
        "plan": plan,
        "display": display_for(timetable),
        "timetable": timetable,
        "drift": drift_of(timetable, with_private=sees_private(request)),
    }
    return render(request, "publishing/timetable_drift.html", context)


@plan_view(Role.SCHEDULER)
@require_POST
def repair(request: HttpRequest, plan: Plan) -> HttpResponse:
    if (release := plan.releases.first()) is None:
        raise Http404
    return _carry_over(request, plan, release.timetable)


@plan_view(Role.SCHEDULER)
@require_POST
def update(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    return _carry_over(request, plan, get_object_or_404(plan.timetables, pk=timetable_id))


def _carry_over(request: HttpRequest, plan: Plan, source: Timetable) -> HttpResponse:
    """Carry a timetable over to the plan's data, by a run or as a draft."""
    try:
        if "run" in request.POST:
            settings = Settings(REPAIR_SECONDS, minimal=True)
            run_request = RunRequest(source=source, refresh=True)
            return redirect(start_run_once(plan, settings, signed_in_user(request), run_request))
        problem = kind_of(plan).problem(plan)
    except ProblemError as error:
        messages.error(request, str(error))
        return redirect(plan)
    draft = store.copy_timetable(source, Use.DRAFT, f"Update of {source}", onto=problem)
    return redirect("editing:editor", plan.pk, draft.pk)
