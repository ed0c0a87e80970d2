"""The exam day's pages. They show special arrangements, and so are not for viewers."""

from collections import defaultdict

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from solver.core.errors import ProblemError
from solver.rosters.records import Person
from timetabler.accounts.models import Role
from timetabler.kinds.exams.examday import invigilating
from timetabler.kinds.exams.examday.models import Invigilation
from timetabler.kinds.exams.examday.sheets import room_sheets
from timetabler.plans.access import plan_view
from timetabler.plans.forms.fields import CodesField
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import Sheet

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
    seniors = CodesField(
        label="Senior invigilators", required=False, help_text="Each room has one."
    )
    others = CodesField(
        label="Other invigilators", required=False, help_text="Or upload them to the roster later."
    )


@plan_view(Role.SCHEDULER)
def index(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable, link = (
        _timetable(plan, timetable_id),
        Invigilation.objects.filter(exams=plan).first(),
    )
    form = InvigilationForm(posted(request), initial=vars(link) if link else None)
    if link:
        del form.fields["seniors"], form.fields["others"]
    if form.is_valid():
        given = form.cleaned_data
        try:
            if link:
                link.students_each, link.least = given["students_each"], given["least"]
                link.save()
                return redirect(invigilating.follow(link, timetable, request.user))
            seniors, others = given.pop("seniors"), given.pop("others")
            people = [
                Person(code, senior=code in seniors) for code in dict.fromkeys(seniors + others)
            ]
            return redirect(invigilating.make_roster(timetable, people, user=request.user, **given))
        except ProblemError as error:
            form.add_error(None, str(error))
    sittings, rooms = defaultdict(list), room_sheets(timetable)
    for sheet in rooms:
        sittings[sheet.start].append(sheet)
    context = {
        "form": form,
        "link": link,
        "sittings": list(sittings.items()),
        "overfull": [each for each in rooms if each.extra_desks],
        "papers": PAPERS,
    }
    return _render(request, "index", timetable, context)


@plan_view(Role.SCHEDULER)
def sheets(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable, asked = _timetable(plan, timetable_id), request.GET
    found = [
        each
        for each in room_sheets(timetable)
        if asked.get("start") in (None, each.start.isoformat())
        and asked.get("room") in (None, each.room)
    ]
    papers = [each for each in PAPERS if asked.get("paper") in (None, each)]
    return _render(request, "sheets", timetable, {"sheets": found, "papers": papers})


@plan_view(Role.SCHEDULER)
def seats(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = _timetable(plan, timetable_id)
    rows = sorted(
        (
            each.student,
            s.start.date(),
            f"{s.start:%H:%M}",
            f"{each.end:%H:%M}",
            each.exam.codes,
            s.room,
            each.seat,
        )
        for s in room_sheets(timetable)
        for each in s.candidates
    )
    sheet = Sheet("Seats", ("Student", "Date", "Start", "End", "Exam", "Room", "Seat"), rows)
    if extension := request.GET.get("format"):
        return sheet.download(extension, f"{plan.name[:60]} {timetable.name[:40]} seats")
    return _render(request, "seats", timetable, {"listing": sheet.listed(request.GET)})


def _timetable(plan: Plan, timetable_id: int) -> Timetable:
    return get_object_or_404(plan.timetables, pk=timetable_id, plan__kind="exams")


def _render(request: HttpRequest, name: str, timetable: Timetable, context: dict) -> HttpResponse:
    context |= {"plan": timetable.plan, "tab": "timetables", "timetable": timetable}
    return render(request, f"examday/{name}.html", context)
