"""The job of copying a plan. It is an upload without files, whose rows go to a new plan."""

from django.core.exceptions import ValidationError
from django.db import transaction

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.imports.models import Upload
from timetabler.imports.progress import Report
from timetabler.plans.forms.copying import copy_form


def copy(upload: Upload, report: Report) -> None:
    """Make the whole of the new plan, or none of it."""
    plan = upload.plan
    form = copy_form(upload.copy_choices, plan)
    if not form.is_valid():
        raise ProblemError("The plan changed before the copy could begin. Choose again.")
    text = f"Copied from “{plan.name}”."
    with transaction.atomic():
        try:
            new = form.save(report)
        except ValidationError as error:
            raise ProblemError(" ".join(error.messages)) from None
        # In the same transaction, so that a repeated job cannot copy twice.
        upload.finish(text, leads_to=new.get_absolute_url())
        audit.record(upload.user, Activity.EDIT, text, new)
