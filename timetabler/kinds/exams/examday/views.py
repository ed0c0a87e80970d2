"""The exam day's pages. They show special arrangements, and so are not for viewers."""

from collections.abc import Mapping, Sequence
from datetime import date

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.rosters.records import Person
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role, User
from timetabler.kinds.exams.examday import invigilating, occupancy
from timetabler.kinds.exams.examday.models import Invigilation
from timetabler.kinds.exams.examday.packs import PAPERS, document_of
from timetabler.kinds.exams.examday.sheets import room_sheets, seat_list
from timetabler.kinds.exams.seating import alternatives_in
from timetabler.plans.access import plan_view
from timetabler.plans.forms.fields import ListField
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted
from timetabler.runs.models import Run
from timetabler.searching import Query
from timetabler.tables import lists
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.paper import pages_of
from timetabler.timetables.reports.printouts import source_of
from timetabler.timetables.reports.sheets import Sheet, download

ROOMS_ON_A_PAGE = 150
MOST_STUDENTS_PRINTED = 40_000  # about 3,000 pages, which already take a browser minutes


class InvigilationForm(forms.Form):
    students_each = forms.IntegerField(
        label="One invigilator for this many students", min_value=1, max_value=10_000, initial=50
    )
    least = forms.IntegerField(
        label="At least this many in a room",
        min_value=1,
        max_value=100,
        initial=2,
        help_text="But never more than its students.",
    )
    seniors = ListField(
        parse=lists.PEOPLE,
        label="Senior invigilators",
        required=False,
        help_text="Each room has one.",
    )
    others = ListField(
        parse=lists.PEOPLE,
        label="Other invigilators",
        required=False,
        help_text="Or upload them to the roster later.",
    )


@plan_view(Role.SCHEDULER)
def index(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Show one day as a grid of rooms by sittings."""
    timetable = _timetable(plan, timetable_id)
    if request.method == "POST":  # the invigilation form is on this page too
        return _invigilation_page(request, timetable)
    uses = occupancy.room_uses(timetable)
    days = sorted({use.start.date() for use in uses})
    day = _chosen_day(
        days, request.GET.get("day", ""), today=timezone.localdate(timezone=plan.institution.zone)
    )
    on_day = [use for use in uses if use.start.date() == day]
    sittings = occupancy.students_at_each_start(on_day)
    query = request.GET.get("q", "").strip()
    wanted = Query(query)
    rooms = {use.room for use in on_day if wanted.matches([use.room, use.building, *use.exams])}
    rows = occupancy.room_rows((use for use in on_day if use.room in rooms), list(sittings))
    link = invigilating.invigilation_of(plan)
    context = {
        "link": link,
        "form": _invigilation_form(request, link),
        "days": days,
        "day": day,
        "sittings": sittings.items(),
        "query": query,
        "page": Paginator(rows, ROOMS_ON_A_PAGE).get_page(request.GET.get("page")),
        "overfull": [use for use in uses if use.extra_desks],
        "crowded": [use for use in uses if use.crowded],
        "alternatives": alternatives_in(timetable),
    }
    return _render(request, "exams/examday/index.html", timetable, context)


def _chosen_day(days: Sequence[date], asked: str, *, today: date) -> date | None:
    """Return the day that was asked for, or else the next with exams, or else the first."""
    chosen = [day for day in days if day.isoformat() == asked]
    to_come = [day for day in days if day >= today]
    return next(iter(chosen or to_come or days), None)


@plan_view(Role.SCHEDULER)
def invigilation(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    return _invigilation_page(request, _timetable(plan, timetable_id))


def _invigilation_form(request: HttpRequest, link: Invigilation | None) -> InvigilationForm:
    form = InvigilationForm(posted(request))
    if link:
        # From now on, the roster's own pages are where its people are changed.
        del form.fields["seniors"], form.fields["others"]
        form.initial = {"students_each": link.students_each, "least": link.least}
    return form


def _invigilation_page(request: HttpRequest, timetable: Timetable) -> HttpResponse:
    link = invigilating.invigilation_of(timetable.plan)
    form = _invigilation_form(request, link)
    if form.is_valid():
        try:
            return redirect(_save_invigilation(form, link, timetable, signed_in_user(request)))
        except invigilating.RosterExistsError:
            messages.warning(request, "The roster has just been made, so no second one was.")
            return redirect("examday:invigilation", timetable.plan_id, timetable.pk)
        except ProblemError as error:
            form.add_error(None, str(error))
    in_use = invigilating.roster_in_use(link.roster) if link else None
    context = {"form": form, "link": link, "in_use": in_use}
    return _render(request, "exams/examday/invigilation.html", timetable, context)


@plan_view(Role.SCHEDULER)
def sheets(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Show the sheets to print, narrowed by any `day`, `start`, `room` or `paper` in the query."""
    timetable = _timetable(plan, timetable_id)
    asked = request.GET
    uses = occupancy.room_uses(timetable)
    papers = list(PAPERS)
    if "day" in asked:
        uses = [use for use in uses if use.start.date().isoformat() == asked["day"]]
    if "start" in asked:
        uses = [use for use in uses if use.start.isoformat() == asked["start"]]
    if "room" in asked:
        uses = [use for use in uses if use.room == asked["room"]]
    if "paper" in asked:
        papers = [paper for paper in papers if paper == asked["paper"]]
    parts = occupancy.in_parts(uses, MOST_STUDENTS_PRINTED)
    part = Paginator(parts, 1).get_page(asked.get("part"))
    source = source_of(timetable)
    pages = []
    for sheet in room_sheets(timetable, part[0]):
        for paper in papers:
            pages += pages_of(document_of(sheet, paper, source=source))
    context = {
        "heading": "Exam-day packs",
        "pages": pages,
        "papers": PAPERS,
        "part": part,
        "day": uses[0].start.date() if uses else None,
    }
    return _render(request, "exams/examday/sheets.html", timetable, context)


@plan_view(Role.SCHEDULER)
def seats(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponseBase:
    timetable = _timetable(plan, timetable_id)
    recipe = seat_list(timetable)
    if extension := request.GET.get("format"):
        name = f"{plan.name[:60]} {timetable.name[:40]} seats"
        return download(recipe.headings, recipe.rows, name=name, extension=extension)
    context = {"listing": recipe.sheet().listing(request.GET)}
    return _render(request, "exams/examday/seats.html", timetable, context)


@plan_view(Role.SCHEDULER)
def alternatives(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponseBase:
    timetable = _timetable(plan, timetable_id)
    found = alternatives_in(timetable)
    if extension := request.GET.get("format"):
        name = f"{plan.name[:60]} {timetable.name[:40]} alternative sittings"
        return download(found.headings, lambda: found.rows, name=name, extension=extension)
    sheet = Sheet(
        title="Alternative sittings",
        headings=found.headings,
        rows=found.rows,
        long_columns=("Clashes with", "Seat"),
    )
    context = {"found": found, "listing": sheet.listing(request.GET)}
    return _render(request, "exams/examday/alternatives.html", timetable, context)


def _save_invigilation(
    form: InvigilationForm, link: Invigilation | None, timetable: Timetable, user: User
) -> Run | Plan:
    """Make the roster or update it, and return what the user should see next."""
    fields = form.cleaned_data
    if link:
        link.students_each = fields["students_each"]
        link.least = fields["least"]
        link.save()
        return invigilating.update_roster(link, timetable, user)
    codes = dict.fromkeys(fields["seniors"] + fields["others"])  # in order, and each once
    return invigilating.make_roster(
        timetable,
        people=[Person(code, senior=code in fields["seniors"]) for code in codes],
        students_each=fields["students_each"],
        least=fields["least"],
        user=user,
    )


def _timetable(plan: Plan, timetable_id: int) -> Timetable:
    return get_object_or_404(plan.timetables, pk=timetable_id, plan__kind="exams")


def _render(
    request: HttpRequest, template: str, timetable: Timetable, context: Mapping[str, object]
) -> HttpResponse:
    common = {"plan": timetable.plan, "tab": "timetables", "timetable": timetable}
    return render(request, template, {**common, **context})
