"""The editor's page, and the fragments with which it answers."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from timetabler.accounts.models import Role
from timetabler.editing.actions import ACTIONS
from timetabler.editing.display import View
from timetabler.editing.displays import display_of
from timetabler.editing.drafts import Draft, Outdated
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.models import Use
from timetabler.timetables.store import copy_timetable

FIELDS = ("action", "event", "to", "room", "other")  # that a confirmation sends again


@plan_view(Role.SCHEDULER)
@require_POST
def open_draft(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    source = get_object_or_404(plan.timetables, pk=timetable_id)
    draft = copy_timetable(source, Use.DRAFT, f"Draft of {source.name}")
    return redirect("editing:editor", plan.pk, draft.pk)


@plan_view(Role.SCHEDULER)
def editor(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    draft, view = _draft(plan, timetable_id), View.of(request.GET)
    context = {"view": view, **display_of(draft).board(view), **display_of(draft).filters()}
    return _render(request, "editor", draft, context | {"tab": "timetables"})


@plan_view(Role.SCHEDULER)
def status(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Apart from the page, which then need not wait for the engine to load."""
    draft = _draft(plan, timetable_id)
    return _render(request, "status", draft, display_of(draft).status())


@plan_view(Role.SCHEDULER)
def about_event(request: HttpRequest, plan: Plan, timetable_id: int, part: str) -> HttpResponse:
    draft, code = _draft(plan, timetable_id), request.GET.get("event", "")
    gather = display_of(draft).hints if part == "preview" else display_of(draft).panel
    try:
        context = gather(code)
    except ProblemError:
        raise Http404 from None
    return _render(request, context.get("template", part), draft, context)


@plan_view(Role.SCHEDULER)
@require_POST
def change(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    draft, given = _draft(plan, timetable_id), request.POST
    action = given.get("action", "")
    try:
        if given.get("revision") != str(draft.row.revision):
            raise Outdated(draft.row)
        if action in ("undo", "redo"):
            after = draft.step(action == "redo", request.user)
            return _changed(request, after, None, {"said": draft.row.edits.last()})
        if action not in ACTIONS:
            raise Http404
        patch, text = ACTIONS[action](draft, given)
        after, flagged = draft.patched(patch), display_of(draft).flagged()
        if not given.get("confirmed") and (broken := draft.newly_broken(after)):
            fields = [(name, value) for name in FIELDS for value in given.getlist(name)]
            return _render(request, "confirm", draft, {"broken": broken, "fields": fields})
        draft.edit(patch, text, request.user, after)
    except ProblemError as error:
        return _changed(request, _draft(plan, timetable_id), None, {"refusal": error})
    touched = {*patch.placements, given.get("event", ""), *(flagged ^ display_of(after).flagged())}
    targets = display_of(draft).targets_of(touched) | display_of(after).targets_of(touched)
    whole = len(draft.placements) != len(after.placements)
    return _changed(request, after, None if whole else targets, {"said": text})


@plan_view(Role.VIEWER)
def history(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    edits = timetable.edits.select_related("user").defer("before", "after").order_by("-pk")
    page = Paginator(edits, 50).get_page(request.GET.get("page"))
    return render(
        request, "editing/history.html", {"plan": plan, "timetable": timetable, "page": page}
    )


def _draft(plan: Plan, timetable_id: int) -> Draft:
    return Draft(get_object_or_404(plan.timetables, pk=timetable_id, use=Use.DRAFT))


def _changed(
    request: HttpRequest, draft: Draft, targets: set[str] | None, context: dict[str, Any]
) -> HttpResponse:
    """Answer with the cells of these targets, or with the whole board."""
    view, display = View.of(request.POST), display_of(draft)
    if targets is None or view.day:
        context |= display.board(view)
    else:
        context["cells"] = list(display.cells(view, targets).values())
    return _render(request, "changed", draft, context | display.status())


def _render(request: HttpRequest, name: str, draft: Draft, context: dict[str, Any]) -> HttpResponse:
    context |= {"plan": draft.row.plan, "timetable": draft.row, "layout": draft.layout}
    return render(request, f"editing/{name}.html", context)
