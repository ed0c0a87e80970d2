"""What goes round a department's own pages, and round the schedulers' pages about departments."""

from collections.abc import Mapping

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from timetabler.departments.access import Department
from timetabler.departments.description import described
from timetabler.departments.models import Decision, consultation_of
from timetabler.plans.models import Plan
from timetabler.timetables.displays import present_display

Context = Mapping[str, object]


def own_page(
    request: HttpRequest, department: Department, template: str, context: Context, *, tab: str
) -> HttpResponse:
    display = present_display(department.plan)
    labels = {
        "events": display.events.capitalize(),
        "own_requests": "Requests",
        "timetable": "Timetable",
    }
    common = {
        "department": department,
        "consultation": department.consultation,
        "description": department.description,
        "display": display,
        "tabs": [(label, department.url(name), name == tab) for name, label in labels.items()],
        "tab_label": labels[tab],
    }
    if department.member.can_schedule:
        # The frame shows the plan's own menus wherever there is a `plan`.
        common["plan"] = department.plan
    return render(request, f"departments/own/{template}.html", {**common, **context})


def too_late(request: HttpRequest, department: Department, page: str) -> HttpResponse:
    messages.error(request, "The plan is not open for answers, so nothing was changed.")
    return redirect(department.url(page))


def office_page(
    request: HttpRequest, plan: Plan, template: str, context: Context, *, tab: str
) -> HttpResponse:
    waiting = {
        "requests": plan.requests.filter(decision=Decision.UNDECIDED).count(),
        "comments": plan.comments.filter(resolved=None).count(),
    }
    labels = {"index": "Answers", "requests": "Requests", "comments": "Comments"}
    tabs = [
        (label, reverse(f"departments:{name}", args=[plan.pk]), name == tab, waiting.get(name))
        for name, label in labels.items()
    ]
    common = {
        "plan": plan,
        "consultation": consultation_of(plan),
        "description": described(plan),
        "display": present_display(plan),
        "can_mail": settings.MAIL_CONFIGURED,
        "tabs": tabs,
        "waiting": waiting,
    }
    return render(request, f"departments/{template}.html", {**common, **context})
