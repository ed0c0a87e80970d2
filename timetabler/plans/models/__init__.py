from timetabler.plans.models.exams import Absence, Enrolment, Exam, Period, Pin, Room, Rule, Student
from timetabler.plans.models.plan import Plan

__all__ = ["Absence", "Enrolment", "Exam", "Period", "Pin", "Plan", "Room", "Rule", "Student"]
