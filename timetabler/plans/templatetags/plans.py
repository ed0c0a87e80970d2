"""What the pages of a plan need to know about its kind."""

from django import template
from django.utils.text import capfirst

from timetabler.plans.contents import FirstStep
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan

register = template.Library()


@register.filter
def tab_label(plan: Plan, name: str) -> str:
    page = kind_of(plan).lists.get(name)
    return page.label if page and page.label else capfirst(name)


@register.simple_tag
def step_after(plan: Plan, tab: str) -> FirstStep | None:
    """Return what to type in next, if this tab's step is done and there is no timetable yet."""
    steps = kind_of(plan).first_steps(plan)
    if not any(step.done and tab in step.tabs for step in steps) or plan.timetables.exists():
        return None
    return next((step for step in steps if not step.done), None)


register.filter("kind", kind_of)
