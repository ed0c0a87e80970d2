"""Where a department's member lands, and the names that an administrator can give them."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render

from solver.core.words import name_key
from timetabler.accounts.access import institution_view
from timetabler.accounts.models import Member, Role
from timetabler.departments.access import Department, departments_open_to
from timetabler.departments.consulting import shared_draft
from timetabler.departments.description import description_of
from timetabler.departments.events import events_of
from timetabler.departments.names import departments_at
from timetabler.plans.access import plans_of
from timetabler.plans.kinds import MOST_SUGGESTED
from timetabler.timetables.displays import Display, present_display
from timetabler.timetables.working import live_timetable


@dataclass(frozen=True, kw_only=True)
class Standing:
    """Where one department stands in one plan."""

    department: Department
    display: Display
    urls: dict[str, str]  # of its pages
    events: int
    confirmed: int
    requests: int
    undecided: int
    has_draft: bool
    has_release: bool


@institution_view(Role.DEPARTMENT)
def home(request: HttpRequest, member: Member) -> HttpResponse:
    if not member.is_department:
        return redirect("plans:list")
    standings = [
        _standing(department)
        for plan in plans_of(member).order_by("-created")
        if description_of(plan)
        for department in departments_open_to(member, plan)
    ]
    return render(request, "departments/own/home.html", {"standings": standings})


@institution_view(Role.ADMINISTRATOR)
def names(request: HttpRequest, member: Member) -> HttpResponse:
    """Suggest the departments that the institution's plans have."""
    typed = name_key(request.GET.get("q", ""))
    found = [name for name in departments_at(member.institution) if typed in name_key(name)]
    return JsonResponse({"suggestions": [(name, "") for name in found[:MOST_SUGGESTED]]})


def _standing(department: Department) -> Standing:
    plan = department.plan
    events, requests = events_of(plan, department.name), department.own(plan.requests.all())
    return Standing(
        department=department,
        display=present_display(plan),
        urls={page: department.url(page) for page in ("events", "own_requests", "timetable")},
        events=len(events),
        confirmed=sum(event.is_confirmed for event in events),
        requests=len(requests),
        undecided=sum(asked.is_undecided for asked in requests),
        has_draft=shared_draft(department.consultation) is not None,
        has_release=live_timetable(plan) is not None,
    )
