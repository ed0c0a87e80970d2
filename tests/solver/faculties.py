"""Small random problems of course sections, with every feature of the model switched on."""

import random
from datetime import date, time

from solver.core.placements import Pin, Room
from solver.sections.problem import SectionProblem
from solver.sections.records import (
    EACH,
    Closure,
    Cohort,
    GridRow,
    Pair,
    Preference,
    Rule,
    Section,
    Travel,
    Weights,
)
from solver.sections.rules import RULE_TYPES
from solver.sections.times import Pattern
from solver.teaching import Meeting, Weeks

ROOMS = (
    Room("A", 30, building="North", features=("lab",), unavailable=("P0",)),
    Room("B", 10, building="North"),
    Room("C", 20, building="South", features=("lab",)),
    Room("D", 40, building="East"),
)
TERM = (Weeks(date(2030, 1, 7), date(2030, 1, 25)), Weeks(date(2030, 2, 4), date(2030, 2, 22)))
SETS_OF_WEEKS = [(), (), (1, 3, 5), (2, 4, 6), (1, 2, 3), (2, 3, 4, 5, 6)]
# The two halves meet within a week.
HALVES = [{}, {}, {}, {"last": date(2030, 1, 23)}, {"first": date(2030, 1, 24)}, {"weeks": (2, 3)}]
LIMITS = {"": [0], "minute": [90, 122, 240], "day": [1, 2], "break": [0, 1]}


def random_faculty(seed):
    """With an odd seed, no rule is hard."""
    rng = random.Random(seed)
    patterns = tuple(_pattern(rng, f"P{number}") for number in range(14))
    sections = [each for number in range(4) for each in _course(rng, f"C{number}", patterns)]
    sections.append(Section("JOINT", course="C4", limit=3, merged_into=sections[0].code))
    codes, courses = [each.code for each in sections], [f"C{number}" for number in range(5)]

    def weight():
        return rng.choice([0, 1, 7] if seed % 2 else [None, None, 0, 1, 7])

    rules = [
        Rule(
            kind=kind.name,
            sections=tuple(rng.sample(codes, rng.randint(2, 3) if kind.holds else 7)),
            limit=rng.choice(LIMITS[kind.limit_unit]),
            gap=rng.choice([0, 30, 60]) if kind.takes_gap else 0,
            weight=weight(),
        )
        for kind in [*RULE_TYPES.values()] * 2
    ]
    rules.append(Rule(kind="in_order", course=EACH, parts=("lecture", "tutorial"), weight=weight()))
    rules.append(Rule(kind="most_hours", instructor=EACH, limit=120, weight=weight()))
    return SectionProblem(
        events=tuple(sections),
        slots=patterns,
        rooms=ROOMS,
        term=TERM,
        grid=(GridRow(days=(0, 1, 2), start=time(9), end=time(13), step=90),),
        pairs=(Pair(codes[1], codes[-2], "medium", 3), Pair(codes[2], codes[-3], "light", 2)),
        closures=(Closure(room="C", days=(1,), start=time(10), end=time(12), weeks=(2,)),),
        travel=(Travel("North", "South", 20), Travel("D", "A", 45)),
        preferences=(
            Preference(days=(0,), end=time(10), weight=2),
            Preference(course="C1", days=(1, 2), wanted=True, weight=3),
            Preference(instructor="x", days=(2,), start=time(12), weeks=(6,), weight=5),
            Preference(parts=("lecture",), rooms=("North",), wanted=True, weight=1),
            Preference(course="C2", rooms=("A", "D"), weight=4),
        ),
        rules=tuple(rules),
        requests=tuple((f"s{n}", tuple(rng.sample(courses, rng.randint(1, 3)))) for n in range(9)),
        cohorts=(Cohort("Year 1", 3, ("C1", "C2")),),
        pins=(Pin(codes[0], sections[0].patterns[0]),),
        weights=Weights(
            conflict=2,
            heavy=30,
            student_clash=11,
            unmet_rule=3,
            unwanted_time=2,
            unwanted_room=5,
            back_to_back=seed % 4 > 0,
        ),
    )


def _pattern(rng, code):
    def hours():
        return time(rng.randint(9, 15), rng.choice([0, 30])), rng.choice([60, 90])

    usual = hours()
    meetings = [Meeting(day, *usual) for day in rng.sample(range(3), rng.randint(1, 2))]
    if rng.random() < 0.3:
        meetings.append(Meeting(3, *hours()))
    return Pattern(code, tuple(meetings), rng.choice(SETS_OF_WEEKS))


def _course(rng, course, patterns):
    """Lectures with tutorials that hang on them, labs that do not, and perhaps an online form."""

    def section(name, part, **more):
        if rng.random() < 0.3 and name != "L0":
            times = {"minutes": 60, "fortnightly": rng.random() < 0.5, "seats": 15}
        else:
            times = {
                "patterns": tuple(each.code for each in rng.sample(patterns, 5)),
                "rooms": tuple(rng.sample("ABCD", rng.choice([0, 2, 3]))),
            }
        instructors = rng.choice([(), (), ("x",), ("y",), ("x", "z")])
        return Section(
            f"{course}-{name}",
            instructors=instructors,
            course=course,
            part=part,
            **times,
            **rng.choice(HALVES),
            **more,
        )

    sections = []
    for lecture in range(rng.randint(1, 2)):
        sections.append(section(f"L{lecture}", "lecture"))
        for group in range(2):
            parent = f"{course}-L{lecture}"
            sections.append(section(f"T{lecture}{group}", "tutorial", parent=parent, limit=6))
    if rng.random() < 0.5:
        sections += [section(f"X{group}", "lab", limit=6) for group in range(2)]
    if rng.random() < 0.5:
        sections.append(section("O", "lecture", configuration="online", limit=2))
    return sections
