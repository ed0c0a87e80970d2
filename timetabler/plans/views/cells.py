"""Changing one cell of a list in place, and one column of many rows."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from timetabler import wording
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.plans.access import plan_view
from timetabler.plans.descriptions import DataList
from timetabler.plans.forms.cells import ManyRowsForm, OneCellForm
from timetabler.plans.history.steps import recording
from timetabler.plans.models import Plan
from timetabler.plans.views.editing import change, list_of, with_ticked_rows
from timetabler.plans.views.forms import posted


@plan_view(Role.SCHEDULER)
def cell(request: HttpRequest, plan: Plan, tab: str) -> HttpResponse:
    """Answer with the cell's form, or once it is saved, with what was done."""
    page = list_of(plan, tab)
    if request.method != "POST":
        return _editor(request, _cell_form(request, plan, page))
    with recording(plan, request.user, table=tab) as step:
        # The row is read under the plan's lock, so that nobody's change can come in between.
        form = _cell_form(request, plan, page)
        if form:
            step.text = form.submit() or ""
    if form is None or not step.text:
        return _editor(request, form)
    audit.record(request.user, Activity.EDIT, step.text, plan)
    return render(request, "plans/cell_saved.html", {"step": step, "warnings": form.warnings()})


@plan_view(Role.SCHEDULER)
@with_ticked_rows
def set_column(request: HttpRequest, plan: Plan, page: DataList, rows: list) -> HttpResponse:
    column = request.GET.get("column", "")
    if column not in page.settable:
        raise Http404
    form = ManyRowsForm(posted(request), plan, page=page, rows=rows, column=column)
    return change(request, form, page.noun, f"Change {wording.count(len(rows), page.plural)}")


def _cell_form(request: HttpRequest, plan: Plan, page: DataList) -> OneCellForm | None:
    """Return None if the row has gone."""
    columns = {column.key: column.edits for column in page.columns if column.edits}
    row_id, key = request.GET.get("row", ""), request.GET.get("column", "")
    if key not in columns or not row_id.isdecimal() or len(row_id) > 17:
        raise Http404
    rows = list(page.rows(plan).filter(pk=row_id))
    if not rows:
        return None
    return OneCellForm(posted(request), plan, page=page, rows=rows, columns=columns[key])


def _editor(request: HttpRequest, form: OneCellForm | None) -> HttpResponse:
    sent = (values for name, values in request.POST.lists() if name != "seen")
    typed = [value for values in sent for value in values if value.strip()]
    return render(request, "plans/cell.html", {"form": form, "typed": typed})
