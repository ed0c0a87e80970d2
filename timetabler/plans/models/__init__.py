from timetabler.plans.models.exams import Enrolment, Exam, Period, Pin, Room, Rule, Student
from timetabler.plans.models.plan import Plan

__all__ = ["Enrolment", "Exam", "Period", "Pin", "Plan", "Room", "Rule", "Student"]
