"""The pages of a report and of a comparison. With `format` in the query, each is a download."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.differences import Differences
from timetabler.timetables.displays import bookings_of, layout_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports import load
from timetabler.timetables.reports.catalogue import reports_of


@plan_view(Role.VIEWER)
def report(
    request: HttpRequest, plan: Plan, timetable_id: int, slug: str = "by-date"
) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    reports = reports_of(layout_of(plan))
    if slug not in reports:
        raise Http404
    sheet = reports[slug].sheet(timetable)
    if extension := request.GET.get("format"):
        return sheet.download(extension, f"{plan.name[:60]} {timetable.name[:40]} {sheet.title}")
    context = {
        "plan": plan,
        "tab": "timetables",
        "layout": layout_of(plan),
        "timetable": timetable,
        "reports": [(each, report.title) for each, report in reports.items()],
        "slug": slug,
        "sheet": sheet,
        "listing": sheet.listed(request.GET),
    }
    if slug == "load":
        everyone = set().union(*(each.people for each in bookings_of(timetable)))
        context["chart"] = load.chart([row[1] for row in sheet.rows], len(everyone))
    return render(request, "reports/report.html", context)


@plan_view(Role.VIEWER)
def compare(request: HttpRequest, plan: Plan) -> HttpResponse:
    differences = Differences(*(_chosen(plan, request.GET.get(n, "")) for n in ("before", "after")))
    of_people = request.GET.get("list") == "people"
    sheet = differences.people if of_people else differences.events
    if extension := request.GET.get("format"):
        return sheet.download(extension, f"{plan.name[:60]} {sheet.title}")
    context = {
        "plan": plan,
        "tab": "timetables",
        "layout": layout_of(plan),
        "differences": differences,
        "of_people": of_people,
        "listing": sheet.listed(request.GET),
    }
    return render(request, "reports/compare.html", context)


def _chosen(plan: Plan, text: str) -> Timetable:
    return get_object_or_404(plan.timetables, pk=text if text.isdecimal() and not text[18:] else 0)
