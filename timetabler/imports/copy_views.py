"""Copying a plan forward to a new term."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from redis import RedisError

from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.imports import flow
from timetabler.plans.access import plan_view
from timetabler.plans.forms.copying import copy_form
from timetabler.plans.kinds import CopyingForm, kind_of
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited, posted

NO_BROKER = "The broker is not answering, so the copy must wait. Try again in a moment."


@plan_view(Role.SCHEDULER)
def copy(request: HttpRequest, plan: Plan) -> HttpResponse:
    form = copy_form(posted(request), plan)
    if form.is_valid():
        try:
            return _copy(request, plan, form)
        except ValidationError as error:
            form.add_error(None, error)
        except RedisError:
            form.add_error(None, NO_BROKER)
    return render(request, "plans/copy.html", {"plan": plan, "tab": "settings", "form": form})


def _copy(request: HttpRequest, plan: Plan, form: CopyingForm) -> HttpResponse:
    """Copy a small plan at once, and hand a large one to a worker."""
    if kind_of(plan).storage.is_large(plan):
        return redirect(flow.begin_copy(plan, signed_in_user(request), form.choices_made()))
    new = form.save()
    edited(request, new, f"Copied from “{plan.name}”.")
    return redirect(new)
