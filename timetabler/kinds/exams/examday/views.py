"""The exam day's pages. They show special arrangements, and so are not for viewers."""

from collections import defaultdict
from collections.abc import Mapping

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from solver.core.errors import ProblemError
from solver.rosters.records import Person
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role, User
from timetabler.kinds.exams.examday import invigilating
from timetabler.kinds.exams.examday.models import Invigilation
from timetabler.kinds.exams.examday.sheets import room_sheets, seat_list
from timetabler.kinds.exams.seating import alternatives_in
from timetabler.plans.access import plan_view
from timetabler.plans.forms.fields import ListField
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted
from timetabler.runs.models import Run
from timetabler.tables import lists
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Sheet, download

PAPERS = {
    "door": "Door lists",
    "attendance": "Attendance sheets",
    "invigilator": "Invigilator sheets",
}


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
    timetable = _timetable(plan, timetable_id)
    link = invigilating.invigilation_of(plan)
    form = InvigilationForm(posted(request))
    if link:
        # From now on, the roster's own pages are where its people are changed.
        del form.fields["seniors"], form.fields["others"]
        form.initial = {"students_each": link.students_each, "least": link.least}
    if form.is_valid():
        try:
            return redirect(_save_invigilation(form, link, timetable, signed_in_user(request)))
        except ProblemError as error:
            form.add_error(None, str(error))
    rooms = room_sheets(timetable)
    sittings = defaultdict(list)
    for sheet in rooms:
        sittings[sheet.start].append(sheet)
    context = {
        "form": form,
        "link": link,
        "sittings": list(sittings.items()),
        "overfull": [sheet for sheet in rooms if sheet.extra_desks],
        "crowded": [sheet for sheet in rooms if sheet.crowded],
        "alternatives": alternatives_in(timetable),
        "papers": PAPERS,
    }
    return _render(request, "exams/examday/index.html", timetable, context)


@plan_view(Role.SCHEDULER)
def sheets(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Show the sheets to print, narrowed by any `start`, `room` or `paper` in the query."""
    timetable = _timetable(plan, timetable_id)
    found = room_sheets(timetable)
    papers = list(PAPERS)
    if "start" in request.GET:
        found = [sheet for sheet in found if sheet.start.isoformat() == request.GET["start"]]
    if "room" in request.GET:
        found = [sheet for sheet in found if sheet.room == request.GET["room"]]
    if "paper" in request.GET:
        papers = [paper for paper in papers if paper == request.GET["paper"]]
    context = {"sheets": found, "papers": papers}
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
        long_columns=("Planned for", "Clashes with", "Seat"),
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
