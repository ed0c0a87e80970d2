"""The editor's page, and the fragments with which it answers."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.errors import ProblemError
from timetabler.accounts.models import Role
from timetabler.editing import display
from timetabler.editing.actions import ACTIONS
from timetabler.editing.drafts import Draft, Outdated
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.timetables.models import Use
from timetabler.timetables.store import copy_timetable


@plan_view(Role.SCHEDULER)
@require_POST
def open_draft(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    source = get_object_or_404(plan.timetables, pk=timetable_id)
    draft = copy_timetable(source, Use.DRAFT, f"Draft of {source.name}")
    return redirect("editing:editor", plan.pk, draft.pk)


@plan_view(Role.SCHEDULER)
def editor(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    draft, view = _draft(plan, timetable_id), display.View.of(request.GET)
    context = {"view": view, **display.grid(draft, view), **display.filters(draft)}
    return _render(request, "editor", draft, context | {"tab": "timetables"})


@plan_view(Role.SCHEDULER)
def status(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Apart from the page, which then need not wait for the engine to load."""
    draft = _draft(plan, timetable_id)
    return _render(request, "status", draft, display.status(draft))


@plan_view(Role.SCHEDULER)
def about_exam(request: HttpRequest, plan: Plan, timetable_id: int, part: str) -> HttpResponse:
    draft, code = _draft(plan, timetable_id), request.GET.get("exam", "")
    if code not in draft.problem.index:
        raise Http404
    gather = display.hints if part == "preview" else display.panel
    return _render(request, part, draft, gather(draft, code))


@plan_view(Role.SCHEDULER)
@require_POST
def change(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    draft, given = _draft(plan, timetable_id), request.POST
    action, was_flagged = given.get("action", ""), display.flagged(draft)
    try:
        if given.get("revision") != str(draft.row.revision):
            raise Outdated(draft.row)
        if action in ("undo", "redo"):
            after = draft.step(action == "redo", request.user)
            return _changed(request, after, None, {"said": draft.row.edits.last()})
        if action not in ACTIONS:
            raise Http404
        patch, text = ACTIONS[action](draft, given)
        after = draft.patched(patch)
        if not given.get("confirmed") and (broken := draft.newly_broken(after)):
            fields = [
                (name, value)
                for name in ("action", "exam", "period", "room", "other")
                for value in given.getlist(name)
            ]
            return _render(request, "confirm", draft, {"broken": broken, "fields": fields})
        draft.edit(patch, text, request.user, after)
    except ProblemError as error:
        return _changed(request, _draft(plan, timetable_id), None, {"refusal": error})
    touched = {*patch.placements, given.get("exam", ""), *(was_flagged ^ display.flagged(after))}
    periods = {
        each.placements[code].period
        for each in (draft, after)
        for code in touched & each.placements.keys()
    }
    whole = len(draft.placements) != len(after.placements)
    return _changed(request, after, None if whole else periods, {"said": text})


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
    request: HttpRequest, draft: Draft, periods: set[str] | None, context: dict[str, Any]
) -> HttpResponse:
    """Answer with the cells of these periods, or with the whole grid."""
    view = display.View.of(request.POST)
    if periods is None or view.day:
        context |= display.grid(draft, view)
    else:
        context["cells"] = [c for code, c in display.cells(draft, view, periods).items() if code]
    return _render(request, "changed", draft, context | display.status(draft))


def _render(request: HttpRequest, name: str, draft: Draft, context: dict[str, Any]) -> HttpResponse:
    context |= {"plan": draft.row.plan, "timetable": draft.row}
    return render(request, f"editing/{name}.html", context)
