"""Taking data out of a plan: an export, a template to fill in, and next term's copy."""

import io

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.plans.access import plan_view
from timetabler.plans.exporting import zipped
from timetabler.plans.forms.copying import CopyForm
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited, posted
from timetabler.tables.writer import write_table


@plan_view(Role.SCHEDULER)
def export(request: HttpRequest, plan: Plan) -> FileResponse:
    folder = slugify(plan.name)[:80] or "plan"
    audit.record(request.user, Activity.EXPORT, "Exported the plan's data.", plan)
    return _download(f"{folder}.zip", zipped(plan, folder))


@plan_view(Role.SCHEDULER)
def template(request: HttpRequest, plan: Plan, table: str) -> FileResponse:
    schema = kind_of(plan).schema
    if table not in schema.tables:
        raise Http404
    return _download(f"{table}.csv", write_table(schema.tables[table], schema.template_rows(table)))


@plan_view(Role.SCHEDULER)
def copy(request: HttpRequest, plan: Plan) -> HttpResponse:
    form_type = kind_of(plan).copy_form or CopyForm
    form = form_type(posted(request), plan)
    if form.is_valid():
        new = form.save()
        edited(request, new, f"Copied from “{plan.name}”.")
        return redirect(new)
    return render(request, "plans/copy.html", {"plan": plan, "tab": "settings", "form": form})


def _download(name: str, data: bytes) -> FileResponse:
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=name)
