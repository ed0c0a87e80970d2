"""The Reports step, which offers what there is to print and download, and the pages to print."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from solver.core.words import counted, plural_of
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.timetables.bookings import Booking
from timetabler.timetables.displays import Display, bookings_of, display_for
from timetabler.timetables.reports import views
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.timetables.reports.paper import pages_of
from timetabler.timetables.reports.printouts import MASTER, Division, Printer, by_day, divisions_of

LISTING_PARAMETERS = {"format", "q", "sort", "page", "all"}


@dataclass(frozen=True, kw_only=True)
class Offer:
    """A column of the table of things to print."""

    heading: str
    url: str
    division: Division | None = None
    words: str = ""  # on each of its links, in place of a count

    def link_words(self, bookings: list[Booking], display: Display) -> str:
        """Say what printing these bookings gives, or nothing if it gives nothing."""
        if self.words:
            return self.words
        if self.division is None:
            return counted(len({booking.code for booking in bookings}), display.event)
        owners = {owner for booking in bookings for owner in self.division.owners(booking)}
        return counted(len(owners), self.division.noun) if owners else ""


@plan_view(Role.VIEWER)
def hub(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponseBase:
    if LISTING_PARAMETERS & request.GET.keys():  # this address also serves the first report
        return views.report_response(request, plan, timetable_id, "by-date")
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    display = display_for(timetable)
    bookings = bookings_of(timetable)

    def url_of(slug: str) -> str:
        return reverse("reports:print", args=[plan.pk, timetable.pk, slug])

    offers = [Offer(heading="Master timetable", url=url_of(MASTER))]
    singles = []
    for slug, division in divisions_of(display).items():
        if owners := list(division.shared_out(bookings)):
            offers.append(
                Offer(heading=f"Each {division.noun}", url=url_of(slug), division=division)
            )
            singles.append((division, url_of(slug), owners))
    if sees_private(request):
        for page in display.scheduler_printouts:
            url = reverse(page.url_name, args=[plan.pk, timetable.pk])
            offers.append(Offer(heading=page.title, url=url, words="All sheets"))

    spans = [("The whole week" if display.weekly else "The whole season", "", bookings)]
    days = by_day(bookings)
    for day, held in days.items():
        spans.append((held[0].day, f"?{urlencode({'day': day})}", held))
    rows = [
        (label, [(each, each.url + query, each.link_words(held, display)) for each in offers])
        for label, query, held in spans
    ]
    context = {
        "plan": plan,
        "tab": "timetables",
        "display": display,
        "timetable": timetable,
        "offers": offers,
        "rows": rows,
        "singles": singles,
        "days": days.items(),
        "reports": reports_of(display).values(),
    }
    return render(request, "reports/hub.html", context)


@plan_view(Role.VIEWER)
def printout(request: HttpRequest, plan: Plan, timetable_id: int, by: str) -> HttpResponse:
    """Show the pages to print. The query may narrow them to a `day`, and to `only` one owner."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    divisions = divisions_of(display_for(timetable))
    if by != MASTER and by not in divisions:
        raise Http404
    printer = Printer(timetable, day=request.GET.get("day", ""))
    only = request.GET.get("only", "")
    if by == MASTER:
        heading, documents = "Master timetable", printer.master()
    else:
        heading = only or f"Timetables of {plural_of(divisions[by].noun)}"
        documents = printer.divided(divisions[by], only=only)
    context = {
        "plan": plan,
        "tab": "timetables",
        "timetable": timetable,
        "heading": heading,
        "pages": [page for document in documents for page in pages_of(document)],
    }
    return render(request, "reports/printout.html", context)
