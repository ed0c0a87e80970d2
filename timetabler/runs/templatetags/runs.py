"""The list of a plan's runs, and lengths of time in words."""

from typing import Any

from django import template
from django.core.paginator import Paginator

from timetabler.plans.models import Plan
from timetabler.runs.comparison import Comparison
from timetabler.runs.durations import in_words
from timetabler.runs.models import Run
from timetabler.timetables.displays import display_for, present_display
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import figures_of, is_current

RUNS_ON_A_PAGE = 10

register = template.Library()
register.filter(in_words)


@register.filter
def first_figure(timetable: Timetable) -> str:
    """Put the timetable's leading figure into words."""
    _, number, words = display_for(timetable).headlines(figures_of(timetable))[0]
    return f"{number:,} {words}"


@register.inclusion_tag("runs/panel.html", takes_context=True)
def runs_panel(context: template.RequestContext, plan: Plan) -> dict[str, Any]:
    request = context["request"]
    listed = plan.runs.exclude(timetable__is_trial=True).order_by("-number")
    runs = list(listed.select_related("timetable").defer("timetable__placements"))
    from_scratch = [run for run in runs if not run.start]
    return {
        "request": request,
        "plan": plan,
        "display": present_display(plan),
        "page": Paginator(runs, RUNS_ON_A_PAGE).get_page(request.GET.get("page")),
        "comparison": Comparison(from_scratch),
        "outdated": _is_outdated(plan, runs, from_scratch),
        "busy": any(run.active for run in runs),
    }


def _is_outdated(plan: Plan, runs: list[Run], from_scratch: list[Run]) -> bool:
    """Say whether the plan has changed since its newest run, and its newest from scratch."""
    if not from_scratch:
        return False
    if is_current(plan, from_scratch[0].snapshot_id):
        return False
    return not is_current(plan, runs[0].snapshot_id)
