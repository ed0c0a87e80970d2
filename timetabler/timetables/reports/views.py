"""The pages of a report and of a comparison. With `format` in the query, each is a download."""

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.timetables.differences import Differences
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.timetables.reports.sheets import download

MOST_ID_DIGITS = 18  # a longer number would overflow the database's integers


@plan_view(Role.VIEWER)
def report(request: HttpRequest, plan: Plan, timetable_id: int, slug: str) -> HttpResponseBase:
    return report_response(request, plan, timetable_id, slug)


def report_response(
    request: HttpRequest, plan: Plan, timetable_id: int, slug: str
) -> HttpResponseBase:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    reports = reports_of(display_of(plan))
    if slug not in reports:
        raise Http404
    chosen = reports[slug]
    with_private = sees_private(request)
    if extension := request.GET.get("format"):
        name = f"{plan.name[:60]} {timetable.name[:40]} {chosen.title}"
        return chosen.download(timetable, with_private=with_private, name=name, extension=extension)
    sheet = chosen.sheet(timetable, with_private=with_private)
    context = {
        "plan": plan,
        "tab": "timetables",
        "display": display_of(plan),
        "timetable": timetable,
        "reports": [(each.slug, each.title) for each in reports.values()],
        "slug": slug,
        "sheet": sheet,
        "listing": sheet.listing(request.GET),
        "chart": chosen.chart(timetable, sheet) if chosen.chart else None,
        "chart_template": chosen.chart_template,
    }
    return render(request, "reports/report.html", context)


@plan_view(Role.VIEWER)
def compare(request: HttpRequest, plan: Plan) -> HttpResponseBase:
    differences = Differences(
        before=_timetable(plan, request.GET.get("before", "")),
        after=_timetable(plan, request.GET.get("after", "")),
        with_private=sees_private(request),
    )
    of_people = request.GET.get("list") == "people"
    recipe = differences.people_recipe if of_people else differences.events_recipe
    if extension := request.GET.get("format"):
        name = f"{plan.name[:60]} {recipe.title}"
        return download(recipe.headings, recipe.rows, name=name, extension=extension)
    sheet = differences.people if of_people else differences.events
    context = {
        "plan": plan,
        "tab": "timetables",
        "display": display_of(plan),
        "differences": differences,
        "of_people": of_people,
        "listing": sheet.listing(request.GET),
    }
    return render(request, "reports/compare.html", context)


def _timetable(plan: Plan, typed_id: str) -> Timetable:
    if not typed_id.isdecimal() or len(typed_id) > MOST_ID_DIGITS:
        raise Http404
    return get_object_or_404(plan.timetables, pk=typed_id)
