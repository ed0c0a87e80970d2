"""What the search box and the choosers offer as somebody types."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.models import Role
from timetabler.browsing import finding
from timetabler.browsing.reading import Reading
from timetabler.editing.drafts import Draft
from timetabler.editing.editors import editor_of
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private


@plan_view(Role.VIEWER)
def search(request: HttpRequest, plan: Plan, timetable_id: int) -> HttpResponse:
    """List what `q` finds. With `only`, which names a view, list just that view's subjects."""
    timetable = get_object_or_404(plan.timetables, pk=timetable_id)
    reading = Reading(editor_of(Draft(timetable)), broken=(), with_private=sees_private(request))
    text = request.GET.get("q", "").strip()
    only = {each.view: each for each in reading.browsing.subjects}.get(request.GET.get("only", ""))
    found = finding.choices(reading, only, text) if only else finding.find(reading, text)
    context = {"found": found, "text": text, "box": only.view if only else "all"}
    return render(request, "browsing/found.html", context)
