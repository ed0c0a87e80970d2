"""An exam plan's stored data, as the solver's records."""

from collections import defaultdict

from solver.core import placements
from solver.core.errors import ProblemError
from solver.exams import records
from timetabler.kinds.exams.arrangements import arrangement
from timetabler.kinds.exams.merging import resolve_exams
from timetabler.plans.models import Enrolment, Pin, Plan


def load_problem(plan: Plan) -> records.ExamProblem:
    """Raises ProblemError, with the next step, if the plan is not ready for a run."""
    if not plan.exams.exists():
        raise ProblemError("This plan has no exams yet. Upload its enrolments first.")
    if not plan.exams.filter(no_exam=False, merged_into="").exists():
        raise ProblemError("Every course in this plan is marked as having no exam.")
    if not plan.periods.exists():
        raise ProblemError("This plan has no periods yet. Say when exams can be held first.")
    rooms = load_rooms(plan)
    problem = records.ExamProblem(
        exams=load_exams(plan),
        periods=load_periods(plan),
        rooms=rooms,
        rules=load_rules(plan),
        pins=load_pins(plan),
        weights=load_weights(plan),
        seat_limit=None if rooms else plan.seat_limit,
        most_rooms=load_most_rooms(plan),
        absences=load_absences(plan),
        arrangements=tuple(
            arrangement(a.student, a.extra_time, a.room) for a in plan.arrangements.all()
        ),
    )
    no_exam = set(plan.exams.filter(no_exam=True).values_list("code", flat=True))
    merged = dict(plan.exams.exclude(merged_into="").values_list("code", "merged_into"))
    return resolve_exams(problem, no_exam, merged)


def load_exams(plan: Plan) -> tuple[records.Exam, ...]:
    """Every code, merged or not. As in a folder of tables, the listed ones come first."""
    codes = dict(plan.students.values_list("pk", "code"))
    students = defaultdict(list)
    enrolments = Enrolment.objects.filter(exam__plan=plan).order_by("pk")
    for exam, student in enrolments.values_list("exam", "student").iterator(20_000):
        students[exam].append(codes[student])
    return tuple(
        records.Exam(
            exam.code,
            tuple(students[exam.pk]),
            exam.minutes,
            exam.title,
            exam.department,
            tuple(exam.features),
            tuple(exam.staff),
        )
        for exam in plan.exams.order_by("-listed", "position", "pk")
    )


def load_periods(plan: Plan) -> tuple[records.Period, ...]:
    return tuple(
        records.Period(period.code, period.start, period.minutes, period.penalty)
        for period in plan.periods.all()
    )


def load_rooms(plan: Plan) -> tuple[placements.Room, ...]:
    return tuple(
        placements.Room(
            room.code,
            room.seats,
            room.building,
            tuple(room.unavailable),
            room.penalty,
            tuple(room.features),
        )
        for room in plan.rooms.all()
    )


def load_rules(plan: Plan) -> tuple[records.Rule, ...]:
    return tuple(
        records.Rule(rule.kind, tuple(rule.exams), tuple(rule.values), rule.weight)
        for rule in plan.rules.all()
    )


def load_pins(plan: Plan) -> tuple[placements.Pin, ...]:
    pins = Pin.objects.filter(exam__plan=plan).select_related("exam", "period").order_by("pk")
    return tuple(placements.Pin(pin.exam.code, pin.period.code, tuple(pin.rooms)) for pin in pins)


def load_absences(plan: Plan) -> tuple[records.Absence, ...]:
    return tuple(
        records.Absence(absence.person, tuple(absence.periods), absence.role == "staff")
        for absence in plan.absences.all()
    )


def load_weights(plan: Plan) -> records.Weights:
    return records.Weights(**plan.settings.get("weights", {}))


def load_most_rooms(plan: Plan) -> int:
    return plan.settings.get("most_rooms", records.MOST_ROOMS)
