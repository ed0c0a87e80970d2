"""Making a change in the workspace. The first change to a result or a release starts a draft."""

from collections.abc import Mapping

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.editing.actions import ACTIONS, Change, make_way
from timetabler.editing.drafts import Draft, Outdated
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import copy_timetable
from timetabler.timetables.working import choose, working_draft
from timetabler.workspace.colleagues import undo_or_redo
from timetabler.workspace.desk import Desk
from timetabler.workspace.parts import PARTS
from timetabler.workspace.views import desk_at, render_parts

# When the user answers a question about a change.
RESENT_FIELDS = (
    "action",
    "make_way",
    "event",
    "to",
    "room",
    "other",
    "student",
    "key",
    "note",
    "confirmed",
    "afresh",
)


@plan_view(Role.SCHEDULER)
@require_POST
def change(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Make a change. The address's query says what the page is to show afterwards."""
    draft = Draft(get_object_or_404(plan.timetables, pk=timetable_id))
    action = "make_way" if request.POST.get("make_way") else request.POST.get("action", "")
    try:
        if action in ("undo", "redo"):
            return undo_or_redo(request, draft, forward=action == "redo")
        if action not in ACTIONS:
            raise Http404
        if request.POST.get("revision") != str(draft.timetable.revision):
            raise Outdated(draft.timetable)
        return _act(request, draft, ACTIONS[action](draft, request.POST))
    except ProblemError as error:
        return render_parts(desk_at(request, plan, timetable_id), PARTS, {"refusal": error})


def _act(request: HttpRequest, draft: Draft, change: Change) -> HttpResponse:
    """Make the change, or first ask if it would pass over a draft or break a hard rule."""
    timetable = draft.timetable
    starts_draft = timetable.use != Use.DRAFT
    if starts_draft and not request.POST.get("afresh") and (other := _edited_draft(timetable)):
        return _ask(request, timetable, "workspace/other_draft.html", {"other": other})
    after = draft.patched(change.patch)
    if not request.POST.get("confirmed") and (broken := draft.newly_broken(after)):
        context = {"broken": broken, "way_round": _way_round(request, draft)}
        return _ask(request, timetable, "workspace/confirm.html", context)
    if starts_draft:
        return _start_draft(request, timetable, change)
    draft.edit(change.patch, change.text, user=signed_in_user(request), after=after)
    return _show_change(request, after, said=change.text)


def _way_round(request: HttpRequest, draft: Draft) -> int:
    """Return how many others would make way for a blocked move, or 0 if that would not help."""
    fields = request.POST
    is_plain = fields.get("action") == "move" and len(fields.getlist("event")) == 1
    if not is_plain or fields.get("room") or fields.get("make_way"):
        return 0
    try:
        return len(draft.moved_by(make_way(draft, fields).patch.placements)) - 1
    except ProblemError:
        return 0


def _edited_draft(timetable: Timetable) -> Timetable | None:
    """Return the working draft, if it has edits that a new draft would leave behind."""
    working = working_draft(timetable.plan)
    if timetable.base_id or working is None or not working.edits.exists():
        return None
    return working


def _start_draft(request: HttpRequest, source: Timetable, change: Change) -> HttpResponse:
    draft = Draft(copy_timetable(source, Use.DRAFT, f"Draft of {source.name}"))
    after = draft.patched(change.patch)
    draft.edit(change.patch, change.text, user=signed_in_user(request), after=after)
    if source.base_id is None:  # a what-if stays apart until it is adopted
        choose(source.plan, draft.timetable, by_hand=False)
    messages.success(request, f"{change.text}. This is now a draft, and {source} stays as it was.")
    address = f"{draft.timetable.get_absolute_url()}?{request.GET.urlencode()}".removesuffix("?")
    if request.headers.get("HX-Request"):
        return HttpResponseClientRedirect(address)
    return redirect(address)


def _ask(
    request: HttpRequest, timetable: Timetable, template: str, context: Mapping[str, object]
) -> HttpResponse:
    fields = [(name, value) for name in RESENT_FIELDS for value in request.POST.getlist(name)]
    common = {"plan": timetable.plan, "timetable": timetable, "fields": fields}
    return render(request, template, {**common, **context})


def _show_change(request: HttpRequest, after: Draft, *, said: str) -> HttpResponse:
    return render_parts(Desk(request, after), PARTS, {"said": said})
