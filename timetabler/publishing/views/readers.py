"""What anybody who has the address can see. These pages never look at the session."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from timetabler.accounts.access import public
from timetabler.plans.models import Plan
from timetabler.publishing.calendars import feed
from timetabler.publishing.editions import current_edition, previous_edition
from timetabler.publishing.models import PersonalLink, Publication
from timetabler.searching import Query
from timetabler.timetables.bookings import Booking, Diary
from timetabler.timetables.displays import display_of

PAGE_SIZE = 200
# The address is the secret, so it must not travel on, and revoking it must work at once.
HEADERS = {"Cache-Control": "no-store", "Referrer-Policy": "no-referrer", "X-Robots-Tag": "noindex"}


@public
def public_page(request: HttpRequest, token: str) -> HttpResponse:
    plan = get_object_or_404(Publication, token=token, public=True).plan
    edition = current_edition(plan.pk)
    query = request.GET.get("q", "").strip()
    wanted = Query(query)
    found = [
        booking
        for booking in edition.bookings
        if wanted.matches([booking.codes, booking.title, booking.group, booking.rooms])
    ]
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"edition": edition, "page": page, "query": query}
    return _render(request, "publishing/public.html", plan, context)


@public
def personal_page(request: HttpRequest, token: str) -> HttpResponse:
    link = _link(token)
    edition = current_edition(link.plan_id)
    diary = edition.diary_of(link.person)
    display = display_of(link.plan)
    # Only a one-off event with many people has its clashes settled person by person.
    warns_of_clashes = not display.weekly and not display.lists_names
    previous = previous_edition(link.plan_id, edition)
    earlier = _times_and_places(previous.diary_of(link.person)) if previous else {}
    entries = []
    for booking, room in diary:
        clashes = warns_of_clashes and _overlaps_another(booking, diary)
        was = earlier.get((booking.code, booking.meeting_number))
        entries.append((booking, room, clashes, was if was != (booking.when, room) else None))
    context = {"edition": edition, "link": link, "diary": entries}
    return _render(request, "publishing/personal.html", link.plan, context)


@public
def calendar(request: HttpRequest, token: str) -> HttpResponse:
    link = _link(token)
    content = feed(link, current_edition(link.plan_id))
    return HttpResponse(content, content_type="text/calendar; charset=utf-8", headers=HEADERS)


def _overlaps_another(booking: Booking, diary: Diary) -> bool:
    """An event that is still to be given a time says so itself."""
    others = (other for other, _ in diary if other is not booking and other.has_time)
    return booking.has_time and any(
        other.start < booking.end and booking.start < other.end for other in others
    )


def _times_and_places(diary: Diary) -> dict[tuple[str, int], tuple[str, str]]:
    return {(each.code, each.meeting_number): (each.when, room) for each, room in diary}


def _link(token: str) -> PersonalLink:
    return get_object_or_404(PersonalLink.objects.select_related("plan__institution"), token=token)


def _render(
    request: HttpRequest, template: str, plan: Plan, context: dict[str, object]
) -> HttpResponse:
    context = {**context, "plan": plan, "display": display_of(plan)}
    with timezone.override(plan.institution.zone):
        response = render(request, template, context)
    for header, value in HEADERS.items():
        response[header] = value
    return response
