"""Whether each exam, and each group that must sit together, can be seated at all."""

from collections.abc import Iterator
from functools import cache
from itertools import accumulate

from solver.core.findings import Finding
from solver.core.placements import Room
from solver.core.words import counted, listed, some
from solver.exams.diagnosis.graph import Graph, members
from solver.exams.diagnosis.room_notes import with_room_notes
from solver.exams.diagnosis.seating import Choice, Seating
from solver.exams.diagnosis.wording import MOST_ROOMS_SETTING, codes_of
from solver.exams.naming import named
from solver.exams.records import MOST_ROOMS, Exam

OpenRooms = list[tuple[Room, int]]  # from the largest, each with the students that it holds


def too_large(graph: Graph, seating: Seating, opens: list[int]) -> Iterator[Finding]:
    """Find exams, and groups that must sit together, that no period can seat."""
    problem = graph.problem
    if seating.capacities is None:
        return
    reported: set[str] = set()
    for finding in _exams_without_rooms(seating, opens):
        reported.update(finding.events)
        yield finding
    most = max(seating.capacities)
    for exams in graph.groups.values():
        codes, size = codes_of(problem, exams), seating.needed(exams)
        if size > most and reported.isdisjoint(codes):
            if len(exams) == 1:
                need, remedy = "needs", f"Add seats, or {_divide(problem.exams[exams[0]])}."
            else:
                need, remedy = "must sit together and need", "Add seats, or relax that rule."
            cause = (
                f"{named(problem, exams)} {need} {size:,} seats, "
                f"but no period has more than {most:,}."
            )
            yield with_room_notes(Finding(cause, remedy, events=codes), seating, exams)


def _exams_without_rooms(seating: Seating, opens: list[int]) -> Iterator[Finding]:
    """Find exams whose suitable rooms are too small, or that have none."""

    @cache
    def largest_open(choice: Choice, minutes: int, period: int) -> OpenRooms:
        rooms = zip(choice.rooms, choice.holds, strict=True)
        found = [each for each in rooms if seating.open_periods(each[0], minutes) & (1 << period)]
        return found[:MOST_ROOMS]

    for at, choice in seating.choices.items():
        exam, most = seating.problem.exams[at], seating.most_rooms(at)
        if not any(
            _held(largest_open(choice, exam.minutes, period)[:most]) >= exam.size
            for period in members(opens[at])
        ):
            by_period = [largest_open(choice, exam.minutes, each) for each in members(opens[at])]
            yield with_room_notes(_not_seated(seating, at, by_period), seating, [at])


def _divide(exam: Exam) -> str:
    if exam.sitting:
        return "make separate exams of it, since two sittings are not enough"
    return "hold it in two sittings (set its sittings to 2)"


def _held(rooms: OpenRooms) -> int:
    return sum(holds for _, holds in rooms)


def _not_seated(seating: Seating, at: int, by_period: list[OpenRooms]) -> Finding:
    exam, most = seating.problem.exams[at], seating.most_rooms(at)
    name = named(seating.problem, [at])
    needs = f" with {listed(exam.features)}" if exam.features else ""
    best = max((rooms[:most] for rooms in by_period), key=_held)
    if not best:
        return Finding(
            f"No room{needs} is open to {name} in any period that it may use.",
            "Add such a room, or relax the exam's needs and rules.",
            events=(exam.code,),
        )
    enough = [
        count
        for rooms in by_period
        for count, held in enumerate(accumulate(holds for _, holds in rooms), 1)
        if held >= exam.size
    ]
    if not enough:
        remedy = (
            f"No number of rooms up to {MOST_ROOMS} would do. Add a larger room, "
            f"relax the exam's needs and rules, or {_divide(exam)}."
        )
    elif exam.most_rooms:
        remedy = f"Raise the exam's own most_rooms to {min(enough)}, or add a larger room."
    else:
        remedy = (
            f"Raise {MOST_ROOMS_SETTING} to {min(enough)}, for the plan or for this exam alone, "
            "or add a larger room."
        )
    return Finding(
        f"{name} has {counted(exam.size, 'student')}, but the most that it can have "
        f"in {counted(most, 'room')}{needs} is "
        f"{counted(_held(best), 'seat')} ({some(room.code for room, _ in best)}).",
        remedy,
        events=(exam.code,),
    )
