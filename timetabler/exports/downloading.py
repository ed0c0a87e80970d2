"""Which layouts a member may use on a plan, and their download. Pages and the API share this."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase

from timetabler.accounts import audit
from timetabler.accounts.models import Activity, Member
from timetabler.downloads import whole_or_streamed
from timetabler.exports.columns import columns_of
from timetabler.exports.models import Layout
from timetabler.exports.writing import Export
from timetabler.plans.models import Plan
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.reports.sheets import CSV_TYPE


def layouts_of(plan: Plan) -> QuerySet[Layout]:
    """Select the institution's layouts for this kind of plan."""
    return Layout.objects.filter(institution=plan.institution_id, kind=plan.kind)


def usable_layouts(plan: Plan, member: Member) -> list[Layout]:
    return [each for each in layouts_of(plan) if member.can_schedule or not _is_private(each, plan)]


def site_of(request: HttpRequest) -> str:
    return request.build_absolute_uri("/").removesuffix("/")


def download(
    request: HttpRequest, member: Member, layout: Layout, timetable: Timetable
) -> HttpResponseBase:
    """A viewer is refused a layout with private columns, since blanks would pass for data."""
    plan = timetable.plan
    if _is_private(layout, plan):
        if not member.can_schedule:
            raise PermissionDenied("This layout has columns that only schedulers may see.")
        text = f"Downloaded {timetable} in the layout “{layout}”."
        audit.record(member.user, Activity.EXPORT, text, plan)
    export = Export(layout, timetable, with_private=member.can_schedule, site=site_of(request))
    name = f"{plan.name[:60]} {timetable.name[:40]} {layout.name[:40]}"
    return whole_or_streamed(export.chunks(), content_type=CSV_TYPE, name=name, extension="csv")


def _is_private(layout: Layout, plan: Plan) -> bool:
    offered = columns_of(display_of(plan))
    return any(offered[column["name"]].private for column in layout.columns)
