from timetabler.plans.models.exams import (
    Absence,
    Arrangement,
    Enrolment,
    Exam,
    Period,
    Pin,
    Room,
    Rule,
    Student,
)
from timetabler.plans.models.plan import Plan
from timetabler.plans.models.records import Record

__all__ = [
    "Absence",
    "Arrangement",
    "Enrolment",
    "Exam",
    "Period",
    "Pin",
    "Plan",
    "Record",
    "Room",
    "Rule",
    "Student",
]
