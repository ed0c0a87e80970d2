"""What the workers are doing, and what is waiting for them."""

from datetime import datetime

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from timetabler.accounts.access import institution_view
from timetabler.accounts.models import Member, Role
from timetabler.runs import health, queue
from timetabler.runs.models import ACTIVE, Run, State


@institution_view(Role.VIEWER)
def queue_page(request: HttpRequest, member: Member) -> HttpResponse:
    """List every active run. Other institutions' runs take their places, but are not named."""
    places = _places_in_line()
    last_place = len(places) + 1

    def running_first(run: Run) -> tuple[bool, int, datetime]:
        return run.state == State.QUEUED, places.get(run.pk, last_place), run.starts

    active = Run.objects.filter(state__in=ACTIVE).select_related("plan", "started_by")
    rows = []
    for run in sorted(active.defer("start", "curve"), key=running_first):
        is_ours = run.plan.institution_id == member.institution_id
        rows.append((run, places.get(run.pk), is_ours))
    context = {"runs": rows, "no_worker": not health.check()["worker"]}
    return render(request, "runs/queue.html", context)


def _places_in_line() -> dict[int, int]:
    """Number the waiting runs from 1, by their ids. A run stands where its first search does."""
    places: dict[int, int] = {}
    for run_id in queue.waiting().values_list("run", flat=True):
        places.setdefault(run_id, len(places) + 1)
    return places
