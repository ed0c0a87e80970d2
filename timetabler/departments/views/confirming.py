"""The page on which a department corrects and confirms its events, a whole table at a time."""

from collections.abc import Sequence
from functools import cache, partial

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from solver.core.errors import ProblemError
from timetabler import wording
from timetabler.departments.access import Department, department_view
from timetabler.departments.confirming import save_answers
from timetabler.departments.events import events_of
from timetabler.departments.forms.confirming import EventForm, prefix_of
from timetabler.departments.views.frames import own_page, too_late
from timetabler.plans.kinds import kind_of
from timetabler.plans.views.forms import posted
from timetabler.tables.table import without_place

EVENTS_ON_A_PAGE = 100


@department_view
def events(request: HttpRequest, department: Department) -> HttpResponse:
    plan, data = department.plan, posted(request)
    if data is not None and not department.may_answer:
        return too_late(request, department, "events")
    own = events_of(plan, department.name)
    page = Paginator(own, EVENTS_ON_A_PAGE).get_page(request.GET.get("page"))
    shown = list(page)
    if data is not None:
        # Those that the user saw, since an upload may have changed what this page holds.
        shown = [event for event in own if f"{prefix_of(event)}-seen" in data]
        if not shown:
            messages.error(request, "The list has changed, so nothing was saved. Here it is anew.")
            return redirect(department.url("events"))
    names_of = cache(partial(kind_of(plan).storage.names, plan))
    forms = [
        EventForm(data, event, description=department.description, names_of=names_of)
        for event in shown
    ]

    refusal = ""
    if data is not None:
        if faulty := [form.event.name for form in forms if not form.is_valid()]:
            refusal = f"See the notes at {wording.some_of(faulty, 3)}."
        else:
            try:
                return _save(request, department, forms, page.number)
            except ProblemError as error:
                refusal = without_place(error)
    context = {
        "forms": forms,
        "page": page,
        "refusal": refusal,
        "total": len(own),
        "confirmed": sum(event.is_confirmed for event in own),
        "help": department.description.help_with_events(plan),
        "ask_url": department.url("ask"),
    }
    return own_page(request, department, "events", context, tab="events")


def _save(
    request: HttpRequest, department: Department, forms: Sequence[EventForm], page: int
) -> HttpResponse:
    """Store the table, and lead on to whatever is still to be confirmed."""
    confirm, plural = "confirm" in request.POST, department.description.events.name
    answers = [form.answer() for form in forms]
    warnings = save_answers(department, answers, confirm=confirm)
    changed = sum(bool(answer.changes) for answer in answers)
    said = [f"Changed {wording.count(changed, plural)}."] if changed else []
    if confirm:
        said.append(f"Confirmed {wording.count(len(answers), plural)}.")
    messages.success(request, " ".join(said) or "Nothing was changed.")
    for warning in [*warnings, *(note for form in forms for note in form.notes())]:
        messages.warning(request, warning)
    if confirm and not warnings:
        now = events_of(department.plan, department.name)
        waiting = [at for at, event in enumerate(now) if not event.is_confirmed]
        if not waiting:
            return redirect(department.url("own_requests"))
        page = waiting[0] // EVENTS_ON_A_PAGE + 1
    return redirect(department.url("events", page=page))
