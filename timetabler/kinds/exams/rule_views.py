"""The pages that help to make an exam plan's rules."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from timetabler import wording
from timetabler.accounts.models import Role
from timetabler.kinds.exams import rotation
from timetabler.kinds.exams.coverage import ProblemSurvey, survey_of
from timetabler.kinds.exams.forms.choosing import PreviewForm
from timetabler.kinds.exams.forms.rotation import LastTermForm, SparingForm
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.plans.access import plan_view
from timetabler.plans.history.steps import recording
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited, posted
from timetabler.timetables.store import placements_of, problem_of


@plan_view(Role.SCHEDULER)
def exams_meant(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Show the exams that a rule's form chooses. A what-if's form names its snapshot."""
    if plan.kind != SCHEMA.kind:
        raise Http404
    survey = survey_of(plan)
    snapshot = request.GET.get("snapshot", "")
    if snapshot.isdecimal() and len(snapshot) < 18:
        stored = get_object_or_404(plan.snapshots.only("pk"), pk=snapshot)
        survey = ProblemSurvey(problem_of(plan, stored.pk))
    preview = PreviewForm(request.GET, plan).preview(survey)
    return render(request, "exams/chosen_exams.html", {"preview": preview})


@plan_view(Role.SCHEDULER)
def spare_last_days(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Show which departments had the last days of a timetable, and spare those that are ticked."""
    if plan.kind != SCHEMA.kind:
        raise Http404
    context: dict[str, object] = {"plan": plan, "tab": "rules"}
    sources = rotation.sources(plan)
    if not sources:
        return render(request, "exams/rotation.html", context)
    context["last_term"] = last_term = LastTermForm(posted(request) or request.GET, sources)
    if not last_term.is_valid():
        return render(request, "exams/rotation.html", context)

    timetable, days = last_term.timetable(), last_term.cleaned_data["days"]
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    shares = rotation.shares(problem, placements_of(timetable), days)
    form = SparingForm(posted(request), plan, shares=shares, days=days)
    if form.is_bound:
        with recording(plan, request.user, table="rules") as step:
            step.text = form.submit() or ""
        if step.text:
            edited(request, plan, step.text, step=step)
            return redirect("plans:rules", plan.pk)
    first_late = problem.periods[problem.slot_index[rotation.last_periods(problem, days)[0]]]
    context |= {"form": form, "late_from": wording.day(first_late.start)}
    return render(request, "exams/rotation.html", context)
