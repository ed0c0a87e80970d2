"""The sample university's enrolments, in a plan with only ordinary periods, rooms and rules."""

import math
from datetime import date, datetime, time, timedelta
from random import Random

from solver.core.placements import Room
from solver.exams.records import ExamProblem, Period, Rule
from timetabler.kinds.exams.sample.enrolments import enrolled_exams
from timetabler.kinds.exams.sample.estate import CITY, ROOMS, SPORTS
from timetabler.kinds.exams.sample.session import first_monday

SITTINGS = ((time(9), 180), (time(13, 30), 120), (time(16, 30), 120))
WEDNESDAY_AFTERNOONS = ("P08", "P09", "P23", "P24")


def plain_university(students):
    exams = enrolled_exams(Random(0), students)
    monday = first_monday(date.today())
    days = [monday + timedelta(weeks=week, days=day) for week in range(2) for day in range(5)]
    sittings = [(datetime.combine(day, at), minutes) for day in days for at, minutes in SITTINGS]
    periods = tuple(
        Period(f"P{number:02}", start, minutes)
        for number, (start, minutes) in enumerate(sittings, start=1)
    )
    rooms = tuple(
        Room(
            code=code,
            seats=math.ceil(seats * max(0.75, students / 3000)),
            building=building.name,
            unavailable=WEDNESDAY_AFTERNOONS if building is SPORTS else (),
        )
        for code, building, seats, _ in ROOMS
        if building.campus == CITY
    )
    rules = (
        Rule("before", ("MATH101", "MATH102")),
        Rule("periods", ("MATH301", "HIST301"), tuple(period.code for period in periods[:15])),
        Rule("own_room", ("HIST304",)),
        Rule("same_period", ("MATH104", "HIST305")),
    )
    taken = {exam.code for exam in exams}
    rules = tuple(rule for rule in rules if taken.issuperset(rule.exams))
    return ExamProblem(exams, periods, rooms, rules)
