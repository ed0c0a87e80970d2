"""Who may use a view of one plan."""

from collections.abc import Callable

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from timetabler.accounts.access import Arguments, View, member_view
from timetabler.accounts.models import Member, Role
from timetabler.plans.models import Plan


def plan_view(role: Role) -> Callable[[View], View]:
    """Turn the URL's `plan_id` into `plan`: 404 for outsiders, 403 for members below `role`."""
    return member_view("plan", role, _with_plan)


def plans_of(member: Member) -> QuerySet[Plan]:
    """Return the plans that a member may open, the most recently changed first."""
    plans = member.institution.plans.order_by("-changed")
    return plans if member.can_schedule else plans.filter(schedulers_only=False)


def plan_of(member: Member, plan_id: int) -> Plan:
    """Return a plan that the member may open, or raise Http404 or PermissionDenied."""
    plan = get_object_or_404(member.institution.plans, pk=plan_id)
    if plan.schedulers_only and not member.can_schedule:
        raise PermissionDenied("Only schedulers can open this plan.")
    return plan


def refuse_trial(member: Member, plan: Plan, timetable_id: int | None) -> None:
    """Raise PermissionDenied if the timetable is a trial, and the member is no scheduler."""
    if member.can_schedule or timetable_id is None:
        return
    if plan.timetables.filter(pk=timetable_id, is_trial=True).exists():
        raise PermissionDenied("Only schedulers can open a trial.")


def _with_plan(member: Member, given: Arguments) -> Arguments:
    plan = plan_of(member, given.pop("plan_id"))
    refuse_trial(member, plan, given.get("timetable_id"))
    return {**given, "plan": plan}
