"""The list of plans, and each plan's overview."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from timetabler.accounts.access import institution_view
from timetabler.accounts.models import Member, Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan


@institution_view(Role.VIEWER)
def plan_list(request: HttpRequest, member: Member) -> HttpResponse:
    return render(request, "base.html")


@plan_view(Role.VIEWER)
def detail(request: HttpRequest, plan: Plan) -> HttpResponse:
    return render(request, "plans/base.html", {"plan": plan})
