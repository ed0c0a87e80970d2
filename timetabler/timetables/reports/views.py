"""The page of a report. With `format` in the query, it is a download."""

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.models import Role
from timetabler.keeping import Kept
from timetabler.people.contacts import names_version
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.timetables.displays import display_for
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.timetables.reports.sheets import Sheet
from timetabler.timetables.working import live_timetable

# The report that was last shown, for paging and searching in it. It may have a million rows.
_shown = Kept[tuple[Sheet, object]](most=1)


@plan_view(Role.VIEWER)
def report(request: HttpRequest, plan: Plan, timetable_id: int, slug: str) -> HttpResponseBase:
    return report_response(request, plan, timetable_id, slug)


def report_response(
    request: HttpRequest, plan: Plan, timetable_id: int, slug: str
) -> HttpResponseBase:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    reports = reports_of(display_for(timetable))
    if slug not in reports:
        raise Http404
    chosen = reports[slug]
    with_private = sees_private(request)
    if extension := request.GET.get("format"):
        name = f"{plan.name[:60]} {timetable.name[:40]} {chosen.title}"
        return chosen.download(timetable, with_private=with_private, name=name, extension=extension)

    def work_out() -> tuple[Sheet, object]:
        sheet = chosen.sheet(timetable, with_private=with_private)
        return sheet, chosen.chart(timetable, sheet) if chosen.chart else None

    live = live_timetable(plan)  # from which seats start
    names = names_version(plan.pk)  # by which rooms may be shared out
    key = timetable.pk, timetable.updated, live and live.pk, names, slug, with_private
    sheet, chart = _shown.get(key, work_out)
    context = {
        "plan": plan,
        "tab": "timetables",
        "display": display_for(timetable),
        "timetable": timetable,
        "reports": [(each.slug, each.title) for each in reports.values()],
        "slug": slug,
        "sheet": sheet,
        "listing": sheet.listing(request.GET),
        "chart": chart,
        "chart_template": chosen.chart_template,
    }
    return render(request, "reports/report.html", context)
