"""The page that compares two timetables. With `format` in the query, it is a download."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view, refuse_trial
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.timetables.differences import Differences
from timetabler.timetables.history import history_of, usual_before
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import download
from timetabler.timetables.working import present_timetable

MOST_ID_DIGITS = 18  # a longer number would overflow the database's integers


@plan_view(Role.VIEWER)
def compare(request: HttpRequest, plan: Plan) -> HttpResponseBase:
    """Unless the query names others, set the working draft beside the live release."""
    after = _asked_for(request, plan, "after") or present_timetable(plan)
    if after is None:
        return redirect("plans:timetables", plan.pk)
    before = _asked_for(request, plan, "before") or usual_before(after) or after
    if extension := request.GET.get("format"):
        differences = Differences(before, after, with_private=sees_private(request))
        recipe = differences.people_recipe if _of_people(request) else differences.events_recipe
        name = f"{plan.name[:60]} {recipe.title}"
        return download(recipe.headings, recipe.rows, name=name, extension=extension)
    context = {
        "plan": plan,
        "tab": "timetables",
        "history": history_of(plan),
        "before": before,
        "after": after,
        **comparison_of(request, before=before, after=after),
    }
    return render(request, "reports/compare.html", context)


def comparison_of(request: HttpRequest, *, before: Timetable, after: Timetable) -> dict[str, Any]:
    """Return the context of reports/differences.html."""
    differences = Differences(before, after, with_private=sees_private(request))
    sheet = differences.people_on_page if _of_people(request) else differences.events
    return {
        "display": differences.display,
        "differences": differences,
        "of_people": _of_people(request),
        "listing": sheet.listing(request.GET),
    }


def _of_people(request: HttpRequest) -> bool:
    return request.GET.get("list") == "people"


def _asked_for(request: HttpRequest, plan: Plan, name: str) -> Timetable | None:
    typed_id = request.GET.get(name, "")
    if not typed_id:
        return None
    if not typed_id.isdecimal() or len(typed_id) > MOST_ID_DIGITS:
        raise Http404
    refuse_trial(signed_in_user(request).member, plan, int(typed_id))
    return get_object_or_404(plan.timetables, pk=typed_id)
