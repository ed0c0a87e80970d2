"""The check never calls a possible plan impossible: every timetable of tiny problems is tried."""

import random
from dataclasses import replace
from datetime import timedelta
from itertools import product

from solver.core.placements import Pin, Placement, Room
from solver.exams.diagnosis import diagnose
from solver.exams.records import Absence, Arrangement, Exam, ExamProblem, Journey, Period
from solver.exams.rules import RULE_TYPES, Rule
from solver.exams.scorer import hard_violations, score
from solver.exams.weights import NO_WISHES
from tests.solver.problems import MONDAY

# Hours after the first midnight. Some share a start, and some run on past midnight.
STARTS = (9, 9, 10, 11, 11.5, 13, 23, 24.5, 33, 35, 57, 81)


def tiny_problem(seed):
    """Three or four exams, under any mixture of the hard rules and settings."""
    rng = random.Random(seed)

    def some(items, least, most):
        return tuple(rng.sample(list(items), min(rng.randint(least, most), len(items))))

    def rarely(value, otherwise, chance=0.25):
        return value if rng.random() < chance else otherwise

    starts = some(STARTS[: rng.choice([6, 12])], 3, 5)
    periods = tuple(
        Period(f"P{at}", MONDAY + timedelta(hours=hours), rng.choice([60, 120, 120, 180]))
        for at, hours in enumerate(starts)
    )
    slots = [period.code for period in periods]
    rooms = tuple(
        Room(
            code,
            rng.randint(2, 5),
            building=code,
            unavailable=rarely(some(slots, 1, 1), ()),
            features=rarely(("pc",), (), 0.6),
            spaced_seats=rng.choice([0, 2]),
            reserved=rarely(True, False, 0.1),
        )
        for code in "RST"[: rng.choice([0, 1, 2, 2, 2, 3])]
    )
    names = [room.code for room in rooms]
    exams = tuple(
        Exam(
            code,
            some("uvwxyz", 1, 3),
            rng.choice([60, 60, 120]),
            features=rarely(("pc",), (), 0.1),
            staff=rarely(("T",), ()),
            seats=rarely(4, 0, 0.1),
            seating=rarely(rng.choice(["spaced", "none"]), ""),
            most_rooms=rarely(rng.randint(1, 2), 0),
            cohorts=rarely(("law",), (), 0.15),
        )
        for code in "ABCD"[: rng.choice([3, 3, 4])]
    )
    codes = [exam.code for exam in exams]
    rules = []
    for kind in some(RULE_TYPES.values(), 0, 2):
        values = {"periods": some(slots, 1, 3), "rooms": some(names, 1, 2), "": ()}
        days = (str(rng.randint(1, 2)),) if kind.takes_days else ()
        rules.append(Rule(kind.name, some(codes, 2, 3), values[kind.values_refer_to] or days))
    return ExamProblem(
        exams,
        periods,
        rooms,
        tuple(rules),
        pins=tuple(Pin(code, rng.choice(slots), some(names, 0, 1)) for code in some(codes, 0, 2)),
        weights=replace(NO_WISHES, clash=rarely(1, 0, 0.4), staff_clash=rarely(1, 0, 0.4)),
        seat_limit=None if rooms else rng.choice([None, 3, 5]),
        most_rooms=rng.randint(1, 2),
        absences=tuple(
            Absence(who, some(slots, 1, 3), staff=who == "T", only=rng.random() < 0.7)
            for who in rarely(some("Tuv", 1, 2), ())
        ),
        arrangements=tuple(Arrangement(who, 50) for who in rarely(some("uvw", 1, 3), (), 0.4)),
        share_rooms=rarely(False, True, 0.35),
        turnaround=rarely(45, 0),
        least_break=rarely(45, 0),
        journeys=(Journey("R", "S", 40), Journey("R", "T", 70)),
        time_to_travel=rarely(True, False, 0.4),
    )


def feasible_timetables(problem):
    """Yield them all. Placing a further exam never mends a violation, so dead ends are dropped."""

    def breaks_nothing(timetable):
        return all(each.rule == "unplaced" for each in hard_violations(problem, timetable))

    def placements(exam):
        names = [room.code for room in problem.rooms]
        size = exam.size if exam.needs_room and names else 0
        for shares in product(range(size + 1), repeat=len(names)):
            if sum(shares) == size:
                seats = tuple(each for each in zip(names, shares, strict=True) if each[1])
                yield from (Placement(period.code, seats) for period in problem.periods)

    choices = {
        exam.code: [each for each in placements(exam) if breaks_nothing({exam.code: each})]
        for exam in problem.exams
    }
    order = sorted(choices, key=lambda code: len(choices[code]))

    def completed(timetable):
        if len(timetable) == len(order):
            yield timetable
            return
        code = order[len(timetable)]
        for placement in choices[code]:
            if breaks_nothing(further := timetable | {code: placement}):
                yield from completed(further)

    return completed({})


def test_what_the_check_calls_impossible_is_impossible_and_it_misses_little():
    possible = impossible = caught = 0
    for seed in range(400):
        problem = tiny_problem(seed)
        certain = [each.cause for each in diagnose(problem).findings if each.certain]
        if next(feasible_timetables(problem), None):
            possible += 1
            assert not certain, seed
        else:
            impossible += 1
            caught += bool(certain)
    assert possible > 80
    assert caught > 0.9 * impossible > 80


def test_no_timetable_has_fewer_students_with_a_clash_than_a_warning_says():
    warned = 0
    for seed in range(100):
        problem = tiny_problem(seed)
        problem = replace(problem, weights=replace(problem.weights, clash=1))
        for finding in diagnose(problem).findings:
            if "will need an alternative sitting" not in finding.cause:
                continue
            least = int(finding.cause.split()[2])
            for timetable in feasible_timetables(problem):
                found = score(problem, timetable).violations
                people = {who for each in found if each.rule == "clash" for who in each.people}
                assert problem.headcount(people) >= least, seed
                assert people >= set(finding.people), seed
                warned += 1
    assert warned > 20
