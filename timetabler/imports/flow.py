"""Begin an upload, move it on, and see that its job gets done.

As with runs, the database owns the state, so a message may be lost or repeated.
"""

from collections.abc import Sequence
from dataclasses import replace
from uuid import uuid4

from django.core.cache import caches
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from timetabler import broker
from timetabler.accounts.models import User
from timetabler.imports import jobs, progress, upload_cache
from timetabler.imports.celery import UPLOAD_TASK, app
from timetabler.imports.models import State, Upload, expiry
from timetabler.imports.sources import Source
from timetabler.imports.unattended import Orders
from timetabler.plans.history import versions
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan, Step
from timetabler.tables.contacts import KEEP_NEITHER, Keep

SMALL_BYTES = 200_000  # so little is read within the request
SMALL_ROWS = 20_000  # and so few are brought back by an undo
RESEND_SECONDS = 10
MOST_INTERRUPTIONS = 2


def begin(
    plan: Plan,
    user: User,
    files: Sequence[tuple[str, bytes]],
    note: str = "",
    *,
    keep: Keep = KEEP_NEITHER,
    orders: Orders | None = None,
) -> Upload:
    """Start reading these files. They replace any upload that the user has to this plan.

    `keep` ticks, for every file, the preview's boxes for people's names and addresses.
    With `orders`, there is no preview to confirm.
    """
    large = sum(len(data) for _, data in files) > SMALL_BYTES or kind_of(plan).storage.is_large(
        plan
    )
    upload = Upload(
        plan=plan, user=user, file_count=len(files), large=large, expires=expiry(), note=note
    )
    for number, (_, data) in enumerate(files):
        upload_cache.put(upload, number, data)
    sources = [Source(name, len(data), keep=keep) for name, data in files]
    if orders:
        sources = [replace(each, table=orders.table, adds=orders.adds) for each in sources]
        upload_cache.put(upload, "orders", orders)
    upload_cache.put(upload, "sources", sources)
    plan.uploads.filter(user=user).exclude(file_count=0).delete()
    Upload.objects.filter(expires__lt=timezone.now()).delete()
    upload.save()
    _dispatch(upload)
    return upload


def begin_undo(plan: Plan, user: User, step: Step) -> Upload:
    """Start putting the plan back as it was before the step. Asking twice starts it once."""
    same = undos(plan, user).filter(undoes=step.number, revision=plan.revision)
    if upload := same.filter(state=State.STORING).first():
        return upload
    rows = sum(versions.counts_before(step).values())
    upload = Upload.objects.create(
        plan=plan,
        user=user,
        file_count=0,
        large=rows > SMALL_ROWS or kind_of(plan).storage.is_large(plan),
        state=State.STORING,
        undoes=step.number,
        revision=plan.revision,
    )
    _dispatch(upload)
    return upload


def begin_copy(plan: Plan, user: User, choices: dict[str, object]) -> Upload:
    """Have a worker copy the plan. Asking twice starts it once."""
    with transaction.atomic():
        Plan.objects.select_for_update().get(pk=plan.pk)
        under_way = unexpired(plan, user).filter(state=State.STORING)
        upload = next((each for each in under_way if each.copy_choices == choices), None)
        if upload is None:
            upload = plan.uploads.create(
                user=user, file_count=0, large=True, state=State.STORING, copy_choices=choices
            )
    _dispatch(upload)
    return upload


def undos(plan: Plan, user: User) -> QuerySet[Upload]:
    return unexpired(plan, user).exclude(undoes=None)


def unexpired(plan: Plan, user: User) -> QuerySet[Upload]:
    return plan.uploads.filter(user=user, expires__gt=timezone.now())


def read_again(upload: Upload, sources: list[Source], note: str = "") -> None:
    """Read the files again, with the choices that the user has corrected."""
    if _new_job(upload, State.READING, note=note):
        upload_cache.put(upload, "sources", sources)
        _dispatch(upload)


def confirm(upload: Upload) -> None:
    """Store what was previewed."""
    if _new_job(upload, State.STORING):
        _dispatch(upload)


def watch(upload: Upload) -> progress.Progress | None:
    """Return a working upload's progress. If there is none, send its job again or give it up."""
    if latest := progress.latest(upload.ticket):
        return latest
    if not upload.claimed:
        _dispatch(upload)
        return None
    interruptions = upload.interruptions + 1
    if interruptions >= MOST_INTERRUPTIONS:
        cause = f"The worker stopped twice on {_task_of(upload)}, perhaps for want of memory."
        jobs.fail(upload, cause)
    elif _new_job(upload, upload.state, note=upload.note, interruptions=interruptions):
        _dispatch(upload)
    return None


def _task_of(upload: Upload) -> str:
    if upload.copy_choices:
        return "this copy"
    return "these files" if upload.undoes is None else "this undo"


def _new_job(upload: Upload, state: str, *, note: str = "", interruptions: int = 0) -> bool:
    """Give the upload a new ticket. Return False if another request has moved it on first."""
    ticket = uuid4()
    updated = upload.unchanged().update(
        state=state, ticket=ticket, claimed=False, note=note, interruptions=interruptions
    )
    if not updated:
        return False
    upload.state = state
    upload.ticket = ticket
    return True


def _dispatch(upload: Upload) -> None:
    """Do a small job at once. Send a large one to the import worker, unless it was just sent."""
    if not upload.large or not broker.is_configured():
        jobs.work(upload.ticket)
    elif caches["uploads"].add(f"{upload.ticket}:sent", True, timeout=RESEND_SECONDS):
        send(str(upload.ticket))


def send(ticket: str) -> None:
    broker.send_task(app, UPLOAD_TASK, arguments=[ticket])
