"""Holding an exam in a period."""

from solver.core.errors import ProblemError
from solver.exams.times import Calendar
from timetabler import wording
from timetabler.kinds.exams.merges import merged_codes, sat_together
from timetabler.kinds.exams.models import Enrolment, Exam, Period, Pin
from timetabler.kinds.exams.storage import STORAGE
from timetabler.tables.settings import settings_of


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
    together = sat_together(exam)
    main = together.get(merged_into="")
    if main.minutes > period.minutes:
        raise ProblemError(
            f"{exam} lasts {wording.length(main.minutes)}, "
            f"and that period only {wording.length(period.minutes)}."
        )
    pins = Pin.objects.filter(exam__plan=exam.plan).select_related("exam", "period").order_by("pk")
    others = pins.exclude(exam=exam).filter(exam__no_exam=False)
    if pin := others.filter(exam__in=together).exclude(period=period).first():
        pinned = wording.when(pin.period.start)
        raise ProblemError(f"{exam} is one exam with {pin.exam}, which is pinned to {pinned}.")
    if main.sittings == 2:
        _check_second_sitting(main, period)
    elif not settings_of(STORAGE.load(exam.plan)["settings"])["clash"]:
        _check_clashes(exam, main, period, list(others.exclude(exam__in=together)))


def _check_second_sitting(exam: Exam, period: Period) -> None:
    that_day = list(exam.plan.periods.filter(date=period.date).order_by("time", "minutes"))
    calendar = Calendar([(each.start, each.minutes) for each in that_day])
    for at, later in enumerate(that_day):
        if calendar.follows(that_day.index(period), at) and later.minutes >= exam.minutes:
            return
    raise ProblemError(
        f"{exam} has two sittings, and no period straight after that one can take the second."
    )


def _check_clashes(exam: Exam, main: Exam, period: Period, pins: list[Pin]) -> None:
    """Refuse a time at which some of the exam's students are sure to be at a pinned exam."""
    plan, merged = exam.plan, merged_codes(exam.plan)
    pinned = {merged.get(pin.exam.code, pin.exam.code): pin.period for pin in pins}
    at_once = set()
    for other in plan.exams.filter(code__in=pinned, sittings=1):
        start_gap = (pinned[other.code].start - period.start).total_seconds() / 60
        if -min(other.minutes, pinned[other.code].minutes) < start_gap < main.minutes:
            at_once.add(other.code)
    students = Enrolment.objects.filter(exam__in=sat_together(exam)).values("student")
    shared = plan.exams.filter(no_exam=False, enrolments__student__in=students).distinct()
    for other in shared:
        if (code := merged.get(other.code, other.code)) in at_once:
            where = "there" if pinned[code] == period else "to an overlapping time"
            raise ProblemError(f"{exam} shares students with {other}, which is pinned {where}.")
