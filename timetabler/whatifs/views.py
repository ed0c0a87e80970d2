"""A timetable's page of changes, from which it is also re-run."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.editing.drafts import Outdated
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted, say_done
from timetabler.runs.forms import RerunForm
from timetabler.tables.table import without_place
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import is_current, problem_of
from timetabler.whatifs import branches
from timetabler.whatifs.offers import what_ifs_of


@plan_view(Role.SCHEDULER)
def detail(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    outdated = not timetable.base_id and not is_current(plan, timetable.snapshot_id)
    form = RerunForm(posted(request), plan, outdated=outdated)
    if run := form.start(plan, signed_in_user(request), timetable):
        return redirect(run)
    problem = problem_of(plan, timetable.snapshot_id)
    offered = [
        (slug, offer.label)
        for slug, offer in what_ifs_of(plan).offers.items()
        if offer.form(None, plan, problem=problem, table=offer.table).possible
    ]
    context = {"form": form, "offered": offered, "changes": branches.changes_of(timetable)}
    return _render(request, "detail", timetable, context)


@plan_view(Role.SCHEDULER)
def add(request: HttpRequest, plan: Plan, timetable_id: int, slug: str) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    offer = what_ifs_of(plan).offers.get(slug)
    if offer is None:
        raise Http404
    problem = problem_of(plan, timetable.snapshot_id)
    form = offer.form(posted(request), plan, problem=problem, table=offer.table)
    if form.is_valid():
        try:
            _check_seen(request, timetable)
            change = form.change()
            changes = [*branches.changes_of(timetable), change]
            draft = branches.branch(timetable, changes, str(change), request.user)
            return redirect("whatifs:detail", plan.pk, draft.pk)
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
        text = f"Took back “{gone}”"
        timetable = branches.branch(timetable, list(changes.values()), text, request.user)
    except ProblemError as error:
        messages.error(request, str(error))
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
    say_done(request, "The plan now has those changes, and this draft rests on it.", step)
    return redirect(draft)


def _check_seen(request: HttpRequest, timetable: Timetable) -> None:
    if request.POST.get("snapshot") != str(timetable.snapshot_id):
        raise Outdated(timetable)


def _render(request: HttpRequest, name: str, timetable: Timetable, context: dict) -> HttpResponse:
    context |= {"plan": timetable.plan, "tab": "timetables", "timetable": timetable}
    return render(request, f"whatifs/{name}.html", context)
