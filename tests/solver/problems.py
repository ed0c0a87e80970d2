"""Small exam problems for the engine's tests."""

import random
from dataclasses import replace
from datetime import datetime, timedelta

from solver.core.placements import Pin, Placement, Room
from solver.exams.records import Absence, Arrangement, Exam, ExamProblem, Journey, Period, Rule
from solver.exams.weights import Weights

# Spelled out, so that a new kind of rule does not change what a seed generates.
RULE_KINDS = (
    "same_period",
    "different_periods",
    "before",
    "consecutive",
    "periods",
    "rooms",
    "own_room",
)
MONDAY = datetime(2027, 1, 11)


def periods(days=2, hours=(9, 13, 16), minutes=120):
    """P1, P2 ... in time order."""
    starts = [MONDAY + timedelta(days=day, hours=hour) for day in range(days) for hour in hours]
    return tuple(Period(f"P{at}", start, minutes) for at, start in enumerate(starts, 1))


def exams(**students):
    """`A="xy"` is the exam A, taken by the students x and y."""
    return tuple(Exam(code, tuple(takers)) for code, takers in students.items())


def placed(**where):
    """`A="P1"`, or `A="P1 HALL:2 LAB:1"` with rooms and seats."""
    timetable = {}
    for code, text in where.items():
        period, *parts = text.split()
        seats = tuple((room, int(many)) for room, many in (part.split(":") for part in parts))
        timetable[code] = Placement(period, seats)
    return timetable


def random_problem(seed, count=None):
    """Every term is on, and the hard rules often cannot all hold."""
    rng = random.Random(seed)

    def some(items, most, least=0):
        return tuple(
            rng.sample(list(items), rng.randint(min(least, len(items)), min(most, len(items))))
        )

    codes = [f"E{at}" for at in range(count or rng.choice([2, 12, 30, 70]))]
    takers = {code: [] for code in codes}
    for student in range(len(codes) * 2):
        for code in some(codes, rng.choice([2, 5]), 1):
            takers[code].append(f"S{student}")
    staff, features = ["T1", "T2", "T3", "S1"], ["pc", "quiet"]
    slots = [
        Period(period.code, period.start, rng.choice([120, 180]), rng.choice([0, 0, 7]))
        for period in periods(rng.choice([1, 3, 6]), rng.choice([(9,), (9, 13, 17)]))
    ]
    slot_codes = [period.code for period in slots]
    seating = seed % 4
    rooms = [
        Room(
            f"R{at}",
            rng.choice([3, 8, 25]),
            "",
            some(slot_codes, 2),
            rng.choice([0, 5]),
            some(features, 2),
        )
        for at in range(rng.randint(1, 6) if seating > 1 else 0)
    ]
    room_codes = [room.code for room in rooms]
    values = {"periods": slot_codes, "rooms": room_codes}
    rules = [
        Rule(kind, some(codes, 3, 2), some(values.get(kind, ()), 4, 1), weight)
        for kind in RULE_KINDS
        for weight in (None, rng.randint(1, 90))
        if rng.random() < 0.7
    ]
    side_rooms = (
        Room("OWN", 4, features=("separate",)),
        Room("FEW", 3, "", ("P1",), 0, ("small-group",)),
    )
    arranged = tuple(
        Arrangement(f"S{n}", 40 * n, 0, ("", "separate", "small-group")[n % 3]) for n in range(7)
    )
    return ExamProblem(
        exams=tuple(
            Exam(
                code,
                tuple(takers[code]),
                rng.choice([60, 120, 120, 180]),
                features=some(features, rng.random() < 0.2),
                staff=some(staff, 2 * (rng.random() < 0.2)),
            )
            for code in codes
        ),
        periods=tuple(slots),
        rooms=(*rooms, *side_rooms * bool(rooms and seed % 8 > 3)),
        arrangements=arranged * (seed % 8 > 3),
        rules=tuple(rules),
        pins=tuple(
            Pin(code, rng.choice(slot_codes), some(room_codes, 2)) for code in some(codes, 2)
        ),
        absences=tuple(
            Absence(who, some(slot_codes, 3), at % 2 == 0) for at, who in enumerate(staff)
        ),
        weights=Weights(
            spread=3,
            spread_periods=rng.randint(1, 7),
            overload_exams=rng.choice([2, 3, 4]),
            overload_hours=rng.choice([9, 24, 50]),
            large_exams=3,
            late_periods=2,
            room_penalty=2,
            period_penalty=3,
        ),
        seat_limit=rng.choice([15, 60]) if seating == 1 else None,
        most_rooms=rng.choice([1, 4]),
    )


def with_day_rules(problem, seed):
    """Add rules on days, from draws of their own, so that `random_problem` stays as it is."""
    rng, codes = random.Random(seed), list(problem.index)
    rules = [
        Rule(kind, tuple(rng.sample(codes, min(len(codes), rng.randint(2, 3)))), weight=weight)
        for kind in ("same_day", "different_days")
        for weight in (None, rng.randint(1, 90))
        if rng.random() < 0.7
    ]
    return replace(problem, rules=(*problem.rules, *rules))


OVERLAPPING = ((9 * 60, 180), (9 * 60, 90), (11 * 60 + 30, 60), (13 * 60, 120), (15 * 60 + 10, 180))


def overlapping_periods(days):
    """Two periods start together, a third starts during one, and two leave a short break."""
    return tuple(
        Period(f"P{day * len(OVERLAPPING) + at}", MONDAY + timedelta(days=day, minutes=start), long)
        for day in range(days)
        for at, (start, long) in enumerate(OVERLAPPING, 1)
    )


def with_office_terms(problem, seed):
    """Switch on most of the terms that a real exams office adds to those of `random_problem`."""
    rng, codes = random.Random(seed), list(problem.index)

    def often(value, otherwise=0):
        return value if rng.random() < 0.7 else otherwise

    def few(most):
        return tuple(rng.sample(codes, min(len(codes), rng.randint(2, most))))

    def varied_exam(exam):
        return replace(
            exam,
            seating=rng.choice(["", "", "spaced", "spaced", "none"]),
            most_rooms=rng.choice([0, 0, 0, 1, 6]),
            seats=rng.choice([0, 0, exam.size + 4]),
            cohorts=tuple(rng.sample(["Law", "Art"], rng.choice([0, 0, 0, 1, 2]))),
        )

    def varied_room(room):
        has_position = rng.random() < 0.7
        return replace(
            room,
            building=rng.choice(["North", "South", "East"]),
            campus=rng.choice(["", "Town"]),
            spaced_seats=rng.randint(0, room.seats),
            reserved=rng.random() < 0.2,
            latitude=50 + rng.random() / 50 if has_position else None,
            longitude=4 + rng.random() / 50 if has_position else None,
        )

    days = -(-len(problem.periods) // len(OVERLAPPING))
    slots = often(overlapping_periods(days), problem.periods)
    values = {"min_days_apart": ("2",), "max_days_apart": ("1",), "same_room": ()}
    rules = [
        Rule(kind, few(3), value, weight)
        for kind, value in values.items()
        for weight in (None, rng.randint(1, 90))
        if rng.random() < 0.5
    ]
    weighted = (
        "over_day_limit far_back_to_back staff_back_to_back staff_same_day staff_overnight "
        "staff_overload staff_over_day_limit staff_far_back_to_back split_squared "
        "split_buildings small_part room_opened"
    )
    weights = {name: often(rng.randint(1, 99)) for name in weighted.split()}
    only = Absence("S2", tuple(each.code for each in slots[::2]), only=True)
    return replace(
        problem,
        exams=tuple(map(varied_exam, problem.exams)),
        periods=slots,
        rooms=tuple(map(varied_room, problem.rooms)),
        rules=(*problem.rules, *rules),
        absences=(*problem.absences, only, Absence("cohort Law", (slots[0].code,))),
        weights=replace(
            problem.weights,
            **weights,
            overload=often(1500),
            clash=rng.choice([0, 700]),
            staff_clash=rng.choice([0, 300]),
            day_limit=rng.choice([1, 2]),
            small_part_students=3,
        ),
        share_rooms=rng.random() < 0.6,
        turnaround=rng.choice([0, 0, 30]),
        least_break=rng.choice([0, 45]),
        journeys=(Journey("North", "South", 40), Journey("East", "Town", 5)),
        time_to_travel=rng.random() < 0.5,
    )
