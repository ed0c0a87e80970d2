"""Exporting a plan, with its names and addresses, as a folder that can be uploaded again."""

from django.http import HttpRequest, HttpResponseBase
from django.utils.text import slugify

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Role
from timetabler.downloads import streamed
from timetabler.plans.access import plan_view
from timetabler.plans.exporting import zipped
from timetabler.plans.models import Plan
from timetabler.tables.contacts import CONTACTS


@plan_view(Role.SCHEDULER)
def export(request: HttpRequest, plan: Plan) -> HttpResponseBase:
    folder = slugify(plan.name)[:80] or "plan"
    held = plan.contacts.order_by("code").values_list("code", "name", "surname", "address")
    contacts = [dict(zip(CONTACTS.defaults, row, strict=True)) for row in held]
    with_contacts = ", with names and addresses" if contacts else ""
    audit.record(request.user, Activity.EXPORT, f"Exported the plan's data{with_contacts}.", plan)
    chunks = zipped(plan, folder, also=[(CONTACTS, contacts)])
    return streamed(chunks, content_type="application/zip", name=folder, extension="zip")
