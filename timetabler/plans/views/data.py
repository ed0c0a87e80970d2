"""One exam and its students."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from timetabler.accounts.models import Role
from timetabler.plans import wording
from timetabler.plans.access import plan_view
from timetabler.plans.exam_lists import STUDENTS
from timetabler.plans.forms.periods import PinForm
from timetabler.plans.merges import sat_together
from timetabler.plans.models import Enrolment, Pin, Plan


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
        "others": [each for each in together if each != exam],
        "rules": [
            {"pk": rule.pk, "words": wording.rule(rule.kind, rule.exams)}
            for rule in plan.rules.all()
            if exam.code in rule.exams
        ],
        "pin": pin,
        "form": PinForm(plan, initial={"period": pin and pin.period}),
        "listing": STUDENTS.page(students, request.GET),
    }
    return render(request, "plans/exam.html", context)
