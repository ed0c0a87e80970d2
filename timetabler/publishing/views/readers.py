"""What anybody who has the address can see. These pages never look at the session."""

from collections import Counter
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from timetabler.accounts.access import public
from timetabler.plans.models import Plan
from timetabler.publishing.calendars import feed
from timetabler.publishing.editions import current_edition
from timetabler.publishing.models import PersonalLink, Publication
from timetabler.timetables.displays import layout_of

PAGE_SIZE = 200
# The address is the secret, so it must not travel on, and revoking it must work at once.
HEADERS = {"Cache-Control": "no-store", "Referrer-Policy": "no-referrer", "X-Robots-Tag": "noindex"}


@public
def public_page(request: HttpRequest, token: str) -> HttpResponse:
    plan = get_object_or_404(Publication, token=token, public=True).plan
    edition, query = current_edition(plan.pk), request.GET.get("q", "").strip()
    found = [
        each
        for each in edition.bookings
        for text in [f"{each.codes} {each.title} {each.group} {each.rooms}".casefold()]
        if all(word in text for word in query.casefold().split())
    ]
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    return _render(request, "public", plan, edition=edition, page=page, query=query)


@public
def personal_page(request: HttpRequest, token: str) -> HttpResponse:
    link = _link(token)
    edition = current_edition(link.plan_id)
    own = edition.own(link.person)
    starts = Counter(booking.start for booking, _ in own)
    diary = [
        (
            booking,
            room,
            starts[booking.start] > 1 and not (booking.weekly or layout_of(link.plan).named),
        )
        for booking, room in own
    ]
    return _render(request, "personal", link.plan, edition=edition, link=link, diary=diary)


@public
def calendar(request: HttpRequest, token: str) -> HttpResponse:
    link = _link(token)
    content = feed(link, current_edition(link.plan_id))
    return HttpResponse(content, content_type="text/calendar; charset=utf-8", headers=HEADERS)


def _link(token: str) -> PersonalLink:
    return get_object_or_404(PersonalLink.objects.select_related("plan__institution"), token=token)


def _render(request: HttpRequest, name: str, plan: Plan, **context: Any) -> HttpResponse:
    context |= {"plan": plan, "layout": layout_of(plan)}
    with timezone.override(plan.institution.zone):
        response = render(request, f"publishing/{name}.html", context)
    for header, value in HEADERS.items():
        response[header] = value
    return response
