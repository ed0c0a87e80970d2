"""A plan's first page: what is live, what has changed since, and the one next thing to do."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from solver.core.score import headcount_of
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.overview import contents_of, holdings_of
from timetabler.plans.privacy import sees_private
from timetabler.publishing.drift import drift_of
from timetabler.season.standing import Stage, Standing
from timetabler.timetables.displays import present_display
from timetabler.timetables.marks import CLASH
from timetabler.timetables.picture import picture_of
from timetabler.timetables.store import hard_count

CHANGES_SHOWN = 3


@plan_view(Role.VIEWER)
def overview(request: HttpRequest, plan: Plan) -> HttpResponse:
    standing = Standing(plan, exact=True)
    context = _next_step(request, standing)
    context["holdings"] = holdings_of(plan)
    context["hints"] = contents_of(plan).hints(plan)
    if timetable := standing.present:
        context |= picture_of(timetable, with_private=sees_private(request))
    else:
        steps = kind_of(plan).first_steps(plan)
        context["first_steps"] = steps
        context["first_to_do"] = next((step for step in steps if not step.done), None)
    if standing.live and standing.live_is_outdated and sees_private(request):
        changes = plan.steps.filter(when__gt=standing.live.updated).only("plan", "text", "when")
        context["data_changes"] = changes[:CHANGES_SHOWN]
    return render(request, "season/overview.html", context)


@plan_view(Role.VIEWER)
def next_step(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Give the next step as a fragment, since seeing what new data break means scoring them."""
    standing = Standing(plan, exact=True)
    context = _next_step(request, standing)
    if standing.stage == Stage.OUTDATED and standing.present:
        drift = drift_of(standing.present, with_private=sees_private(request))
        clashes = [each for each in drift.broken if each.rule == CLASH] if drift else []
        context |= {"drift": drift, "clashing": headcount_of(clashes)}
    response = render(request, "season/next.html", context)
    if request.GET.get("stage", standing.stage.name) != standing.stage.name:
        response["HX-Refresh"] = "true"  # the rest of the page is out of date too
    return response


def _next_step(request: HttpRequest, standing: Standing) -> dict[str, Any]:
    timetable = standing.present
    return {
        "plan": standing.plan,
        "display": present_display(standing.plan),
        "standing": standing,
        "stage": standing.stage.name,
        "timetable": timetable,
        # A draft that has moved nothing is, to its users, the release.
        "subject": standing.release if standing.live and not standing.changes else "the draft",
        "broken": hard_count(timetable, with_private=sees_private(request)) if timetable else 0,
    }
