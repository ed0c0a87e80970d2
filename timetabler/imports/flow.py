"""Begin an upload, move it on, and see that its job gets done.

As with runs, the database owns the state, so a message may be lost or repeated.
"""

import logging
import os
from collections.abc import Sequence
from typing import Any
from uuid import uuid4

from django.core.cache import caches
from django.db.models import QuerySet
from django.utils import timezone

from timetabler.imports import jobs, progress, upload_cache
from timetabler.imports.celery import app, work_on_upload
from timetabler.imports.kinds import importer_of
from timetabler.imports.models import State, Upload, expiry
from timetabler.imports.sources import Source
from timetabler.plans.models import Plan

logger = logging.getLogger(__name__)

SMALL_BYTES = 200_000  # so little is read within the request
RESEND_SECONDS = 10
MOST_INTERRUPTIONS = 2


def begin(plan: Plan, user: Any, files: Sequence[tuple[str, bytes]]) -> Upload:
    """A user has one upload to a plan at a time, so this one replaces any other."""
    large = sum(len(data) for _, data in files) > SMALL_BYTES or importer_of(plan).is_large(plan)
    upload = Upload(plan=plan, user=user, file_count=len(files), large=large, expires=expiry())
    for number, (_, data) in enumerate(files):
        upload_cache.put(upload, number, data)
    upload_cache.put(upload, "sources", [Source(name, len(data)) for name, data in files])
    (plan.uploads.filter(user=user) | Upload.objects.filter(expires__lt=timezone.now())).delete()
    upload.save()
    _dispatch(upload)
    return upload


def unexpired(plan: Plan, user: Any) -> QuerySet[Upload]:
    return plan.uploads.filter(user=user, expires__gt=timezone.now())


def read_again(upload: Upload, sources: list[Source], note: str = "") -> None:
    if _new_job(upload, State.READING, note=note, interruptions=0):
        upload_cache.put(upload, "sources", sources)
        _dispatch(upload)


def confirm(upload: Upload) -> None:
    if _new_job(upload, State.STORING, note="", interruptions=0):
        _dispatch(upload)


def watch(upload: Upload) -> progress.Progress | None:
    """A working upload's progress. If there is none, its job is sent again or given up."""
    if latest := progress.latest(upload.ticket):
        return latest
    if not upload.claimed:
        _dispatch(upload)
    elif upload.interruptions + 1 >= MOST_INTERRUPTIONS:
        jobs.fail(upload, "The worker stopped twice on these files, perhaps for want of memory.")
    elif _new_job(upload, upload.state, interruptions=upload.interruptions + 1):
        _dispatch(upload)
    return None


def _new_job(upload: Upload, state: str, **changes: Any) -> bool:
    ticket = uuid4()
    if not upload.unchanged().update(state=state, ticket=ticket, claimed=False, **changes):
        return False
    upload.state, upload.ticket = state, ticket
    return True


def _dispatch(upload: Upload) -> None:
    if not upload.large or not os.environ.get("REDIS_URL"):
        jobs.work(upload.ticket)
    elif caches["uploads"].add(f"{upload.ticket}:sent", True, RESEND_SECONDS):
        send(str(upload.ticket))


def send(ticket: str) -> None:
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            work_on_upload.apply_async([ticket], connection=connection)
    except Exception as error:
        logger.warning("An upload waits for the broker, which cannot be reached: %s", error)
