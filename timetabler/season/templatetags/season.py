"""The side bar and the heading of a plan's pages."""

from typing import Any

from django import template

from timetabler.plans.access import plans_of
from timetabler.plans.models import Plan
from timetabler.season.steps import Step, current_step, steps_of

RECENT_PLANS = 8

register = template.Library()


@register.inclusion_tag("season/menu.html", takes_context=True)
def season_menu(context: template.RequestContext, plan: Plan) -> dict[str, Any]:
    steps, current = _steps(context, plan)
    request = context["request"]
    return {
        "plan": plan,
        "recent": plans_of(request.user.member).only("name", "institution")[:RECENT_PLANS],
        "steps": steps,
        "current": current.name,
        "request": request,
        "user": request.user,
    }


@register.inclusion_tag("season/heading.html", takes_context=True)
def step_heading(context: template.RequestContext, plan: Plan) -> dict[str, Any]:
    _, current = _steps(context, plan)
    return {
        "plan": plan,
        "heading": plan.name if current.name == "overview" else current.label,
        "tabs": current.tabs,
        "tab": context.get("tab"),
    }


def _steps(context: template.RequestContext, plan: Plan) -> tuple[list[Step], Step]:
    """Return the plan's steps and this page's, which are worked out once for each request."""
    request = context["request"]
    if not hasattr(request, "steps"):
        request.steps = steps_of(plan, can_schedule=request.user.member.can_schedule)
    return request.steps, current_step(
        request.steps, request.resolver_match, context.get("tab", "")
    )
