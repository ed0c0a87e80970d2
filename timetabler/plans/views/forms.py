"""What the views of forms share."""

from django.contrib import messages
from django.http import HttpRequest, QueryDict

from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.plans.models import Plan, Step


def posted(request: HttpRequest) -> QueryDict | None:
    """A form's data. Unlike `request.POST or None`, an empty submission still counts as one."""
    return request.POST if request.method == "POST" else None


def edited(
    request: HttpRequest, plan: Plan, text: str, detail: str = "", step: Step | None = None
) -> None:
    """Tell the user, and the audit log."""
    audit.record(request.user, Activity.EDIT, f"{text} {detail}".strip(), plan)
    say_done(request, text, step)


def say_done(request: HttpRequest, text: str, step: Step | None) -> None:
    """Tell the user, and offer to undo the step. A message's extra tag is the undo's address."""
    messages.success(request, text, extra_tags=step.undo_url if step and step.pk else "")
