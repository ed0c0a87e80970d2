"""An exam plan's stored data, as the solver's records."""

from collections import defaultdict

from solver.errors import ProblemError
from solver.exams import records
from timetabler.plans.models import Enrolment, Pin, Plan


def load_problem(plan: Plan) -> records.ExamProblem:
    """Raises ProblemError, with the next step, if the plan is not ready for a run."""
    if not plan.exams.exists():
        raise ProblemError("This plan has no exams yet. Upload its enrolments first.")
    if not plan.periods.exists():
        raise ProblemError("This plan has no periods yet. Say when exams can be held first.")
    rooms = load_rooms(plan)
    return records.ExamProblem(
        exams=load_exams(plan),
        periods=load_periods(plan),
        rooms=rooms,
        rules=load_rules(plan),
        pins=load_pins(plan),
        weights=load_weights(plan),
        seat_limit=None if rooms else plan.seat_limit,
        most_rooms=load_most_rooms(plan),
    )


def load_exams(plan: Plan) -> tuple[records.Exam, ...]:
    codes = dict(plan.students.values_list("pk", "code"))
    students = defaultdict(list)
    enrolments = Enrolment.objects.filter(exam__plan=plan).order_by("pk")
    for exam, student in enrolments.values_list("exam", "student").iterator(20_000):
        students[exam].append(codes[student])
    return tuple(
        records.Exam(exam.code, tuple(students[exam.pk]), exam.minutes, exam.title, exam.department)
        for exam in plan.exams.all()
    )


def load_periods(plan: Plan) -> tuple[records.Period, ...]:
    return tuple(
        records.Period(period.code, period.start, period.minutes, period.penalty)
        for period in plan.periods.all()
    )


def load_rooms(plan: Plan) -> tuple[records.Room, ...]:
    return tuple(
        records.Room(room.code, room.seats, room.building, tuple(room.unavailable), room.penalty)
        for room in plan.rooms.all()
    )


def load_rules(plan: Plan) -> tuple[records.Rule, ...]:
    return tuple(
        records.Rule(rule.kind, tuple(rule.exams), tuple(rule.values), rule.weight)
        for rule in plan.rules.all()
    )


def load_pins(plan: Plan) -> tuple[records.Pin, ...]:
    pins = Pin.objects.filter(exam__plan=plan).select_related("exam", "period").order_by("pk")
    return tuple(records.Pin(pin.exam.code, pin.period.code, tuple(pin.rooms)) for pin in pins)


def load_weights(plan: Plan) -> records.Weights:
    return records.Weights(**plan.settings.get("weights", {}))


def load_most_rooms(plan: Plan) -> int:
    return plan.settings.get("most_rooms", records.MOST_ROOMS)
