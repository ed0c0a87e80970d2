"""Departments' comments, as the workspace shows them to schedulers."""

from collections.abc import Mapping

from django import template

from timetabler.departments.comments import Threads
from timetabler.departments.description import description_of
from timetabler.plans.models import Plan
from timetabler.timetables.frames import Card

MOST_NAMED = 8

register = template.Library()


@register.filter
def has_departments(plan: Plan) -> bool:
    return description_of(plan) is not None


@register.inclusion_tag("departments/on_event.html")
def comments_on(plan: Plan, card: Card) -> dict[str, object]:
    """Show the comments on the event in hand, with those that are resolved folded away."""
    stored = list(plan.comments.all())
    found = Threads(plan, stored).on(card) if stored else []
    return {
        "open": [comment for comment in found if not comment.resolved],
        "resolved": [comment for comment in found if comment.resolved],
    }


@register.inclusion_tag("departments/open_comments.html")
def open_comments(plan: Plan, cards: Mapping[str, Card]) -> dict[str, object]:
    """Lead to the events that have open comments."""
    waiting = list(plan.comments.filter(resolved=None))
    if not waiting:
        return {}
    threads = Threads(plan, waiting)
    commented = [card for card in cards.values() if threads.on(card)]
    return {"plan": plan, "count": len(waiting), "cards": commented[:MOST_NAMED]}
