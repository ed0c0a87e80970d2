"""Where schedulers open a plan to departments, see who has answered, and send reminders."""

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from solver.core.words import counted
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.departments import consulting, letters
from timetabler.departments.description import described
from timetabler.departments.forms.office import OpeningForm
from timetabler.departments.models import consultation_of
from timetabler.departments.progress import survey
from timetabler.departments.views.frames import office_page
from timetabler.plans.access import plan_view
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import posted


@plan_view(Role.SCHEDULER)
def index(request: HttpRequest, plan: Plan) -> HttpResponse:
    answers, consultation = survey(plan), consultation_of(plan)
    initial = {"closes": consultation.closes, "note": consultation.note}
    form = OpeningForm(posted(request), initial=initial)
    if not form.is_valid():
        return office_page(request, plan, "index", {"survey": answers, "form": form}, tab="index")
    user, closes = signed_in_user(request), form.cleaned_data["closes"]
    said = f"Departments can answer until the end of {closes.day} {closes:%B %Y}."
    with transaction.atomic():
        consulting.open_until(plan, user, **form.cleaned_data)
        if request.POST.get("tell") and settings.MAIL_CONFIGURED:
            count = letters.write_to(plan, answers.departments, letters.OPENING, user)
            said += f" {counted(count, 'person')} will be told by e-mail."
    messages.success(request, said)
    return redirect("departments:index", plan.pk)


@plan_view(Role.SCHEDULER)
@require_POST
def close(request: HttpRequest, plan: Plan) -> HttpResponse:
    """End the time for answers or, with `hide`, take the plan off departments' pages."""
    described(plan)
    if request.POST.get("hide"):
        consulting.hide(plan, signed_in_user(request))
        messages.success(request, "Departments no longer see this plan. Their answers are kept.")
    elif consultation_of(plan).is_open:
        consulting.close_now(plan, signed_in_user(request))
        messages.success(request, "Departments can no longer change their answers.")
    return redirect("departments:index", plan.pk)


@plan_view(Role.SCHEDULER)
@require_POST
def remind(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Write to the one department that is named, or to all that have not answered."""
    name = request.POST.get("department")
    departments = [each for each in survey(plan).to_remind if name in (None, each.name)]
    if not settings.MAIL_CONFIGURED:
        messages.error(request, "No mail server is set up, so no reminder can be sent.")
    elif not consultation_of(plan).is_open:
        messages.error(request, "Departments cannot answer now. Set a new last day first.")
    elif not departments:
        messages.info(request, "There is nobody to remind.")
    else:
        count = letters.remind(plan, departments, signed_in_user(request))
        messages.success(request, f"{counted(count, 'person')} will get a reminder.")
    return redirect("departments:index", plan.pk)
