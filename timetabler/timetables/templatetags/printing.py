"""The choice of timetable on the pages that print and download."""

from django import template

from timetabler.timetables.models import Timetable
from timetabler.timetables.working import live_timetable, working_draft

register = template.Library()


@register.simple_tag
def marked_timetables(shown: Timetable) -> list[tuple[Timetable, str]]:
    """Return the live release, the working draft and the one that is shown, each with its words."""
    marked = {}
    if live := live_timetable(shown.plan):
        marked[live] = f"Live: {live}"
    if draft := working_draft(shown.plan):
        marked[draft] = "Working draft"
    marked.setdefault(shown, shown.name)
    return list(marked.items())
