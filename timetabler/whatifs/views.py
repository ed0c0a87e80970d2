"""Saying a what-if, and the one page on which it ends. Any timetable is re-run from there too."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.editing.drafts import Outdated
from timetabler.plans.access import plan_view
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted, say_done
from timetabler.runs import health
from timetabler.runs.forms import RerunForm
from timetabler.runs.models import State
from timetabler.tables.table import Table, Values, without_place
from timetabler.timetables.comparing import comparison_of
from timetabler.timetables.displays import display_for
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import is_current, problem_of
from timetabler.timetables.working import present_timetable, working_draft
from timetabler.whatifs import branches, outcomes
from timetabler.whatifs.offers import offered_for, what_ifs_of

MOST_ID_DIGITS = 18  # a longer number would overflow the database's integers


@plan_view(Role.SCHEDULER)
def begin(request: HttpRequest, plan: Plan, slug: str) -> HttpResponse:
    """Lead from a page about the plan's data to a what-if on its present timetable."""
    timetable = present_timetable(plan)
    if timetable is None:
        return redirect("plans:timetable", plan.pk)
    return redirect(reverse("whatifs:add", args=[plan.pk, timetable.pk, slug], query=request.GET))


@plan_view(Role.SCHEDULER)
def detail(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    if timetable.base_id and request.method == "GET":
        latest = outcomes.latest_draft(timetable)
        if latest != timetable:
            return redirect("whatifs:detail", plan.pk, latest.pk)
    outdated = not timetable.base_id and not is_current(plan, timetable.snapshot_id)
    form = RerunForm(posted(request), plan, outdated=outdated)
    if run := form.start(plan, signed_in_user(request), timetable):
        return redirect(run)
    context: dict[str, Any] = {
        "form": form,
        "offered": offered_for(timetable),
        "changes": [branches.in_words(timetable, each) for each in branches.changes_of(timetable)],
    }
    if not timetable.base_id:
        return _render(request, "rerun", timetable, context)
    return _render(request, "detail", timetable, context | _outcome(request, timetable))


@plan_view(Role.SCHEDULER)
def progress(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Show how far the repair has come or, once it has ended, have the page loaded again."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id, base__isnull=False)
    run = outcomes.outcome_of(timetable).run
    if run is None or not run.active:
        return HttpResponseClientRefresh()
    no_worker = run.state == State.QUEUED and not health.check()["worker"]
    return _render(request, "progress", timetable, {"run": run, "no_worker": no_worker})


@plan_view(Role.SCHEDULER)
def add(request: HttpRequest, plan: Plan, timetable_id: int, slug: str) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    offer = what_ifs_of(plan).offers.get(slug)
    if offer is None:
        raise Http404
    problem = problem_of(plan, timetable.snapshot_id)
    form = offer.form(posted(request), plan, problem=problem, table=offer.table)
    form.begin_from(request.GET)
    if listed := _listed_row(request, plan):
        form.begin_from_row(*listed)
    if form.is_valid():
        try:
            _check_seen(request, timetable)
            change = form.change()
            changes = [*branches.changes_of(timetable), change]
            draft = branches.branch(timetable, changes, change.in_words(problem), request.user)
            return _to_outcome(request, draft)
        except ProblemError as error:
            form.add_error(None, without_place(error))
    return _render(request, "add", timetable, {"form": form, "label": offer.label})


@plan_view(Role.SCHEDULER)
@require_POST
def remove(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    changes = {str(at): each for at, each in enumerate(branches.changes_of(timetable))}
    try:
        _check_seen(request, timetable)
        if (gone := changes.pop(request.POST.get("change", ""), None)) is None:
            raise Http404
        text = f"Took back “{branches.in_words(timetable, gone)}”"
        draft = branches.branch(timetable, list(changes.values()), text, request.user)
        return _to_outcome(request, draft)
    except ProblemError as error:
        messages.error(request, str(error))
    return redirect("whatifs:detail", plan.pk, timetable.pk)


@plan_view(Role.SCHEDULER)
@require_POST
def repair(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id, base__isnull=False)
    freely = request.POST.get("aim") == "free"
    outcomes.start_repair(timetable, signed_in_user(request), freely=freely)
    return redirect("whatifs:detail", plan.pk, timetable.pk)


@plan_view(Role.SCHEDULER)
@require_POST
def adopt(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id, base__isnull=False)
    try:
        _check_seen(request, timetable)
        draft = branches.adopt(timetable, request.user)
    except ProblemError as error:
        messages.error(request, str(error))
        return redirect("whatifs:detail", plan.pk, timetable.pk)
    step = plan.steps.filter(number=timetable.plan.revision).first()
    say_done(request, "The plan now has those changes, and this is its working draft.", step)
    return redirect(draft)


@plan_view(Role.SCHEDULER)
@require_POST
def discard(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id, base__isnull=False)
    outcomes.stop_runs(timetable)
    branches.close(timetable)
    messages.success(request, "The what-if is discarded, and stays in the history.")
    return redirect("plans:timetable", plan.pk)


def _to_outcome(request: HttpRequest, draft: Timetable) -> HttpResponse:
    """The first release's forms lack the field `repair`, and start no run."""
    if request.POST.get("repair"):
        outcomes.start_repair(draft, signed_in_user(request))
    return redirect("whatifs:detail", draft.plan_id, draft.pk)


def _outcome(request: HttpRequest, what_if: Timetable) -> dict[str, Any]:
    outcome = outcomes.outcome_of(what_if)
    context: dict[str, Any] = {"outcome": outcome}
    if outcome.in_progress:
        return context
    if outcome.before:
        context |= comparison_of(request, before=outcome.before, after=outcome.after)
    working = working_draft(what_if.plan)
    if working and not outcome.first.closed:
        began = outcome.first.edits.values_list("at", flat=True).first() or outcome.first.updated
        context["displaces_work"] = working != outcome.before or working.updated > began
    return context


def _listed_row(request: HttpRequest, plan: Plan) -> tuple[Table, Values] | None:
    """Return the row of one of the plan's lists from which the user has come."""
    storage = kind_of(plan).storage
    table = storage.schema.row_tables.get(request.GET.get("table", ""))
    row_id = request.GET.get("listed", "")
    if table is None or table.name == "settings":
        return None
    if not row_id.isdecimal() or len(row_id) > MOST_ID_DIGITS:
        return None
    stored = storage.query(plan, table).filter(pk=row_id).first()
    return (table, storage.values(table, stored)) if stored else None


def _check_seen(request: HttpRequest, timetable: Timetable) -> None:
    if request.POST.get("snapshot") != str(timetable.snapshot_id):
        raise Outdated(timetable)


def _render(request: HttpRequest, name: str, timetable: Timetable, context: dict) -> HttpResponse:
    plan = timetable.plan
    common = {"plan": plan, "tab": "timetables", "timetable": timetable}
    display = display_for(timetable)
    return render(request, f"whatifs/{name}.html", context | common | {"display": display})
