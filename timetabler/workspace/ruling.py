"""Adding a rule to the plan from the workspace, and coming back to a timetable that knows it."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role, User
from timetabler.editing.drafts import Outdated
from timetabler.editing.editors import editor_class
from timetabler.editing.models import Standing
from timetabler.plans.access import plan_view
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.plans.views.editing import add_row
from timetabler.timetables import store
from timetabler.timetables.models import Timetable, Use


@plan_view(Role.SCHEDULER)
def add_rule(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """Offer the plan's own form. A timetable that was up to date before is so afterwards."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    table = editor_class(plan.kind).rule_table
    if not table:
        raise Http404
    seen = plan.revision
    follows = (
        request.method == "POST"
        and timetable.base_id is None  # a what-if keeps the data that it branched from
        and store.is_current(plan, timetable.snapshot_id)
    )
    response = add_row(request, plan, table)
    if not follows or not isinstance(response, HttpResponseRedirect):
        return response
    plan.refresh_from_db()
    if plan.revision != seen + 1:  # a colleague has changed something else meanwhile
        return response
    try:
        draft = _bring_up_to_date(plan, timetable_id, signed_in_user(request))
    except ProblemError as error:
        messages.warning(request, f"{timetable} does not know the rule yet. {error}")
        return response
    if draft.pk == timetable_id:
        return response
    messages.success(request, f"This is now a draft, and {timetable} stays as it was.")
    return redirect(draft)


def _bring_up_to_date(plan: Plan, timetable_id: int, user: User) -> Timetable:
    """Return a draft on the plan's data. A rule moves nothing, so edits can still be undone."""
    timetable = plan.timetables.get(pk=timetable_id)
    problem = kind_of(plan).problem(plan)
    if timetable.use != Use.DRAFT:
        return store.copy_timetable(timetable, Use.DRAFT, f"Draft of {timetable.name}", problem)
    placements, timetable.marks = store.carried(timetable, problem, store.placements_of(timetable))
    score = kind_of(plan).parts.score(problem, placements)
    with transaction.atomic():
        lock_plan(plan.pk)
        stored = plan.timetables.select_for_update().filter(pk=timetable.pk)
        if not stored.filter(revision=timetable.revision).values_list("pk"):
            raise Outdated(timetable)
        timetable.snapshot = store.take_snapshot(plan, problem)
        store.save_placements(timetable, placements, score)
        timetable.edits.create(user=user, text="Added a rule", standing=Standing.PAST)
        store.prune_snapshots(plan)
    return timetable
