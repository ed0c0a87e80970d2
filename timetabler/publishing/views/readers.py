"""What anybody who has the address can see. These pages never look at the session."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from timetabler.accounts.access import public
from timetabler.plans.models import Plan
from timetabler.publishing.agenda import agenda_of
from timetabler.publishing.calendars import feed
from timetabler.publishing.editions import current_edition
from timetabler.publishing.models import PersonalLink, Publication
from timetabler.searching import Query
from timetabler.timetables.displays import display_of

# The address is the secret, so it must not travel on, and revoking it must work at once.
HEADERS = {"Cache-Control": "no-store", "Referrer-Policy": "no-referrer", "X-Robots-Tag": "noindex"}


@public
def public_page(request: HttpRequest, token: str) -> HttpResponse:
    plan = public_plan(token)
    edition = current_edition(plan.pk)
    query = request.GET.get("q", "").strip()
    days = edition.public_list.days_with(Query(query))
    context = {
        "edition": edition,
        "days": days,
        "count": sum(day.count for day in days),
        "query": query,
    }
    return render_for_reader(request, "publishing/public.html", plan, context)


@public
def personal_page(request: HttpRequest, token: str) -> HttpResponse:
    link = _link(token)
    return render_for_reader(request, "publishing/personal.html", link.plan, personal_context(link))


@public
def calendar(request: HttpRequest, token: str) -> HttpResponse:
    link = _link(token)
    return calendar_response(feed(link, current_edition(link.plan_id)))


def public_plan(token: str) -> Plan:
    """Return the plan whose public page has this token, if that page is switched on."""
    publications = Publication.objects.select_related("plan__institution")
    return get_object_or_404(publications, token=token, public=True).plan


def personal_context(link: PersonalLink) -> dict[str, object]:
    """Return what the page of the link's owner shows."""
    edition = current_edition(link.plan_id)
    now = timezone.localtime(timezone=link.plan.institution.zone).replace(tzinfo=None)
    return {
        "edition": edition,
        "link": link,
        "agenda": agenda_of(link.person, edition, edition.display, now=now),
        "feed_path": reverse("publishing:calendar", args=[link.token]),
    }


def calendar_response(content: bytes) -> HttpResponse:
    return HttpResponse(content, content_type="text/calendar; charset=utf-8", headers=HEADERS)


def render_for_reader(
    request: HttpRequest, template: str, plan: Plan, context: dict[str, object]
) -> HttpResponse:
    context = {**context, "plan": plan, "display": display_of(plan)}
    with timezone.override(plan.institution.zone):
        response = render(request, template, context)
    for header, value in HEADERS.items():
        response[header] = value
    return response


def _link(token: str) -> PersonalLink:
    return get_object_or_404(PersonalLink.objects.select_related("plan__institution"), token=token)
