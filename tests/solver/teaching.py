"""Small classes, sections and rosters, with every term on and rules that may not all hold."""

import random
from datetime import date, time, timedelta

from solver.classes import records as classes
from solver.core.placements import Pin, Room
from solver.rosters import records as rosters
from solver.sections import records as sections
from solver.sections.problem import SectionProblem
from solver.sections.times import Pattern
from solver.teaching import Meeting
from timetabler.kinds.classes.slots import weekly_slots


def sampler(rng):
    def some(items, most, least=0):
        items = list(items)
        return tuple(rng.sample(items, rng.randint(min(least, len(items)), min(most, len(items)))))

    return some


def random_classes(seed):
    rng = random.Random(seed)
    some = sampler(rng)
    slots = weekly_slots(list(range(rng.randint(1, 3))), time(6), rng.choice([4, 9, 20]), 30, 0)
    slots = slots[: len(slots) - seed % 2]
    codes = [slot.code for slot in slots]
    events = tuple(
        classes.Class(
            f"C{at}",
            some((f"S{n}" for n in range(25)), 4),
            course=rng.choice(["", "", "K"]),
            cohorts=rng.choice([(), (), ("Y1", "Y2"), ("Y1",)]),
            teachers=some("TUVWXYZ", 1),
            features=some("ab", rng.random() < 0.3),
            attendance=["", "one", "all"][seed % 3],
        )
        for at in range(rng.choice([2, 10, 24]))
    )
    return classes.ClassProblem(
        events,
        slots,
        tuple(
            Room(f"R{n}", rng.choice([3, 9]), "", some(codes, 2), 0, some("ab", 2, 1))
            for n in range(3)
        ),
        (classes.Teacher("T", some(codes, 3)), classes.Teacher("U", some(codes, 2))),
        weights=classes.Weights(*(rng.randint(1, 5) for _ in range(3))),
    )


def random_sections(seed, count=None):
    rng = random.Random(seed)
    some = sampler(rng)
    patterns = tuple(
        Pattern(f"P{at}", tuple(Meeting(day, start, minutes) for day in some(range(3), 2, 1)))
        for at in range(9)
        for start, minutes in [
            (time(rng.randint(8, 16), rng.choice([0, 30])), rng.choice([60, 90]))
        ]
    )
    codes = [each.code for each in patterns]
    events = tuple(
        sections.Section(
            f"S{at}",
            some(codes, 3, 1),
            some("ABCD", 2, at % 7 > 0),
            rng.choice([(), ("x",), ("y",), ("x", "z")]),
        )
        for at in range(count or rng.choice([2, 10, 24]))
    )
    pairs = {tuple(sorted(some((each.code for each in events), 2, 2))) for _ in range(30)}
    return SectionProblem(
        events,
        patterns,
        tuple(
            sections.Pair(*pair, rng.choice(sections.SEVERITIES), rng.randint(0, 6))
            for pair in sorted(pairs)
        ),
        (Room("A", 0, unavailable=some(codes, 1)),),
        pins=(Pin("S1", events[1].patterns[0]),),
        weights=sections.Weights(conflict=3, proximity=2, heavy=30),
    )


def random_roster(seed):
    rng = random.Random(seed)
    some = sampler(rng)
    days = [date(2027, 12, 1) + timedelta(days=n) for n in range(rng.choice([2, 12]))]
    people = tuple(
        rosters.Person(f"P{n}", some("xy", 2), rng.random() < 0.5, some(["Feast"], 1))
        for n in range(rng.choice([3, 9]))
    )
    duties = tuple(
        rosters.Duty(
            day,
            tuple((skill, rng.randint(1, 2)) for skill in some(["", "x", "y"], 2, 1)),
            "",
            *hours,
            rng.choice(["", "", "Feast"]),
        )
        for day in some(days, 8, 1)
        for hours in some([(None, 0), (time(8), 240), (time(12), 60), (time(22), 700)], 2, 1)
    )
    codes = [each.code for each in people]
    wishes = tuple(
        rosters.Wish(
            rng.choice(codes), kind, some(codes if kind == "with" else map(str, days), 2, 1)
        )
        for kind in rosters.WISHES * 2
    )
    switches = [rng.random() < 0.7 for _ in range(7)]
    weights = rosters.Weights(*switches[:3], rng.randint(0, 3), *switches[3:], 2, 3, 5, seed % 2)
    return rosters.RosterProblem(people, duties, wishes, weights=weights)
