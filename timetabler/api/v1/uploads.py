"""Uploading tables. A large upload goes to the import worker, which also stores it."""

from http import HTTPStatus
from typing import Literal
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import File, Form, Router, Status, UploadedFile
from pydantic import BaseModel, Field

from solver.core.errors import ProblemError
from timetabler.api.v1.access import SCHEDULER, Request, plan_for
from timetabler.api.v1.answers import Work, url_of
from timetabler.api.v1.errors import ApiError, Detail, invalid
from timetabler.imports import flow, models, upload_cache
from timetabler.imports.changes import Fault
from timetabler.imports.models import WORKING, State
from timetabler.imports.unattended import Orders, Outcome
from timetabler.imports.unpacking import unpack
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.contacts import CONTACTS, Keep

router = Router(tags=["Uploads"])

UPLOADS = "/plans/{int:plan_id}/uploads"
REFUSED = "Nothing was imported."


class Options(BaseModel):
    mode: Literal["add", "replace"] = Field(
        description="Whether each uploaded table keeps the rows that its files lack."
    )
    dry_run: bool = Field(default=False, description="Answer as usual, but store nothing.")
    table: str | None = Field(
        default=None, description="The table that every file holds. Without it, each is recognised."
    )
    allow_removals: bool = Field(
        default=False, description="Go ahead even if a large part of a table would be removed."
    )
    keep_names: bool = Field(default=False, description="Keep people's names from the files.")
    keep_addresses: bool = Field(default=False, description="Keep their e-mail addresses.")


class TableChange(BaseModel):
    table: str
    added: int
    removed: int
    changed: int
    rows: int = Field(description="How many it has afterwards.")


class Upload(Work):
    percent: int
    stored: bool = Field(description="It stays false after a dry run.")
    changes: list[TableChange]
    drafts: list[str] = Field(description="A sentence on each timetable among the files.")
    warnings: list[Detail]


ANSWERS = {200: Upload, 202: Upload}


@router.post(UPLOADS, auth=SCHEDULER, response=ANSWERS, url_name="uploads")
def upload_tables(
    request: Request, plan_id: int, options: Form[Options], files: File[list[UploadedFile]]
) -> Status[Upload]:
    """Import files into a plan: all of them, or none."""
    plan = plan_for(request, plan_id)
    _check(request, plan, options)
    try:
        unpacked = unpack(files)
    except ProblemError as error:
        raise invalid("files", str(error)) from None
    orders = Orders(
        adds=options.mode == "add",
        table=options.table,
        dry_run=options.dry_run,
        allow_removals=options.allow_removals,
    )
    keep = Keep(names=options.keep_names, addresses=options.keep_addresses)
    upload = flow.begin(
        plan, request.auth.user, unpacked.files, unpacked.note, keep=keep, orders=orders
    )
    return _answer(request, plan, upload.pk)


@router.get(UPLOADS + "/{uuid:upload_id}", auth=SCHEDULER, response=ANSWERS, url_name="upload")
def get_upload(request: Request, plan_id: int, upload_id: UUID) -> Status[Upload]:
    """Follow this token's latest upload to the plan, for up to an hour."""
    return _answer(request, plan_for(request, plan_id), upload_id)


def _check(request: Request, plan: Plan, options: Options) -> None:
    for name in request.POST:
        if name not in Options.model_fields:
            raise invalid(name, "There is no such option.")
    for name in request.FILES:
        if name != "files":
            raise invalid(name, "Send every file as “files”.")
    tables = [*kind_of(plan).schema.tables, CONTACTS.name]
    if options.table is not None and options.table not in tables:
        raise invalid("table", f"This plan's tables are: {', '.join(tables)}.")
    # A new upload would take its place, and so lose it.
    if earlier := flow.unexpired(plan, request.auth.user).filter(state__in=WORKING).first():
        flow.watch(earlier)
        address = url_of(request, "upload", plan.pk, earlier.pk)
        raise ProblemError(f"This token's last upload is not done yet. Follow it at {address}")


def _answer(request: Request, plan: Plan, upload_id: UUID) -> Status[Upload]:
    upload = get_object_or_404(flow.unexpired(plan, request.auth.user), pk=upload_id)
    if upload.working:
        progress = flow.watch(upload)
        percent = progress.percent if progress else 0
        return Status(HTTPStatus.ACCEPTED, _describe(request, upload, Outcome(), percent))
    if upload.state == State.FAILED:
        raise ApiError(HTTPStatus.UNPROCESSABLE_ENTITY, REFUSED, [Detail(message=upload.note)])
    outcome = _outcome(upload)
    if outcome.errors:
        raise ApiError(HTTPStatus.UNPROCESSABLE_ENTITY, REFUSED, map(_detail, outcome.errors))
    return Status(HTTPStatus.OK, _describe(request, upload, outcome, percent=100))


def _outcome(upload: models.Upload) -> Outcome:
    try:
        return upload_cache.get(upload, upload_cache.OUTCOME)
    except upload_cache.LostError:
        if upload.state != State.STORED:
            raise
        return Outcome(warnings=[Fault(f"{upload.note} Its details were lost in a restart.")])


def _describe(request: Request, upload: models.Upload, outcome: Outcome, percent: int) -> Upload:
    changes = [
        TableChange(
            table=change.table,
            added=change.added.count,
            removed=change.removed.count,
            changed=change.changed.count,
            rows=change.total,
        )
        for change in outcome.changes
    ]
    return Upload(
        done=not upload.working,
        url=url_of(request, "upload", upload.plan_id, upload.pk),
        percent=percent,
        stored=upload.state == State.STORED,
        changes=changes,
        drafts=outcome.drafts,
        warnings=[_detail(fault) for fault in outcome.warnings],
    )


def _detail(fault: Fault) -> Detail:
    return Detail(message=fault.cause, file=fault.file, line=fault.line)
