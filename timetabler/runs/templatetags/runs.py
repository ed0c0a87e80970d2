"""The plan page's panel of runs, and lengths of time in words."""

from typing import Any

from django import template
from django.core.paginator import Paginator

from timetabler.plans.models import Plan
from timetabler.runs.comparison import Comparison
from timetabler.runs.durations import in_words
from timetabler.runs.forms import StartForm
from timetabler.timetables.displays import layout_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import is_current

RUNS_ON_A_PAGE = 10

register = template.Library()
register.filter(in_words)


@register.filter
def first_figure(timetable: Timetable) -> str:
    _, number, words = layout_of(timetable.plan).headline(timetable.figures)[0]
    return f"{number:,} {words}"


@register.inclusion_tag("runs/panel.html", takes_context=True)
def runs_panel(context: template.RequestContext, plan: Plan) -> dict[str, Any]:
    request = context["request"]
    runs = list(
        plan.runs.select_related("timetable").defer("timetable__placements").order_by("-number")
    )
    fresh = [run for run in runs if not run.start]
    return {
        "request": request,
        "plan": plan,
        "layout": layout_of(plan),
        "form": StartForm(None, plan),
        "page": Paginator(runs, RUNS_ON_A_PAGE).get_page(request.GET.get("page")),
        "comparison": Comparison(fresh),
        "outdated": fresh
        and not any(is_current(plan, each[0].snapshot_id) for each in (fresh, runs)),
        "busy": any(run.active for run in runs),
    }
