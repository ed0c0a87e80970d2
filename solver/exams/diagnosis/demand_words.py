"""Why two exams' times are bound to each other, and what would free them."""

from typing import NamedTuple

from solver.core.words import counted, some
from solver.exams.diagnosis.demands import ByClock, ByRule, Cause, Demand
from solver.exams.diagnosis.graph import Graph
from solver.exams.diagnosis.room_notes import allow_sharing
from solver.exams.diagnosis.seating import Seating
from solver.exams.diagnosis.wording import LEAST_BREAK, TIME_TO_TRAVEL, TURNAROUND, allow_clashes
from solver.exams.naming import MOST_NAMED, named, stated


class Fact(NamedTuple):
    """A sentence on a demand, and one on how to lift it."""

    cause: str
    remedy: str
    students: tuple[str, ...] = ()


def fact_of(graph: Graph, seating: Seating, demand: Demand, a: int, b: int) -> Fact:
    """Put a demand on two exams into words."""
    if isinstance(demand, ByRule):
        rule = stated(graph.problem, graph.hard_rules[demand.rule])
        return Fact(f"{rule}.", "A rule with a weight may be broken.")
    pair = sorted((a, b))
    if demand.cause in (Cause.STUDENTS, Cause.STAFF, Cause.BREAK, Cause.TRAVEL):
        return _about_people(graph, seating, demand, pair)
    if demand.cause in (Cause.TURNAROUND, Cause.UNSHARED_ROOM, Cause.FULL_ROOM):
        return _about_rooms(graph, demand, pair)
    return _about_extra_time(graph, demand, pair)


def _about_people(graph: Graph, seating: Seating, demand: ByClock, pair: list[int]) -> Fact:
    problem, (a, b) = graph.problem, pair
    both, minutes = named(problem, pair), counted(demand.minutes, "minute")
    students = tuple(sorted(graph.students([a]) & graph.students([b])))
    staff = some(sorted(graph.staff([a]) & graph.staff([b])), MOST_NAMED)
    share = f"{both} share {counted(problem.headcount(students), 'student')}"
    if demand.cause is Cause.STAFF or not students:
        share, students = f"{both} both need {staff}", ()
    if demand.cause is Cause.BREAK:
        return Fact(
            f"{share}, who must have {minutes} between exams.",
            f"Lowering {LEAST_BREAK} would let them be closer.",
            students,
        )
    if demand.cause is Cause.TRAVEL:
        here, there = (some((room.code for room in seating.large_enough(at)), 3) for at in pair)
        return Fact(
            f"{share}, and it takes at least {minutes} to get between their rooms "
            f"({here}; {there}).",
            f"Nearer rooms would help, or switching off {TIME_TO_TRAVEL}.",
            students,
        )
    return Fact(f"{share}, and so may not overlap.", allow_clashes(graph, pair), students)


def _about_rooms(graph: Graph, demand: ByClock, pair: list[int]) -> Fact:
    problem = graph.problem
    need = f"{named(problem, pair)} both need {demand.room or 'the same room'}"
    if demand.cause is Cause.TURNAROUND:
        return Fact(
            f"{need}, which takes {counted(demand.minutes, 'minute')} to turn around.",
            f"Another room would help, or lowering {TURNAROUND}.",
        )
    if demand.cause is Cause.UNSHARED_ROOM:
        return Fact(
            f"{need}, and may not share it.",
            f"Open another room to one of them, or {allow_sharing(problem)}.",
        )
    return Fact(f"{need}, which is too small for both.", "Another room would help.")


def _about_extra_time(graph: Graph, demand: ByClock, pair: list[int]) -> Fact:
    both, minutes = named(graph.problem, pair), counted(demand.minutes, "minute")
    if demand.cause is Cause.EXTRA_TIME_IN_ROOM:
        return Fact(
            f"{both} both need {demand.room}, where students with extra time in the earlier "
            "would still hold seats that the later needs.",
            "Students with extra time hold no seats if they have a separate or small-group room.",
        )
    cause = f"A student of {both} has extra time, and must finish one before the other"
    remedy = "A longer gap between the periods would help."
    if demand.cause is Cause.EXTRA_TIME_AND_TRAVEL:
        return Fact(f"{cause}, with {minutes} to travel.", f"{remedy} So would nearer rooms.")
    if demand.minutes:
        return Fact(
            f"{cause}, with {minutes} between.", f"{remedy} So would lowering {LEAST_BREAK}."
        )
    return Fact(f"{cause}.", remedy)
