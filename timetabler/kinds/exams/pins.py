"""Holding an exam in a period."""

from solver.core.errors import ProblemError
from timetabler import wording
from timetabler.kinds.exams.merges import merged_codes, sat_together
from timetabler.kinds.exams.models import Enrolment, Exam, Period, Pin


def pin_exam(exam: Exam, period: Period | None) -> None:
    """No period means no pin."""
    with exam.plan.changing():
        if period is None:
            Pin.objects.filter(exam=exam).delete()
            return
        check_pin(exam, period)
        Pin.objects.update_or_create(exam=exam, defaults={"period": period})


def check_pin(exam: Exam, period: Period) -> None:
    """Refuse a pin that no timetable could obey."""
    plan, together = exam.plan, sat_together(exam)
    minutes = together.get(merged_into="").minutes
    if minutes > period.minutes:
        raise ProblemError(
            f"{exam} lasts {wording.length(minutes)}, "
            f"and that period only {wording.length(period.minutes)}."
        )
    pins = Pin.objects.filter(exam__plan=plan).select_related("exam", "period").order_by("pk")
    others = pins.exclude(exam=exam).filter(exam__no_exam=False)
    if pin := others.filter(exam__in=together).exclude(period=period).first():
        raise ProblemError(f"{exam} is one exam with {pin.exam}, which is pinned to {pin.period}.")
    merged = merged_codes(plan)
    there = others.filter(period=period).exclude(exam__in=together)
    pinned = {merged.get(pin.exam.code, pin.exam.code) for pin in there}
    students = Enrolment.objects.filter(exam__in=together).values("student")
    shared = plan.exams.filter(no_exam=False, enrolments__student__in=students).distinct()
    for other in shared:
        if merged.get(other.code, other.code) in pinned:
            raise ProblemError(f"{exam} shares students with {other}, which is pinned there.")
