"""A run's progress as it happens: by polling for its page, and as server-sent events for programs.

The page holds no stream open, since a browser has only six connections for all of a site's tabs.
"""

import asyncio
import re
import time
from collections.abc import AsyncIterator, Hashable
from datetime import tzinfo
from functools import lru_cache
from http import HTTPStatus

from asgiref.sync import sync_to_async
from django.db import close_old_connections
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import aget_object_or_404, get_object_or_404
from django.template.loader import render_to_string
from django.utils import timezone
from django_htmx.http import trigger_client_event

from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.keeping import Kept
from timetabler.plans.access import plan_view, refuse_trial
from timetabler.plans.models import Plan
from timetabler.plans.privacy import sees_private
from timetabler.runs.models import Run
from timetabler.runs.outcome import outcome_of
from timetabler.runs.progress import progress_of

POLL_SECONDS = 1.0
POLLS_PER_CONNECTION = 300  # then the client reconnects, and its access is checked afresh

_drawn = Kept[str](most=16)


@plan_view(Role.VIEWER)
def progress(request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
    """Answer a poll, and tell the page if there is a better timetable or the run is over."""
    run = get_object_or_404(plan.runs.only("plan", "state", "stop_requested"), number=number)
    # Whoever has pressed Stop is waiting, and must not get an answer from before a change of state.
    tick = (time.time() // POLL_SECONDS, run.state, run.stop_requested)
    found = _poll(run.pk, timezone.get_current_timezone(), tick=tick)
    if found is None:
        return trigger_client_event(HttpResponse(status=HTTPStatus.NO_CONTENT), "run-ended")
    html, revision = found
    response = HttpResponse(html, headers={"Cache-Control": "no-store"})
    if request.GET.get("revision") != str(revision):
        trigger_client_event(response, "run-improved")
    return response


@plan_view(Role.VIEWER)
def best(request: HttpRequest, plan: Plan, number: int) -> HttpResponse:
    """Give the outcome and the tiles so far, which are drawn once for everybody who watches."""
    runs = plan.runs.select_related("timetable").defer("start", "curve", "timetable__placements")
    run = get_object_or_404(runs, number=number)
    refuse_trial(signed_in_user(request).member, plan, run.timetable_id)
    with_private = sees_private(request)

    def draw() -> str:
        return render_to_string("runs/improved.html", outcome_of(run, with_private=with_private))

    updated = run.timetable.updated if run.timetable else run.created
    html = _drawn.get((run.pk, run.state, updated, plan.changed, with_private), draw)
    return HttpResponse(html, headers={"Cache-Control": "no-store"})


@plan_view(Role.VIEWER)
async def events(request: HttpRequest, plan: Plan, number: int) -> StreamingHttpResponse:
    """Stream `progress` with its HTML, `best` with the timetable's revision, and at last `end`."""
    run = await aget_object_or_404(plan.runs, number=number)
    return StreamingHttpResponse(
        _events(run.pk, timezone.get_current_timezone()),
        content_type="text/event-stream",
        headers={"Cache-Control": "no-store", "X-Accel-Buffering": "no"},
    )


async def _events(run_id: int, zone: tzinfo) -> AsyncIterator[str]:
    yield "retry: 1000\n\n"
    announced = 0
    for _ in range(POLLS_PER_CONNECTION):
        found = await sync_to_async(_poll_and_disconnect)(run_id, zone)
        if found is None:
            yield _event("end", "end")
            return
        html, revision = found
        yield _event("progress", html)
        if revision != announced:
            announced = revision
            yield _event("best", str(revision))
        await asyncio.sleep(POLL_SECONDS)


@lru_cache(maxsize=64)
def _poll(run_id: int, zone: tzinfo, tick: Hashable) -> tuple[str, int] | None:
    """Return the progress as HTML and the best timetable's revision, or None once the run is over.

    Everybody who watches a run shares one answer for each tick.
    """
    runs = Run.objects.select_related("timetable").defer("timetable__placements")
    run = runs.filter(pk=run_id).first()
    if not run or not run.active:
        return None
    with timezone.override(zone):
        html = render_to_string("runs/progress.html", progress_of(run))
    revision = run.timetable.revision if run.timetable else 0
    return html, revision


def _poll_and_disconnect(run_id: int, zone: tzinfo) -> tuple[str, int] | None:
    try:
        return _poll(run_id, zone, tick=time.time() // POLL_SECONDS)
    finally:
        close_old_connections()


def _event(name: str, data: str) -> str:
    lines = "".join(f"data: {line}\n" for line in re.split(r"[\r\n]+", data))
    return f"event: {name}\n{lines}\n"
