"""Looking through a plan's data."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.models import Role
from timetabler.plans import wording
from timetabler.plans.access import plan_view
from timetabler.plans.exam_lists import DATA_LISTS, STUDENTS
from timetabler.plans.forms.periods import PinForm
from timetabler.plans.models import Pin, Plan


@plan_view(Role.VIEWER)
def data_list(request: HttpRequest, plan: Plan, tab: str) -> HttpResponse:
    data = DATA_LISTS[tab]
    listing = data.page(data.rows(plan), request.GET)
    context = {"plan": plan, "tab": tab, "listing": listing, "empty": data.empty}
    return render(request, "plans/data.html", context)


@plan_view(Role.VIEWER)
def exam_detail(request: HttpRequest, plan: Plan, exam_id: int) -> HttpResponse:
    exam = get_object_or_404(plan.exams, pk=exam_id)
    pin = Pin.objects.filter(exam=exam).first()
    context = {
        "plan": plan,
        "tab": "exams",
        "exam": exam,
        "length": wording.length(exam.minutes),
        "pin": pin,
        "form": PinForm(plan, initial={"period": pin and pin.period}),
        "listing": STUDENTS.page(STUDENTS.rows(plan).filter(enrolments__exam=exam), request.GET),
    }
    return render(request, "plans/exam.html", context)
