"""The preview of a release's notices: who would get one, and what it would say."""

from dataclasses import dataclass
from operator import itemgetter
from urllib.parse import urlencode, urlsplit

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.listing import Column, RowListing
from timetabler.mail.progress import NO_SERVER, time_for
from timetabler.people.contacts import addresses_of, names_of
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.publishing import announcing, notices
from timetabler.publishing.news import News

LOCAL_HOSTS = ("127.0.0.1", "localhost", "::1")


@dataclass(frozen=True, kw_only=True)
class Reach:
    """How many people a release's notices would reach."""

    mailed: int
    no_address: int
    catching_up: int

    @property
    def time(self) -> str:
        return time_for(self.mailed)


@plan_view(Role.SCHEDULER)
def preview(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Show the notices that publishing a timetable would send."""
    news = News.if_published(get_object_or_404(plan.timetables, pk=timetable_id))
    if "part" in request.GET:  # of the form that publishes
        return render(request, "publishing/reach.html", _summary(news, addresses_of(plan.pk)))
    return _preview(request, news, is_live=False)


@plan_view(Role.SCHEDULER)
def of_live_release(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Offer to send the notices of a release that was published without them."""
    release = plan.releases.defer("seating").first()
    if release is None:
        raise Http404
    if "send" in request.POST:
        try:
            if request.POST["send"] != str(release.number):
                raise ProblemError(announcing.OVERTAKEN)
            announcing.announce(release, signed_in_user(request))
        except ProblemError as error:
            messages.error(request, str(error))
            return redirect(request.path)
    if mailing := announcing.mailing_of(release):
        return redirect("publishing:mailing", plan.pk, mailing.pk)
    return _preview(request, News.of_release(release), is_live=True)


def _preview(request: HttpRequest, news: News, *, is_live: bool) -> HttpResponse:
    plan = news.plan
    names, addresses = names_of(plan.pk), addresses_of(plan.pk)
    person = request.GET.get("whose", "")
    if person not in news.people:
        person = min(news.people, key=lambda each: each not in addresses, default="")
    sample = notices.sample_for(person, news) if person else None
    if "test" in request.POST and sample:
        if settings.MAIL_CONFIGURED:
            user = signed_in_user(request)
            notices.send_test(sample, news, user)
            messages.success(request, f"A test is on its way to {user.email}.")
        else:
            messages.error(request, NO_SERVER)
        return redirect(request.get_full_path())

    def own_preview(row: tuple[str, ...]) -> str:
        asked = request.GET.dict() | {"whose": row[0]}
        return f"{request.path}?{urlencode(asked)}"

    columns = [
        Column(heading="Who", text=itemgetter(0), order=("who",), link=own_preview),
        Column(heading="Name", text=itemgetter(1), order=("name",), wraps=True),
        Column(heading="Address", text=itemgetter(2), order=("address",)),
    ]
    rows = [(each, names.get(each, ""), addresses.get(each, "No address")) for each in news.people]
    listing = RowListing(noun="people", columns=columns, search=()).page(rows, request.GET)
    context = {
        **_summary(news, addresses),
        "plan": plan,
        "tab": "releases",
        "news": news,
        "is_live": is_live,
        "sample": sample,
        "sender": settings.DEFAULT_FROM_EMAIL,
        "has_server": settings.MAIL_CONFIGURED,
        "obstacle": announcing.obstacle(plan),
        "listing": listing | {"kept": [("whose", person)]},
        "publish_url": reverse("publishing:publish", args=[plan.pk, news.timetable.pk]),
    }
    return render(request, "publishing/preview.html", context)


def _summary(news: News, addresses: dict[str, str]) -> dict[str, object]:
    mailed = sum(person in addresses for person in news.people)
    reach = Reach(
        mailed=mailed, no_address=len(news.people) - mailed, catching_up=len(news.catching_up)
    )
    is_local = urlsplit(settings.SITE_URL).hostname in LOCAL_HOSTS
    return {"reach": reach, "local_site": settings.SITE_URL if is_local else ""}
