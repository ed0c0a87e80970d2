"""Taking data out of a plan: an export, or a template to fill in."""

import io

from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.utils.text import slugify

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.downloads import streamed
from timetabler.plans.access import plan_view
from timetabler.plans.exporting import zipped
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.writer import write_table


@plan_view(Role.SCHEDULER)
def export(request: HttpRequest, plan: Plan) -> HttpResponseBase:
    folder = slugify(plan.name)[:80] or "plan"
    audit.record(request.user, Activity.EXPORT, "Exported the plan's data.", plan)
    return streamed(
        zipped(plan, folder), content_type="application/zip", name=folder, extension="zip"
    )


@plan_view(Role.SCHEDULER)
def template(request: HttpRequest, plan: Plan, table: str) -> FileResponse:
    schema = kind_of(plan).schema
    if table not in schema.tables:
        raise Http404
    data = write_table(schema.tables[table], schema.template_rows(table))
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=f"{table}.csv")
