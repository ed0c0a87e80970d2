"""Making a layout beside a preview of one timetable in it, and downloading that timetable."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from timetabler.accounts import audit
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Activity, Role
from timetabler.exports import downloading
from timetabler.exports.columns import usual_columns
from timetabler.exports.forms import LayoutForm
from timetabler.exports.models import Layout
from timetabler.exports.writing import Export
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted
from timetabler.timetables.displays import present_display

PREVIEW_ROWS = 5
# The parts of the page that are drawn again by themselves, by the id of their place.
PARTS = {"layout": "exports/editor.html", "preview": "exports/preview.html"}


@plan_view(Role.SCHEDULER)
def new(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    names = usual_columns(present_display(plan))
    columns = [{"name": name, "heading": "", "text": ""} for name in names]
    layout = Layout(institution=plan.institution, kind=plan.kind, columns=columns)
    return _edit(request, plan, timetable_id, layout)


@plan_view(Role.SCHEDULER)
def edit(request: HttpRequest, plan: Plan, timetable_id: int, layout_id: int) -> HttpResponse:
    layout = get_object_or_404(downloading.layouts_of(plan), pk=layout_id)
    return _edit(request, plan, timetable_id, layout)


def _edit(request: HttpRequest, plan: Plan, timetable_id: int, layout: Layout) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    saved_name = layout.name
    button = request.POST.get("press", "")
    form = LayoutForm(posted(request), plan, layout, saving=not button)
    form.press(button)
    if form.is_valid() and form.saving and form.store():
        audit.record(request.user, Activity.EDIT, f"Saved the export layout “{layout}”.")
        messages.success(request, f"“{layout}” is saved, for every plan of this kind.")
        return redirect("reports:index", plan.pk, timetable.pk)
    preview = None
    if form.errors.keys() <= {"name"}:
        export = Export(layout, timetable, with_private=True, site=downloading.site_of(request))
        preview = export.beginning(PREVIEW_ROWS)
    context = {
        "plan": plan,
        "tab": "reports",
        "timetable": timetable,
        "layout": layout,
        "saved_name": saved_name,
        "form": form,
        "preview": preview,
    }
    template = PARTS.get(request.headers.get("HX-Target", ""), "exports/layout.html")
    return render(request, template, context)


@plan_view(Role.SCHEDULER)
def delete(request: HttpRequest, plan: Plan, timetable_id: int, layout_id: int) -> HttpResponse:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    layout = get_object_or_404(downloading.layouts_of(plan), pk=layout_id)
    if request.method != "POST":
        context = {"plan": plan, "tab": "reports", "timetable": timetable, "layout": layout}
        return render(request, "exports/delete.html", context)
    layout.delete()
    audit.record(request.user, Activity.EDIT, f"Deleted the export layout “{layout}”.")
    messages.success(request, f"“{layout}” is deleted.")
    return redirect("reports:index", plan.pk, timetable.pk)


@plan_view(Role.VIEWER)
def download(
    request: HttpRequest, plan: Plan, timetable_id: int, layout_id: int
) -> HttpResponseBase:
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    layout = get_object_or_404(downloading.layouts_of(plan), pk=layout_id)
    return downloading.download(request, signed_in_user(request).member, layout, timetable)
