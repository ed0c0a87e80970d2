"""A plan's mail: how far each mailing has come, and who could not be reached."""

from collections.abc import Iterator
from datetime import datetime
from operator import attrgetter

from django.contrib import messages
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.words import counted
from timetabler import wording
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.listing import Column, Listing
from timetabler.mail import control
from timetabler.mail.models import (
    TO_SEND,
    UNREACHED,
    LetterState,
    Mailing,
    MailingState,
    StoredLetter,
)
from timetabler.mail.progress import progress_of
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.publishing import announcing
from timetabler.timetables.reports.sheets import SheetRow, download

SHOWN = {"unreached": UNREACHED, "waiting": TO_SEND, "sent": (LetterState.SENT,)}


@plan_view(Role.SCHEDULER)
def index(request: HttpRequest, plan: Plan) -> HttpResponse:
    columns = [
        Column(
            heading="Mailing",
            order=("purpose",),
            link=lambda mailing: reverse("publishing:mailing", args=[plan.pk, mailing.pk]),
        ),
        Column(heading="Ordered", text=lambda each: _local(each.created, plan), order=("created",)),
        Column(heading="By", text=lambda each: each.by.name if each.by else ""),
        Column(heading="State", text=Mailing.get_state_display, order=("state",)),
        Column(heading="Sent", text=lambda each: progress_of(each).sent, numeric=True),
        Column(heading="Not reached", text=lambda each: progress_of(each).unreached, numeric=True),
    ]
    mailings = plan.mailings.select_related("by").order_by("-pk")
    listing = Listing(noun="mailings", columns=columns, search=["purpose"])
    context = {"plan": plan, "tab": "releases", "listing": listing.page(mailings, request.GET)}
    return render(request, "publishing/mailings.html", context)


@plan_view(Role.SCHEDULER)
def detail(request: HttpRequest, plan: Plan, mailing_id: int) -> HttpResponseBase:
    mailing = get_object_or_404(plan.mailings, pk=mailing_id)
    if request.method == "POST":
        try:
            _act(request, plan, mailing)
        except ProblemError as error:
            messages.error(request, str(error))
        return redirect(request.path)
    so_far, release = progress_of(mailing), announcing.release_of(mailing)
    show = request.GET.get("show", "")
    if show not in SHOWN:
        show = "unreached" if so_far.unreached else "sent"
    listing = _letter_listing(plan)
    letters = _letters(plan, mailing, show)
    if extension := request.GET.get("format"):

        def rows() -> Iterator[SheetRow]:
            for letter in listing.found(letters, request.GET).iterator():
                yield tuple(column.text(letter) for column in listing.columns)

        audit.record(request.user, Activity.EXPORT, f"Downloaded a list from “{mailing}”.", plan)
        headings = [column.heading for column in listing.columns]
        return download(headings, rows, name=f"{mailing.purpose[:60]} {show}", extension=extension)
    context = {
        "plan": plan,
        "mailing": mailing,
        "progress": so_far,
        "is_of_notices": release is not None,
        "can_retry": so_far.unreached and announcing.is_live(release)
        if release
        else so_far.refused,
        "tab": "releases",
        "show": show,
        "listing": listing.page(letters, request.GET) | {"kept": [("show", show)]},
    }
    return render(request, "publishing/mailing.html", context)


@plan_view(Role.SCHEDULER)
def progress(request: HttpRequest, plan: Plan, mailing_id: int) -> HttpResponse:
    """Draw the top of a mailing's page again, or have all of it loaded once it has ended."""
    mailing = get_object_or_404(plan.mailings, pk=mailing_id)
    context = {"plan": plan, "mailing": mailing, "progress": progress_of(mailing)}
    response = render(request, "publishing/mailing_progress.html", context)
    if mailing.state != MailingState.SENDING:
        response["HX-Refresh"] = "true"
    return response


def _act(request: HttpRequest, plan: Plan, mailing: Mailing) -> None:
    if "stop" in request.POST and control.stop(mailing):
        done = "Stopped"
    elif "resume" in request.POST and announcing.resume(mailing):
        done = "Went on with"
    elif "retry" in request.POST and (count := announcing.retry(mailing)):
        done = f"Tried again for {counted(count, 'recipient')} of"
    else:
        raise ProblemError("There was nothing to do. This is how the mailing stands now.")
    audit.record(request.user, Activity.RELEASE, f"{done} “{mailing}”.", plan)


def _letters(plan: Plan, mailing: Mailing, show: str) -> QuerySet[StoredLetter]:
    name = Subquery(plan.contacts.filter(code=OuterRef("person")).values("name"))
    letters = mailing.letters.filter(state__in=SHOWN[show]).defer("subject", "body")
    return letters.annotate(name=name).order_by("person", "pk")


def _letter_listing(plan: Plan) -> Listing:
    def outcome(letter: StoredLetter) -> str:
        if letter.sent:
            return f"Sent on {_local(letter.sent, plan)}"
        return ": ".join(filter(None, (letter.get_state_display(), letter.answer)))

    columns = [
        Column(heading="Who", text=attrgetter("person"), order=("person",)),
        Column(heading="Name", text=lambda letter: letter.name or "", order=("name",), wraps=True),
        Column(heading="Address", text=attrgetter("address"), order=("address",)),
        Column(heading="Outcome", text=outcome, order=("state", "sent", "answer"), wraps=True),
    ]
    return Listing(noun="people", columns=columns, search=["person", "name", "address", "answer"])


def _local(moment: datetime, plan: Plan) -> str:
    return wording.when(timezone.localtime(moment, plan.institution.zone))
