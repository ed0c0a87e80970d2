"""Holding an exam in a period."""

from solver.errors import ProblemError
from timetabler.plans import wording
from timetabler.plans.models import Exam, Period, Pin


def pin_exam(exam: Exam, period: Period | None) -> None:
    """No period means no pin. A pin that no timetable could obey is refused."""
    with exam.plan.changing():
        if period is None:
            Pin.objects.filter(exam=exam).delete()
            return
        if exam.minutes > period.minutes:
            raise ProblemError(
                f"{exam} lasts {wording.length(exam.minutes)}, "
                f"and that period only {wording.length(period.minutes)}."
            )
        clashing = Exam.objects.filter(
            pin__period=period, enrolments__student__enrolments__exam=exam
        ).exclude(pk=exam.pk)
        if other := clashing.first():
            raise ProblemError(f"{exam} shares students with {other}, which is pinned there.")
        Pin.objects.update_or_create(exam=exam, defaults={"period": period})
