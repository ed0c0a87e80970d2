"""What the workers are doing, and what is waiting for them."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from timetabler.accounts.access import institution_view
from timetabler.accounts.models import Member, Role
from timetabler.runs import health, queue
from timetabler.runs.models import ACTIVE, Run, State


@institution_view(Role.VIEWER)
def queue_page(request: HttpRequest, member: Member) -> HttpResponse:
    """Other institutions' runs take their places, but are not named."""
    line = list(dict.fromkeys(queue.waiting().values_list("run", flat=True)))
    places = {run_id: place for place, run_id in enumerate(line, 1)}
    active = Run.objects.filter(state__in=ACTIVE).select_related("plan", "started_by")
    runs = sorted(
        active.defer("start", "curve"),
        key=lambda run: (run.state == State.QUEUED, places.get(run.pk, len(line) + 1), run.starts),
    )
    context = {
        "runs": [
            (run, places.get(run.pk), run.plan.institution_id == member.institution_id)
            for run in runs
        ],
        "no_worker": not health.check()["worker"],
    }
    return render(request, "runs/queue.html", context)
