"""The addresses of a plan's steps. They stay the same while its timetables come and go."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.runs.forms import StartForm
from timetabler.season.standing import Standing
from timetabler.season.steps import steps_of
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.working import live_timetable, present_timetable


@plan_view(Role.VIEWER)
def states(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Give the side bar's states again, for a page that has changed them without reloading."""
    steps = steps_of(Standing(plan), can_schedule=signed_in_user(request).member.can_schedule)
    return render(request, "season/states.html", {"steps": steps})


@plan_view(Role.VIEWER)
def solve(request: HttpRequest, plan: Plan) -> HttpResponse:
    standing = Standing(plan)
    context = {
        "plan": plan,
        "tab": "solve",
        "need": standing.need,
        "present": standing.present,
        "form": StartForm(None, plan),
    }
    return render(request, "season/solve.html", context)


@plan_view(Role.VIEWER)
def timetable(request: HttpRequest, plan: Plan) -> HttpResponse:
    return _lead_to(request, plan, "timetables:detail", present_timetable(plan), tab="timetables")


@plan_view(Role.VIEWER)
def reports(request: HttpRequest, plan: Plan) -> HttpResponse:
    return _lead_to(request, plan, "reports:index", present_timetable(plan), tab="reports")


@plan_view(Role.SCHEDULER)
def day(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Lead to the kind's page for the day itself, which goes by what students have been told."""
    pages = display_of(plan).scheduler_pages
    if not pages:
        raise Http404
    shown = live_timetable(plan) or present_timetable(plan)
    return _lead_to(request, plan, pages[0].url_name, shown, tab="day")


def _lead_to(
    request: HttpRequest, plan: Plan, url_name: str, shown: Timetable | None, *, tab: str
) -> HttpResponse:
    if shown is None:
        return render(request, "season/no_timetable.html", {"plan": plan, "tab": tab})
    return redirect(url_name, plan.pk, shown.pk)
