"""A table's template, to fill in and upload."""

import io

from django.http import FileResponse, Http404, HttpRequest

from timetabler.accounts.models import Role
from timetabler.plans.access import plan_view
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.writer import write_table


@plan_view(Role.SCHEDULER)
def template(request: HttpRequest, plan: Plan, table: str) -> FileResponse:
    schema = kind_of(plan).schema
    if table not in schema.tables:
        raise Http404
    data = write_table(schema.tables[table], schema.template_rows(table))
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=f"{table}.csv")
