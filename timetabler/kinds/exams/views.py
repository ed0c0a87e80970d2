"""The data pages that only an exam plan has: one exam, its pin, and making periods."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from timetabler import wording
from timetabler.accounts.models import Role
from timetabler.departments.access import Department, department_view
from timetabler.kinds.exams.forms.fields import periods_of
from timetabler.kinds.exams.forms.periods import PeriodsForm, PinForm
from timetabler.kinds.exams.forms.when import preview, ticks_in
from timetabler.kinds.exams.links import rules_on
from timetabler.kinds.exams.lists import PERIODS, STUDENTS
from timetabler.kinds.exams.merges import sat_together
from timetabler.kinds.exams.models import Enrolment, Pin
from timetabler.kinds.exams.periods import lay_out, replace_periods
from timetabler.kinds.exams.pins import pin_exam
from timetabler.kinds.exams.schema import SCHEMA
from timetabler.kinds.exams.tables import SEATING
from timetabler.plans.access import plan_view
from timetabler.plans.history.steps import recording
from timetabler.plans.models import Plan
from timetabler.plans.views.forms import edited, posted
from timetabler.timetables.store import problem_of


@plan_view(Role.VIEWER)
def exam_detail(request: HttpRequest, plan: Plan, exam_id: int) -> HttpResponse:
    exam = get_object_or_404(plan.exams, pk=exam_id)
    pin = Pin.objects.filter(exam=exam).first()
    together = list(sat_together(exam))
    taken = Enrolment.objects.filter(exam__in=[exam] if exam.merged_into else together)
    students = STUDENTS.rows(plan).filter(pk__in=taken.values("student"))
    context = {
        "plan": plan,
        "tab": "exams",
        "exam": exam,
        "size": students.count(),
        "length": wording.length(exam.minutes),
        "seating": SEATING.labels[exam.seating],
        "others": [each for each in together if each != exam],
        "rules": rules_on(exam),
        "pin": pin,
        "form": PinForm(plan, initial={"period": pin.period if pin else None}),
        "listing": STUDENTS.page(students, request.GET),
    }
    return render(request, "exams/exam.html", context)


@plan_view(Role.SCHEDULER)
@require_POST
def pin(request: HttpRequest, plan: Plan, exam_id: int) -> HttpResponse:
    exam = get_object_or_404(plan.exams, pk=exam_id)
    form = PinForm(plan, request.POST)
    try:
        if not form.is_valid():
            raise ProblemError("That period is no longer in the plan.")
        period = form.cleaned_data["period"]
        state = f"pinned to {wording.when(period.start)}" if period else "not pinned"
        with recording(plan, request.user, table="pins") as step:
            pin_exam(exam, period)
            step.text = f"{exam} is {state}."
    except ProblemError as error:
        messages.error(request, f"{error} Choose another period.")
    else:
        edited(request, plan, step.text, step=step)
    return redirect(exam)


@plan_view(Role.SCHEDULER)
def make_periods(request: HttpRequest, plan: Plan) -> HttpResponse:
    if plan.kind != SCHEMA.kind:
        raise Http404
    form = PeriodsForm(posted(request), plan)
    if form.is_valid():
        given = form.cleaned_data
        try:
            periods = lay_out(
                first=given["first_day"],
                last=given["last_day"],
                weekdays=given["weekdays"],
                sittings=given["sittings"],
            )
            made = wording.count(len(periods), "periods")
            with recording(plan, request.user, table="periods") as step:
                replace_periods(plan, periods)
                step.text = f"Made {made} from dates."
        except ProblemError as error:
            form.add_error(None, str(error))
        else:
            edited(request, plan, f"The plan now has {made}.", step=step)
            if note := PERIODS.note(plan):
                messages.info(request, note)
            return redirect(plan)
    return render(request, "exams/periods.html", {"plan": plan, "tab": "periods", "form": form})


@plan_view(Role.SCHEDULER)
def periods_meant(request: HttpRequest, plan: Plan) -> HttpResponse:
    """Show the periods that a form's ticks and words mean. A what-if's form names its snapshot."""
    if plan.kind != SCHEMA.kind:
        raise Http404
    snapshot = request.GET.get("snapshot", "")
    if snapshot.isdecimal() and len(snapshot) < 18:
        periods = problem_of(plan, get_object_or_404(plan.snapshots, pk=snapshot).pk).periods
    else:
        periods = periods_of(plan)
    context = {"preview": preview(ticks_in(request.GET), periods)}
    return render(request, "exams/when_preview.html", context)


@department_view
def periods_asked(request: HttpRequest, department: Department) -> HttpResponse:
    """Show a department the periods that its request's ticks and words mean."""
    if department.plan.kind != SCHEMA.kind:
        raise Http404
    context = {"preview": preview(ticks_in(request.GET), periods_of(department.plan))}
    return render(request, "exams/when_preview.html", context)
