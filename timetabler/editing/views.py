"""The editor's page, and the fragments with which it answers."""

from collections.abc import Mapping

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.editing import board, undoing
from timetabler.editing.actions import ACTIONS
from timetabler.editing.chips import Filters
from timetabler.editing.drafts import Draft, Outdated
from timetabler.editing.editors import editor_of
from timetabler.editing.status import status_of
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.models import Use
from timetabler.timetables.store import copy_timetable

RESENT_FIELDS = ("action", "event", "to", "room", "other")  # when the user confirms a change
EDITS_ON_A_PAGE = 50


@plan_view(Role.SCHEDULER)
@require_POST
def open_draft(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    source = get_object_or_404(plan.timetables, pk=timetable_id)
    draft = copy_timetable(source, Use.DRAFT, f"Draft of {source.name}")
    return redirect("editing:editor", plan.pk, draft.pk)


@plan_view(Role.SCHEDULER)
def editor(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    draft = _draft(plan, timetable_id)
    filters = Filters.of(request.GET)
    context = {
        "tab": "timetables",
        "filters": filters,
        **board.whole_board(editor_of(draft), filters),
        **board.filter_choices(draft),
    }
    return _render(request, "editing/editor.html", draft, context)


@plan_view(Role.SCHEDULER)
def status(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Show how the draft stands. As a fragment, it spares the page the wait for the engine."""
    draft = _draft(plan, timetable_id)
    return _render(request, "editing/status.html", draft, status_of(draft))


@plan_view(Role.SCHEDULER)
def preview(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Show on every target what dropping the chip in hand there would do."""
    draft = _draft(plan, timetable_id)
    code = request.GET.get("event", "")
    try:
        hints = board.hints(editor_of(draft), code)
    except ProblemError:
        raise Http404 from None
    return _render(request, "editing/preview.html", draft, {"code": code, "hints": hints})


@plan_view(Role.SCHEDULER)
def panel(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    draft = _draft(plan, timetable_id)
    try:
        template, context = editor_of(draft).panel(request.GET.get("event", ""))
    except ProblemError:
        raise Http404 from None
    return _render(request, template, draft, context)


@plan_view(Role.SCHEDULER)
@require_POST
def change(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    draft = _draft(plan, timetable_id)
    action = request.POST.get("action", "")
    try:
        if request.POST.get("revision") != str(draft.timetable.revision):
            raise Outdated(draft.timetable)
        if action in ("undo", "redo"):
            after = undoing.step(draft, forward=action == "redo", user=signed_in_user(request))
            return _show_change(request, after, {"said": after.timetable.edits.last()})
        if action in ACTIONS:
            return _act(request, draft, action)
    except ProblemError as error:
        return _show_change(request, _draft(plan, timetable_id), {"refusal": error})
    raise Http404


@plan_view(Role.VIEWER)
def history(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    edits = timetable.edits.select_related("user").defer("before", "after").order_by("-pk")
    page = Paginator(edits, EDITS_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"plan": plan, "timetable": timetable, "page": page}
    return render(request, "editing/history.html", context)


def _draft(plan: Plan, timetable_id: int) -> Draft:
    return Draft(get_object_or_404(plan.timetables, pk=timetable_id, use=Use.DRAFT))


def _act(request: HttpRequest, draft: Draft, action: str) -> HttpResponse:
    """Make the change, or first ask if it would break a hard rule."""
    fields = request.POST
    patch, text = ACTIONS[action](draft, fields)
    after = draft.patched(patch)
    if not fields.get("confirmed") and (broken := draft.newly_broken(after)):
        resent = [(name, value) for name in RESENT_FIELDS for value in fields.getlist(name)]
        return _render(request, "editing/confirm.html", draft, {"broken": broken, "fields": resent})
    broken_before = draft.broken_events()  # storing the edit replaces the marks that this reads
    draft.edit(patch, text, user=signed_in_user(request), after=after)
    if len(draft.placements) != len(after.placements):  # so the palette has changed too
        return _show_change(request, after, {"said": text})
    broken_or_mended = broken_before ^ after.broken_events()
    touched = {fields.get("event", ""), *patch.placements, *broken_or_mended}
    targets = editor_of(draft).targets_of(touched) | editor_of(after).targets_of(touched)
    return _show_change(request, after, {"said": text}, targets=targets)


def _show_change(
    request: HttpRequest,
    draft: Draft,
    message: dict[str, object],
    *,
    targets: set[str] | None = None,
) -> HttpResponse:
    """Answer with the new status, and with the cells of these targets or else the whole board."""
    filters = Filters.of(request.POST)
    context = message | status_of(draft)
    if targets is None or filters.day:
        context |= board.whole_board(editor_of(draft), filters)
    else:
        context["cells"] = board.some_cells(editor_of(draft), filters, targets)
    return _render(request, "editing/changed.html", draft, context)


def _render(
    request: HttpRequest, template: str, draft: Draft, context: Mapping[str, object]
) -> HttpResponse:
    common = {
        "plan": draft.timetable.plan,
        "timetable": draft.timetable,
        "display": draft.display,
        "editor": editor_of(draft),
    }
    return render(request, template, {**common, **context})
