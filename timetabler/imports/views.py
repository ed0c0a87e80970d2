"""Upload, preview, confirm. An upload is seen only by the person who made it."""

from collections.abc import Callable
from functools import wraps
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST
from django_htmx.http import HttpResponseClientRefresh
from redis import RedisError

from timetabler.accounts.access import View, signed_in_user
from timetabler.accounts.models import Role
from timetabler.imports import flow, upload_cache
from timetabler.imports.changes import Preview
from timetabler.imports.corrections import CorrectionForm
from timetabler.imports.forms import UploadForm
from timetabler.imports.models import WORKING, State, Upload
from timetabler.plans.access import plan_view
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted, say_done
from timetabler.tables.reading.mapping import fields
from timetabler.tables.schema import Schema
from timetabler.tables.table import Table

NO_BROKER = "The broker, which holds uploads, is not answering or is full. Try again in a moment."
UNCONFIRMED = "Nothing was imported. This would remove {}. Tick the box by Import if you mean that."


@plan_view(Role.SCHEDULER)
def choose(request: HttpRequest, plan: Plan) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            unpacked = form.cleaned_data["tables"]
            upload = flow.begin(plan, signed_in_user(request), unpacked.files, unpacked.note)
            return redirect(upload)
        except RedisError:
            form.add_error(None, NO_BROKER)
    pending = (
        flow.unexpired(plan, signed_in_user(request))
        .filter(state__in=[State.READY, *WORKING], file_count__gt=0)
        .first()
    )
    schema = kind_of(plan).schema
    tables = [(table, _optional_fields(schema, table)) for table in schema.tables.values()]
    context = {"form": form, "pending": pending, "tables": tables}
    return render(request, "imports/choose.html", {"plan": plan, "tab": "upload", **context})


def upload_view(view: Callable[[HttpRequest, Upload], HttpResponse]) -> View:
    """Turn the URL's ids into `upload`. One that has gone leads back to choosing files."""

    @wraps(view)
    def guarded(request: HttpRequest, plan: Plan, upload_id: UUID) -> HttpResponse:
        upload = flow.unexpired(plan, signed_in_user(request)).filter(pk=upload_id).first()
        try:
            if upload:
                return view(request, upload)
            cause = "That upload is over: it was imported, cancelled or left for an hour."
        except upload_cache.LostError as error:
            plan.uploads.filter(pk=upload_id).delete()
            cause = str(error)
        except RedisError:
            cause = NO_BROKER
        if request.headers.get("HX-Request"):
            return HttpResponseClientRefresh()
        messages.warning(request, cause)
        return redirect("plans:upload", plan.pk)

    return plan_view(Role.SCHEDULER)(never_cache(guarded))


@upload_view
@require_GET
def preview(request: HttpRequest, upload: Upload) -> HttpResponse:
    polling = bool(request.headers.get("HX-Request"))
    if upload.working:
        template = "imports/progress.html" if polling else "imports/working.html"
        return _page(request, upload, template, progress=flow.watch(upload))
    if polling:
        return HttpResponseClientRefresh()
    if upload.state == State.READY:
        shown = upload_cache.get(upload, "preview")
        forms = _forms(None, upload, shown)
        return _page(request, upload, "imports/preview.html", preview=shown, forms=forms)
    upload.delete()
    if upload.state == State.STORED:
        step = None
        if upload.revision:  # an earlier release stored none
            step = upload.plan.steps.filter(number=upload.revision).first()
        say_done(request, upload.note, step)
        return redirect(upload.leads_to or upload.plan)
    messages.error(request, f"{upload.note} Nothing was changed.")
    if upload.copy_choices:
        return redirect("plans:copy", upload.plan_id)
    return redirect("plans:upload" if upload.undoes is None else "plans:history", upload.plan_id)


@upload_view
@require_POST
def submit(request: HttpRequest, upload: Upload) -> HttpResponse:
    """Only what the user has seen is stored: any correction leads to another preview."""
    if upload.state != State.READY:
        return redirect(upload)
    if request.POST.get("ticket") != str(upload.ticket):
        messages.warning(request, "That preview was out of date. Check this one.")
        return redirect(upload)
    shown = upload_cache.get(upload, "preview")
    forms = _forms(request.POST, upload, shown)
    if not all(form.is_valid() for form in forms):
        return _page(request, upload, "imports/preview.html", preview=shown, forms=forms)
    confirming = "confirm" in request.POST and bool(shown.changes or shown.drafts)
    if not confirming or any(form.has_changed() for form in forms):
        note = "Your corrections are applied. Check the result, then import." if confirming else ""
        flow.read_again(upload, [form.corrected() for form in forms], note)
    # The box sends the numbers that it stood beside, so it agrees to no other removal.
    elif shown.large_removals and request.POST.get("remove") != shown.large_removals:
        messages.warning(request, UNCONFIRMED.format(shown.large_removals))
    else:
        flow.confirm(upload)
    return redirect(upload)


@upload_view
@require_POST
def cancel(request: HttpRequest, upload: Upload) -> HttpResponse:
    if upload.state not in (State.READING, State.READY):
        return redirect(upload)
    upload.delete()
    messages.info(request, "The upload is cancelled and its files are erased.")
    return redirect("plans:upload", upload.plan_id)


def _optional_fields(schema: Schema, table: Table) -> list[str]:
    names = [schema.own_name(field) for field in fields(table)]
    return [name for name in names if name not in table.required]


def _forms(data: object, upload: Upload, shown: Preview) -> list[CorrectionForm]:
    schema = kind_of(upload.plan).schema
    # Several files of one table are joined, so the first of them carries the choice for all.
    uses = dict(shown.uses)
    forms = []
    for at, file in enumerate(shown.files):
        form = CorrectionForm(data, at, file, schema, use=uses.pop(file.reading.table or "", None))
        if shown.offers and file is shown.with_placements[0]:
            form.add_offers(shown.offers.values())
        forms.append(form)
    return forms


def _page(request: HttpRequest, upload: Upload, template: str, **context: object) -> HttpResponse:
    tab = "settings" if upload.copy_choices else "upload"
    return render(request, template, {"plan": upload.plan, "tab": tab, "upload": upload, **context})
