"""Whether there are periods enough to keep clashing exams apart."""

import random
from collections import Counter
from collections.abc import Iterator

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.exams.diagnosis.graph import Graph, bitset, members
from solver.exams.diagnosis.rules import group_periods
from solver.exams.diagnosis.seats import capacities

PERIOD_SETS = 8  # the commonest sets of open periods, in which to look for a clique
PLACINGS = 60_000  # that the packing may spend over all of its passes
MOST_REPACKINGS = 200
# A run often needs a tenth fewer periods than the packing, so only a far larger excess is a sign.
WARNING_RATIO = 1.25
MOST_TRIALS = 300_000  # looks at a group, in the search for a proof


def cliques(graph: Graph, largest: list[int], open_periods: list[int]) -> Iterator[Finding]:
    """Find exams that all clash with each other, and outnumber the periods open to them."""
    problem = graph.problem
    if len(largest) > len(problem.periods):
        yield _too_many(graph, largest, len(problem.periods), "the plan has only")
        return
    opens = group_periods(graph, open_periods)
    limited = Counter(
        each for each in opens.values() if 1 < each.bit_count() < len(problem.periods)
    )
    for periods, _ in limited.most_common(PERIOD_SETS):
        confined = bitset(leader for leader, own in opens.items() if own and not own & ~periods)
        if len(clique := graph.large_clique(confined)) > periods.bit_count():
            yield _too_many(
                graph, clique, periods.bit_count(), "their lengths and rules leave them only"
            )


def _too_many(graph: Graph, clique: list[int], periods: int, limit: str) -> Finding:
    codes = graph.codes(clique)
    return Finding(
        f"{some(codes)} need {len(clique)} different periods, "
        f"because they all clash with each other, but {limit} {periods}.",
        f"Add at least {counted(len(clique) - periods, 'period')} that they can use, "
        "or give some of their students a separate sitting.",
        events=codes,
    )


def tight(graph: Graph, fewest: int) -> Iterator[Finding]:
    """Report too few periods if that can be proved, and warn if the packing needed far more."""
    periods = len(graph.problem.periods)
    core = _core(graph, periods)
    if _must_clash(graph, core, periods):
        codes = graph.codes(members(core))
        yield Finding(
            f"{some(codes)} cannot be held in {counted(periods, 'period')} without a clash. "
            "Every way was tried.",
            "Add a period, or give some of their students a separate sitting.",
            events=codes,
        )
    elif fewest > max(WARNING_RATIO * periods, periods + 1):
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


def fewest_periods(graph: Graph) -> int | None:
    """Return the fewest periods that a quick packing needs, or None if a group fits no period.

    This is Culberson's iterated greedy colouring, with a seat limit on each colour.
    Packing the periods of a timetable again one after another, in any order, never needs more.
    """
    sizes = {leader: graph.size(leader) for leader in graph.groups}
    seats = max(capacities(graph.problem) or [sum(sizes.values())])
    if max(sizes.values()) > seats:
        return None
    order = sorted(sizes, key=lambda leader: -graph.neighbours[leader].bit_count())
    shuffle = random.Random(0).shuffle
    for turn in range(min(PLACINGS // len(order), MOST_REPACKINGS) + 1):
        periods = _first_fit(graph, order, sizes, seats)
        if turn % 2:
            shuffle(periods)
        order = [leader for period in reversed(periods) for leader in members(period)]
    return len(periods)


def _first_fit(graph: Graph, order: list[int], sizes: dict[int, int], seats: int) -> list[int]:
    """Put each group in the first period that can take it. Return each period's bitset."""
    periods: list[int] = []
    free: list[int] = []
    for leader in order:
        neighbours, size = graph.neighbours[leader], sizes[leader]
        for at, occupants in enumerate(periods):
            if size <= free[at] and not occupants & neighbours:
                periods[at] |= 1 << leader
                free[at] -= size
                break
        else:
            periods.append(1 << leader)
            free.append(seats - size)
    return periods
