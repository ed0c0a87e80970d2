"""The jobs of an upload: reading it for the preview, and storing what was previewed."""

import logging
from uuid import UUID

from django.db import transaction
from django.urls import reverse

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.imports import copying, drafts, progress, sources, unattended, undoing, upload_cache
from timetabler.imports.changes import Fault, Preview
from timetabler.imports.models import WORKING, OvertakenError, StaleError, State, Upload
from timetabler.imports.progress import Report
from timetabler.imports.staging import Staged, stage
from timetabler.people.storing import store_contacts
from timetabler.plans.history.steps import recording
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.tables.reading.guesser import TIMETABLE
from timetabler.tables.reading.mapping import named_table
from timetabler.wording import count

logger = logging.getLogger(__name__)

READING_SHARE = 0.8  # of the progress bar; comparing has the rest
STALE = "The plan has changed since your preview, so nothing was stored. Check this new one."


def work(ticket: UUID) -> None:
    """Do the job that has this ticket, unless it has been taken or withdrawn."""
    waiting = Upload.objects.filter(ticket=ticket, state__in=WORKING, claimed=False)
    if not (upload := waiting.select_related("plan").first()):
        return
    with progress.reporting(ticket) as report:
        if not waiting.update(claimed=True):
            return
        try:
            if upload.undoes is not None:
                undoing.undo(upload, upload.undoes, report)
            elif upload.copy_choices:
                copying.copy(upload, report)
            elif upload.state == State.READING:
                _read(upload, report)
            else:
                _store(upload, report)
        except OvertakenError:
            pass
        except ProblemError as error:
            fail(upload, str(error))
        except Exception:
            if upload.unchanged().exists():  # or else its plan was deleted meanwhile
                logger.exception("An upload failed.")
                fail(upload, "Timetabler met a fault of its own, which is in the server's log.")
    if not Upload.objects.filter(pk=upload.pk).exists():
        # Whatever this job put there after the upload was cancelled.
        upload_cache.erase(upload, with_outcome=True)


def fail(upload: Upload, cause: str) -> None:
    if upload.unchanged().update(state=State.FAILED, note=cause):
        upload_cache.erase(upload)


def _read(upload: Upload, report: Report) -> None:
    plan = upload.plan
    plan.refresh_from_db()
    preview = Preview(plan.revision, _read_files(upload, report))
    staged = None
    if preview.used and not preview.unsettled:
        report(READING_SHARE, "Comparing with the plan")
        staged = _stage(upload, preview)
    for file in preview.files:
        file.reading.rows, file.reading.implied = (), {}
        if contacts := file.reading.contacts:
            contacts.names, contacts.addresses = {}, {}
    if not upload.unchanged().exists():
        raise OvertakenError
    upload_cache.put(upload, "staged", staged)
    upload_cache.put(upload, "preview", preview)
    if orders := unattended.orders_of(upload):
        _follow_orders(upload, preview, orders, report)
    else:
        upload.unchanged().update(state=State.READY)


def _follow_orders(
    upload: Upload, preview: Preview, orders: unattended.Orders, report: Report
) -> None:
    """Store a program's upload straight away, unless it is refused or only a dry run."""
    outcome = unattended.outcome_of(preview, orders, upload.note)
    upload_cache.put(upload, upload_cache.OUTCOME, outcome)
    if outcome.errors or orders.dry_run:
        if upload.unchanged().update(state=State.READY):
            upload_cache.erase(upload)
    elif upload.unchanged().update(state=State.STORING):
        upload.state = State.STORING
        _store(upload, report)


def _stage(upload: Upload, preview: Preview) -> Staged | None:
    """Return what is to be stored, or None with the reason in the preview."""
    timetables = [
        drafts.UploadedTimetable(file.reading, upload_cache.get(upload, number))
        for number, file in enumerate(preview.files)
        if file.reading.table == TIMETABLE
    ]
    try:
        staged = stage(upload.plan, preview, timetables)
        if not preview.unsettled:
            return staged
    except ProblemError as error:
        preview.refusal, preview.fault = str(error), Fault.of(error)
    preview.changes, preview.effects, preview.drafts = [], [], []
    return None


def _read_files(upload: Upload, report: Report) -> list[sources.ReadFile]:
    listed: list[sources.Source] = upload_cache.get(upload, "sources")
    per_byte = READING_SHARE / (sum(source.size for source in listed) or 1)
    files, done = [], 0
    enrolments = _likely_enrolments(upload.plan, listed)

    def tell(fraction: float) -> None:
        report(per_byte * (done + fraction * source.size), f"Reading {source.name}")

    for number, source in enumerate(listed):
        tell(0)
        file = sources.read(
            kind_of(upload.plan).schema,
            source,
            upload_cache.get(upload, number),
            institution_id=upload.plan.institution_id,
            progress=tell,
            enrolments=enrolments,
        )
        files.append(file)
        done += source.size
    return files


def _likely_enrolments(plan: Plan, listed: list[sources.Source]) -> str:
    storage = kind_of(plan).storage
    tables = storage.schema.tables
    coming = {each.table or named_table(each.name, tables) for each in listed if not each.left_out}
    return storage.schema.likely_enrolments(
        lambda name: name in coming or storage.query(plan, tables[name]).exists()
    )


def _store(upload: Upload, report: Report) -> None:
    preview: Preview = upload_cache.get(upload, "preview")
    try:
        if preview.table_changes:
            _store_tables(upload, preview, report)
        else:
            report(0, "Storing the timetable" if preview.drafts else "Storing")
            _store_without_tables(upload, preview)
    except StaleError:
        upload.unchanged().update(state=State.READING, note=STALE)
        upload.state = State.READING
        _read(upload, report)
    else:
        upload_cache.erase(upload)


def _store_without_tables(upload: Upload, preview: Preview) -> None:
    """Store timetables and contacts that leave the plan's data alone, and so make no history."""
    staged: Staged = upload_cache.get(upload, "staged")
    text = f"Imported {drafts.names_of(staged.drafts)}." if staged.drafts else "Imported."
    totals = " and ".join(count(change.total, change.table) for change in preview.changes)
    note = f"{text} The plan now has {totals}." if totals else text
    with transaction.atomic():
        plan = lock_plan(upload.plan_id)
        if plan.revision != preview.revision:
            raise StaleError
        address = reverse("plans:names", args=[plan.pk])
        if staged.drafts:
            address = drafts.store(plan, staged.drafts).get_absolute_url()
            audit.record(upload.user, Activity.IMPORT, text, plan)
        # In the same transaction, so that a repeated job cannot store twice.
        upload.finish(note, leads_to=address)
        _store_contacts(upload, preview, staged)
        for file in preview.used:
            sources.remember(plan.institution_id, file)


def _store_contacts(upload: Upload, preview: Preview, staged: Staged) -> None:
    if not preview.contact_changes:
        return
    store_contacts(upload.plan, names=staged.contacts.names, addresses=staged.contacts.addresses)
    what = " and ".join(change.table for change in preview.contact_changes)
    files = [
        file.source.name
        for file in preview.used
        if file.reading.contacts and file.reading.contacts.kept
    ]
    done = " ".join(filter(None, (change.in_words() for change in preview.contact_changes)))
    text = f"Kept the {what} in {', '.join(files)}. {done or 'None was new.'}"
    audit.record(upload.user, Activity.IMPORT, text, upload.plan)


def _store_tables(upload: Upload, preview: Preview, report: Report) -> None:
    plan = upload.plan
    staged: Staged = upload_cache.get(upload, "staged")
    names = ", ".join(file.source.name for file in preview.used)
    report(0, "Keeping a copy of the plan as it is")
    totals = ", ".join(count(change.total, change.table) for change in preview.changes)
    if staged.drafts:
        totals += f", and {drafts.names_of(staged.drafts)}"
    with recording(plan, upload.user) as step, plan.changing():
        # In the same transaction, so that a repeated job cannot store twice.
        upload.finish(f"Imported. The plan now has {totals}.", plan.revision)
        if plan.revision != preview.revision + 1:
            raise StaleError
        staged.store(plan, report)
        _store_contacts(upload, preview, staged)
        if staged.drafts:
            address = drafts.store(plan, staged.drafts).get_absolute_url()
            Upload.objects.filter(pk=upload.pk).update(leads_to=address)
        step.text = f"Imported {names}."
        done = [change.in_words() for change in preview.table_changes]
        step.detail = " ".join(filter(None, done)) or "No row was added, removed or changed."
        audit.record(upload.user, Activity.IMPORT, f"{names}: the plan now has {totals}.", plan)
        for file in preview.used:
            sources.remember(plan.institution_id, file)
