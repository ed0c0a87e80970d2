"""Taking data out of a plan: an export, a template to fill in, and next term's copy."""

import io

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.plans.access import plan_view
from timetabler.plans.exporting import zipped
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited, posted
from timetabler.tables import writer
from timetabler.tables.schemas import SCHEMAS


@plan_view(Role.SCHEDULER)
def export(request: HttpRequest, plan: Plan) -> FileResponse:
    folder = slugify(plan.name)[:80] or "plan"
    audit.record(request.user, Activity.EXPORT, "Exported the plan's data.", plan)
    return _download(
        f"{folder}.zip", zipped(folder, kind_of(plan).files, kind_of(plan).export(plan))
    )


@plan_view(Role.SCHEDULER)
def template(request: HttpRequest, plan: Plan, table: str) -> FileResponse:
    if table not in kind_of(plan).files:
        raise Http404
    if schema := SCHEMAS.get(plan.kind):
        rows = schema.rows(schema.sample())[table][:3]
        return _download(f"{table}.csv", writer.write_table(schema.tables[table], rows))
    return _download(f"{table}.csv", writer.template(table))


@plan_view(Role.SCHEDULER)
def copy(request: HttpRequest, plan: Plan) -> HttpResponse:
    form = kind_of(plan).copy_form(posted(request), plan)
    if form.is_valid():
        new = form.save()
        edited(request, new, f"Copied from “{plan.name}”.")
        return redirect(new)
    return render(request, "plans/copy.html", {"plan": plan, "tab": "settings", "form": form})


def _download(name: str, data: bytes) -> FileResponse:
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=name)
