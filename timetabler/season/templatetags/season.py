"""The side bar, the heading and the title of a plan's pages, and where a plan stands."""

from typing import Any

from django import template

from timetabler.plans.access import plans_of
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.templatetags.plans import tab_label
from timetabler.season.standing import Standing
from timetabler.season.steps import Step, current_step, steps_of

RECENT_PLANS = 8
# Pages about the plan as a whole, which belong to no step.
PLAN_SETTINGS = ("plans:rename", "plans:delete", "plans:copy")

register = template.Library()


@register.filter
def standing(plan: Plan) -> Standing:
    return Standing(plan)


@register.inclusion_tag("season/menu.html", takes_context=True)
def season_menu(context: template.RequestContext, plan: Plan) -> dict[str, Any]:
    request = context["request"]
    return {
        "plan": plan,
        "recent": plans_of(request.user.member).only("name", "institution")[:RECENT_PLANS],
        "steps": _steps(context, plan),
        "current": _current(context, plan),
        "request": request,
        "user": request.user,
    }


@register.inclusion_tag("season/heading.html", takes_context=True)
def step_heading(context: template.RequestContext, plan: Plan) -> dict[str, Any]:
    current = _current(context, plan)
    tabs, tab = current.tabs if current else (), context.get("tab")
    folded = set(kind_of(plan).folded_tabs(plan)) - {tab} if tabs else set()
    return {
        "plan": plan,
        "heading": current.label if current else "Plan settings",
        "tabs": [name for name in tabs if name not in folded],
        "folded": [name for name in tabs if name in folded],
        "tab": tab,
    }


@register.simple_tag(takes_context=True)
def page_name(context: template.RequestContext, plan: Plan) -> str:
    """Return the name of the page's tab or, if it has none, of its step."""
    current = _current(context, plan)
    if current is None:
        return "Plan settings"
    tab = context.get("tab") or ""
    return tab_label(plan, tab) if tab in current.tabs else current.label


def _steps(context: template.RequestContext, plan: Plan) -> list[Step]:
    """Return the plan's steps, which are worked out once for each request."""
    request = context["request"]
    if not hasattr(request, "steps"):
        request.steps = steps_of(Standing(plan), can_schedule=request.user.member.can_schedule)
    return request.steps


def _current(context: template.RequestContext, plan: Plan) -> Step | None:
    route = context["request"].resolver_match
    own_pages = [link.route for link in kind_of(plan).menu_links]
    if route.view_name in (*PLAN_SETTINGS, *own_pages):
        return None
    steps = _steps(context, plan)
    return current_step(steps, namespace=route.namespace, tab=context.get("tab") or "")
