"""What the pages of a plan need to know about its kind."""

from django import template
from django.utils.text import capfirst

from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan

register = template.Library()


@register.filter
def tab_label(plan: Plan, name: str) -> str:
    page = kind_of(plan).lists.get(name)
    return page.label if page and page.label else capfirst(name)


register.filter("kind", kind_of)
