"""The workspace's page, and the parts with which it answers."""

from collections.abc import Collection, Mapping

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.models import Role
from timetabler.editing.drafts import Draft
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.displays import alternatives_of, display_of
from timetabler.workspace.desk import Desk
from timetabler.workspace.parts import PARTS, context_of


def _page(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    context = context_of(desk_at(request, plan, timetable_id), PARTS)
    return render(request, "workspace/page.html", context | {"tab": "timetables"})


page = plan_view(Role.VIEWER)(_page)
editor = plan_view(Role.SCHEDULER)(_page)


@plan_view(Role.VIEWER)
def parts(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Draw the parts that `?parts=` names, or all of them."""
    names = request.GET.get("parts", "").split() or PARTS
    return render_parts(desk_at(request, plan, timetable_id), names)


@plan_view(Role.SCHEDULER)
def status(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    return render_parts(
        desk_at(request, plan, timetable_id), ["bar", "status", "figures", "sitting"]
    )


@plan_view(Role.SCHEDULER)
def preview(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    return render_parts(_holding(desk_at(request, plan, timetable_id)), ["view"])


@plan_view(Role.SCHEDULER)
def panel(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    desk = _holding(desk_at(request, plan, timetable_id))
    return render_parts(desk, ["hand"], {"with_room_forms": True})


@plan_view(Role.SCHEDULER)
def rooms(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Offer the forms that change the rooms of the event in hand."""
    desk = _holding(desk_at(request, plan, timetable_id))
    _, context = desk.editor.panel(desk.in_hand[0], with_moves=False)
    common = {"plan": plan, "timetable": desk.timetable}
    return render(request, "workspace/room_forms.html", {**common, **context})


@plan_view(Role.SCHEDULER)
def alternatives(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Count the alternative sittings. It is a fragment, since everybody must be seated first."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    context = {
        "plan": plan,
        "timetable": timetable,
        "display": display_of(plan),
        "alternatives": alternatives_of(timetable),
    }
    return render(request, "timetables/alternatives.html", context)


def desk_at(request: HttpRequest, plan: Plan, timetable_id: int) -> Desk:
    return Desk(request, Draft(get_object_or_404(plan.timetables, pk=timetable_id)))


def render_parts(
    desk: Desk, names: Collection[str], extra: Mapping[str, object] | None = None
) -> HttpResponse:
    context = {**context_of(desk, names), **(extra or {}), "swap": True}
    return render(desk.request, "workspace/parts.html", context)


def _holding(desk: Desk) -> Desk:
    if not desk.in_hand:
        raise Http404
    return desk
