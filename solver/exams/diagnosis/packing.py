"""How few periods the exams can be packed into, and proof that the plan has too few."""

import random
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from solver.core.findings import Finding
from solver.core.words import counted
from solver.exams.diagnosis.graph import Graph, bitset, members
from solver.exams.diagnosis.seating import Seating
from solver.exams.diagnosis.wording import allow_clashes, codes_of, sentences
from solver.exams.naming import named

PLACINGS = 60_000  # that the packing may spend over all of its passes
MOST_REPACKINGS = 200
# A run often needs a tenth fewer periods than the packing, so only a far larger excess is a sign.
WARNING_RATIO = 1.25
MOST_TRIALS = 300_000  # looks at a group, in the search for a proof


class Space(NamedTuple):
    """What a group needs, or a period has: seats, and rooms for the exams that share none."""

    seats: int
    rooms: int


def proof(graph: Graph, periods: int) -> Iterator[Finding]:
    """Report that so many periods that do not overlap are too few, if that can be proved."""
    problem, core = graph.problem, _core(graph, periods)
    if _must_clash(graph, core, periods):
        exams = graph.exams_of(members(core))
        apart = " that do not overlap" if periods < len(problem.periods) else ""
        yield Finding(
            f"{named(problem, exams)} cannot be held in {counted(periods, 'period')}{apart} "
            "without a clash. Every way was tried.",
            sentences("Add a period.", allow_clashes(graph, exams)),
            events=codes_of(problem, exams),
        )


def far_too_few(fewest: int, periods: int) -> Iterator[Finding]:
    """Warn if the packing needed far more periods than there are."""
    if fewest > max(WARNING_RATIO * periods, periods + 1):
        yield Finding(
            f"A quick attempt needed {fewest} periods to seat every exam without a clash, "
            f"and the plan has only {periods}.",
            "A run searches much harder, but seldom closes so wide a gap. Add periods if it fails.",
            certain=False,
        )


def _core(graph: Graph, periods: int) -> int:
    """Return the groups that are left once all that are sure of a period have been set aside."""
    core = graph.leaders
    while easy := bitset(
        each for each in members(core) if (graph.neighbours[each] & core).bit_count() < periods
    ):
        core &= ~easy
    return core


def _must_clash(graph: Graph, groups: int, periods: int) -> bool:
    """Say whether a short search can prove that the groups cannot avoid every clash.

    This is Brélaz's backtracking: the group with the fewest periods left goes first.
    """
    # Each entry has the groups still to be placed, and those barred from each period in use.
    stack: list[tuple[int, tuple[int, ...]]] = [(groups, ())]
    trials = 0
    while stack:
        waiting, barred = stack.pop()
        trials += waiting.bit_count() * (len(barred) + 1)
        if not waiting or trials > MOST_TRIALS:
            return False
        bars = Counter(group for each in barred for group in members(each & waiting))
        group = max(members(waiting), key=bars.__getitem__)
        rest, neighbours = waiting ^ (1 << group), graph.neighbours[group]
        if len(barred) < periods:  # empty periods are all alike, so one of them is enough
            stack.append((rest, (*barred, neighbours)))
        for at, each in enumerate(barred):
            if not each & (1 << group):
                stack.append((rest, (*barred[:at], each | neighbours, *barred[at + 1 :])))
    return True


def fewest_periods(graph: Graph, seating: Seating) -> int | None:
    """Return the fewest periods that a quick packing needs, or None if a group fits no period.

    This is Culberson's iterated greedy colouring, with a limit of seats and rooms on each colour.
    Packing the periods of a timetable again one after another, in any order, never needs more.
    """
    needs = {
        leader: Space(
            seats=seating.needed(exams),
            rooms=sum(seating.fewest_rooms(exam) for exam in exams if exam in seating.alone),
        )
        for leader, exams in graph.groups.items()
    }
    space = Space(
        seats=max(seating.capacities or [sum(seating.seats)]), rooms=len(seating.rooms_in_use)
    )
    if any(need.seats > space.seats or need.rooms > space.rooms for need in needs.values()):
        return None
    order = sorted(needs, key=lambda leader: -graph.neighbours[leader].bit_count())
    shuffle = random.Random(0).shuffle
    for turn in range(min(PLACINGS // len(order), MOST_REPACKINGS) + 1):
        periods = _first_fit(graph, order, needs, space)
        if turn % 2:
            shuffle(periods)
        order = [leader for period in reversed(periods) for leader in members(period)]
    return len(periods)


def _first_fit(graph: Graph, order: list[int], needs: dict[int, Space], space: Space) -> list[int]:
    """Put each group in the first period that can take it. Return each period's bitset."""
    periods: list[int] = []
    free_seats: list[int] = []
    free_rooms: list[int] = []
    for leader in order:
        neighbours, (seats, rooms) = graph.neighbours[leader], needs[leader]
        for at, occupants in enumerate(periods):
            if seats <= free_seats[at] and not occupants & neighbours and rooms <= free_rooms[at]:
                periods[at] |= 1 << leader
                free_seats[at] -= seats
                free_rooms[at] -= rooms
                break
        else:
            periods.append(1 << leader)
            free_seats.append(space.seats - seats)
            free_rooms.append(space.rooms - rooms)
    return periods
