"""A department's part of the shared draft or the live release, and its comments."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from solver.core.errors import ProblemError
from timetabler.departments import comments
from timetabler.departments.access import Department, department_view
from timetabler.departments.consulting import shared_draft
from timetabler.departments.events import events_of
from timetabler.departments.forms.office import CommentForm
from timetabler.departments.views.frames import own_page
from timetabler.plans.views.forms import posted
from timetabler.timetables.working import live_timetable


@department_view
def timetable(request: HttpRequest, department: Department) -> HttpResponse:
    """The query's `about` names the event whose form is open."""
    plan = department.plan
    draft = shared_draft(department.consultation)
    shown = draft or live_timetable(plan)
    own = {event.code for event in events_of(plan, department.name)}
    entries = comments.entries_of(department, shown, own) if shown else []
    about = next((each for each in entries if each.code == request.GET.get("about")), None)
    form = CommentForm(posted(request))
    if form.is_bound and (draft is None or about is None):
        messages.error(request, "That is not in a draft that is out for comment.")
        return redirect(department.url("timetable"))
    if about and form.is_valid():
        try:
            comments.add(department, about, form.cleaned_data["text"])
        except ProblemError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, "Your comment is sent. The reply will appear under it.")
            return redirect(department.url("timetable"))
    form.fields["text"].widget.attrs["autofocus"] = True
    placed = {comment for entry in entries for comment in entry.comments}
    context = {
        "draft": draft,
        "shown": shown,
        "entries": entries,
        "about": about if draft else None,
        "form": form,
        "here": department.url("timetable"),
        "other_comments": [
            comment for comment in department.own(plan.comments.all()) if comment not in placed
        ],
    }
    return own_page(request, department, "timetable", context, tab="timetable")
