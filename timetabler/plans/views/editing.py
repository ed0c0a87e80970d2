"""Listing, adding, changing and deleting the rows of any table."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from solver.core.errors import ProblemError
from timetabler import wording
from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.descriptions import ChangeForm, DataList
from timetabler.plans.history.steps import recording
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.plans.views.forms import edited, posted

MOST_SHOWN = 30
MOST_LOGGED = 50
MOST_TICKED = 10_000  # their ids must fit into one statement of any database
TOO_MANY = (
    f"At most {MOST_TICKED:,} rows can be changed at once. Narrow the list, or upload a file."
)


def _list(request: HttpRequest, plan: Plan, tab: str) -> HttpResponse:
    table = list_of(plan, tab)
    if sees_private(request):
        table = table.for_schedulers(table, plan)
    shown = table.with_titles_first() if table.has_titles(plan) else table
    listing = shown.without_unused(plan).page(table.rows(plan), request.GET)
    offers = (each.offer(plan, request.GET) for each in table.filters)
    listing["filters"] = [offer for offer in offers if offer]
    listing["filtered"] = any(offer.chosen for offer in listing["filters"])
    listing["named"] = [
        (table.columns[0].text(row), cells)
        for row, cells in zip(listing["page"], listing["rows"], strict=True)
    ]
    context = {
        "plan": plan,
        "tab": tab,
        "table": table,
        "listing": listing,
        "note": table.note(plan),
    }
    return render(request, "plans/data.html", context)


data_list = plan_view(Role.VIEWER)(_list)
private_list = plan_view(Role.SCHEDULER)(_list)


def add_row(request: HttpRequest, plan: Plan, tab: str) -> HttpResponse:
    table = list_of(plan, tab)
    form = table.form(posted(request), plan, table=tab)
    form.initial.update({name: request.GET[name] for name in form.fields if name in request.GET})
    return change(request, form, tab, f"New {table.one}")


add = plan_view(Role.SCHEDULER)(add_row)


@plan_view(Role.SCHEDULER)
def edit(request: HttpRequest, plan: Plan, tab: str, row_id: int) -> HttpResponse:
    table = list_of(plan, tab)
    row = get_object_or_404(table.rows(plan), pk=row_id)
    form = table.form(posted(request), plan, table=tab, rows=[row])
    return change(request, form, tab, f"Edit {table.one}", row_id=row_id)


def with_ticked_rows(
    view: Callable[[HttpRequest, Plan, DataList, list[Any]], HttpResponse],
) -> Callable[[HttpRequest, Plan, str], HttpResponse]:
    """Give a view the list and its ticked rows, unless there are none or too many."""

    @wraps(view)
    def guarded(request: HttpRequest, plan: Plan, tab: str) -> HttpResponse:
        table = list_of(plan, tab)
        ticked = _ticked(request, plan, table)
        if not ticked:
            messages.info(request, f"Tick some {table.plural} first.")
        elif len(ticked) > MOST_TICKED:
            messages.warning(request, TOO_MANY)
        else:
            return view(request, plan, table, ticked)
        return redirect(_back(request, plan, tab))

    return guarded


@plan_view(Role.SCHEDULER)
def act(request: HttpRequest, plan: Plan, tab: str, slug: str) -> HttpResponse:
    table = list_of(plan, tab)
    for action in table.actions:
        if action.slug == slug:
            ticked = _ticked(request, plan, table)
            if len(ticked) > MOST_TICKED:
                messages.warning(request, TOO_MANY)
                return redirect(_back(request, plan, tab))
            form = action.form(posted(request), plan, table=tab, rows=ticked)
            return change(request, form, tab, action.label)
    raise Http404


@plan_view(Role.SCHEDULER)
@with_ticked_rows
def delete(request: HttpRequest, plan: Plan, table: DataList, ticked: list[Any]) -> HttpResponse:
    tab = table.noun
    rows = type(ticked[0]).objects.filter(pk__in=[row.pk for row in ticked])
    try:
        effects = table.side_effects(plan, rows)
    except ProblemError as error:
        messages.error(request, f"Nothing was deleted: {error}")
        return redirect(_back(request, plan, tab))
    # The question was answered for the plan as it was then, so ask again if it has changed.
    if request.POST.get("revision") == str(plan.revision):
        names = table.names_of(ticked)
        seen = plan.revision
        with recording(plan, request.user, table=tab) as step, plan.changing():
            if plan.revision == seen + 1:
                table.delete(plan, rows)
                step.text = f"Deleted {wording.count(len(ticked), table.plural)}."
                step.detail = " ".join([f"{wording.some_of(names, 5)}.", *effects[:3]])
            else:
                transaction.set_rollback(True)
        if step.pk:
            edited(request, plan, step.text, "; ".join(names[:MOST_LOGGED]), step=step)
            return redirect(_back(request, plan, tab))
        plan.revision = seen  # so that the next answer is checked against the plan's data again
    context = {
        "plan": plan,
        "tab": tab,
        "plural": table.plural,
        "what": f"this {table.one}"
        if len(ticked) == 1
        else f"these {len(ticked):,} {table.plural}",
        "names": table.names_of(ticked[:MOST_SHOWN]),
        "more_names": max(0, len(ticked) - MOST_SHOWN),
        "everything": len(ticked) == table.rows(plan).count(),
        "effects": effects[:MOST_SHOWN],
        "more": max(0, len(effects) - MOST_SHOWN),
        "back": _back(request, plan, tab),
    }
    return render(request, "plans/delete_rows.html", context)


@plan_view(Role.SCHEDULER)
def suggest(request: HttpRequest, plan: Plan, source: str) -> HttpResponse:
    kind = kind_of(plan)
    if source not in {*kind.suggestions, *kind.schema.listed_subjects}:
        raise Http404
    typed = request.GET.get("q", "").replace("\0", "").strip()[:100]
    return JsonResponse({"suggestions": kind.suggest(plan, source, typed)})


def list_of(plan: Plan, tab: str) -> DataList:
    try:
        return kind_of(plan).lists[tab].of(plan)
    except KeyError:
        raise Http404 from None


def _ticked(request: HttpRequest, plan: Plan, table: DataList) -> list[Any]:
    """Return the rows that are named, or with `all`, those that the search and filters find."""
    table = table.for_schedulers(table, plan)
    rows = table.rows(plan)
    if request.GET.get("all"):
        return list(table.found(rows, request.GET)[: MOST_TICKED + 1])
    ids = request.GET.getlist("row")
    return list(rows.filter(pk__in=[each for each in ids if each.isdecimal() and len(each) < 18]))


def _back(request: HttpRequest, plan: Plan, tab: str) -> str:
    """The page that the user came from, so that a search or an exam's page is not lost."""
    back = request.GET.get("back", "")
    if back.startswith(plan.get_absolute_url()) and url_has_allowed_host_and_scheme(back, None):
        return back if back.isprintable() else plan.get_absolute_url()
    return reverse(f"plans:{tab}", args=[plan.pk])


def change(
    request: HttpRequest, form: ChangeForm, tab: str, heading: str, row_id: int | None = None
) -> HttpResponse:
    back = _back(request, form.plan, tab)
    if form.is_bound:
        with recording(form.plan, request.user, table=tab) as step:
            step.text = form.submit() or ""
        if step.text:
            edited(request, form.plan, step.text, step=step)
            for warning in form.warnings():
                messages.warning(request, warning)
            return redirect(back)
    context = {"plan": form.plan, "tab": tab, "form": form, "heading": heading}
    return render(request, "plans/edit.html", context | {"back": back, "row_id": row_id})
