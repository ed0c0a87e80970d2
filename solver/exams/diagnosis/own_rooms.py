"""Whether there are rooms enough for the exams that may not share one.

A room-sitting is one room in one period. Sets of them are bitsets, with a run of bits for each
period. Each exam makes a claim for each room that it needs, and claims are matched to sittings.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.exams.diagnosis.graph import Graph, bitset, members
from solver.exams.diagnosis.seats import capacities, suitable_rooms
from solver.exams.rules import rule_type

REMEDY = "Add rooms or periods, open a closed room, or let some of these exams share a room."


@dataclass(frozen=True, slots=True)
class _Claim:
    exam: int
    sittings: int  # a bitset of those that would do


def too_few(graph: Graph, open_periods: list[int]) -> Iterator[Finding]:
    """Find exams that must have rooms to themselves, and need more than are open to them."""
    problem = graph.problem
    alone = {
        exam
        for rule in graph.hard_rules
        if rule_type(rule.kind).excludes_others
        for exam in graph.positions(rule)
        if problem.exams[exam].size
    }
    if not alone or not problem.rooms:
        return
    claims = _claims(graph, sorted(alone), open_periods)
    crowded, offered = _shortage([claim for own in claims.values() for claim in own])
    if crowded:
        codes = _codes(graph, crowded)
        yield Finding(
            f"{counted(len(codes), 'exam')} may not share a room, and so need at least "
            f"{len(crowded):,} room-sittings (one room for one period). Their sizes, needs and "
            f"rules, and the rooms' closures, leave them only {offered:,}.",
            REMEDY,
            events=codes,
        )
        return
    yield from _groups_without_rooms(graph, claims)
    yield from _too_few_seats_left(graph, alone)


def _claims(graph: Graph, exams: list[int], open_periods: list[int]) -> dict[int, list[_Claim]]:
    """Return each exam's claims: on its largest room, on its second largest, and so on."""
    problem = graph.problem
    rooms = problem.rooms
    position = {room.code: at for at, room in enumerate(rooms)}
    open_rooms = [
        bitset(at for at, room in enumerate(rooms) if period.code not in room.unavailable)
        for period in problem.periods
    ]

    @cache
    def sittings(usable: int, periods: int) -> int:
        return sum((usable & open_rooms[at]) << (at * len(rooms)) for at in members(periods))

    suitable_for = suitable_rooms(graph)
    claims: dict[int, list[_Claim]] = {}
    for exam in exams:
        suitable = suitable_for[exam]
        sizes = [room.seats for room in suitable]
        claims[exam] = []
        for least in _least_sizes(problem.exams[exam].size, sizes, problem.most_rooms):
            usable = bitset(position[room.code] for room in suitable if room.seats >= least)
            claims[exam].append(_Claim(exam, sittings(usable, open_periods[exam])))
    return claims


def _least_sizes(students: int, sizes: Sequence[int], most_rooms: int) -> Iterator[int]:
    """Yield the least size of each room that an exam cannot do without. `sizes` run downwards."""
    for part in range(min(most_rooms, len(sizes))):
        left = students - sum(sizes[:part])  # even if the larger rooms are the largest of all
        if left <= 0:
            return
        further = most_rooms - part
        yield min(
            (size for at, size in enumerate(sizes) if sum(sizes[at : at + further]) >= left),
            default=sizes[0],
        )


def _shortage(claims: list[_Claim]) -> tuple[list[_Claim], int]:
    """Return claims that outnumber the sittings open to them, and how many those sittings are.

    These are the claims that a largest matching leaves out, and all that compete with them.
    """
    holder: dict[int, _Claim] = {}
    taken = exhausted = 0
    unmatched = []
    for claim in sorted(claims, key=lambda claim: claim.sittings.bit_count()):
        gained, searched = _match(claim, holder, taken, exhausted)
        taken |= gained
        if not gained:
            unmatched.append(claim)
            exhausted = searched
    return unmatched + [holder[sitting] for sitting in members(exhausted)], exhausted.bit_count()


def _match(claim: _Claim, holder: dict[int, _Claim], taken: int, searched: int) -> tuple[int, int]:
    """Give the claim a sitting by the shortest chain of exchanges, avoiding those `searched`.

    Return bitsets of the sitting that is newly taken, if any, and of all that are now searched.
    """
    wanted_by: dict[int, int | None] = {}  # the sitting whose holder could move to this one
    queue: deque[int | None] = deque([None])  # None stands for the new claim
    while queue:
        vacated = queue.popleft()
        choices = (claim if vacated is None else holder[vacated]).sittings & ~searched
        if free := choices & ~taken:
            sitting = gained = next(members(free))
            while vacated is not None:
                holder[sitting] = holder[vacated]
                sitting, vacated = vacated, wanted_by[vacated]
            holder[sitting] = claim
            return 1 << gained, searched
        searched |= choices
        for sitting in members(choices):
            wanted_by[sitting] = vacated
            queue.append(sitting)
    return 0, searched


def _groups_without_rooms(graph: Graph, claims: dict[int, list[_Claim]]) -> Iterator[Finding]:
    """Find exams that must be held together, for which no one period has rooms enough."""
    rooms = len(graph.problem.rooms)
    periods = [((1 << rooms) - 1) << (at * rooms) for at in range(len(graph.problem.periods))]
    for group in graph.groups.values():
        wanted = [claim for exam in group for claim in claims.get(exam, ())]
        if len(group) == 1 or not wanted:
            continue
        in_each_period = (
            [_Claim(claim.exam, claim.sittings & period) for claim in wanted] for period in periods
        )
        if all(_shortage(confined)[0] for confined in in_each_period):
            codes = _codes(graph, wanted)
            yield Finding(
                f"{some(codes)} must be in one period and may not share a room, "
                f"but no period has the {counted(len(wanted), 'suitable room')} that they need.",
                "Add rooms, open a closed room, or relax one of these rules.",
                events=codes,
            )


def _too_few_seats_left(graph: Graph, alone: set[int]) -> Iterator[Finding]:
    """Find whether the seats run out, given that such an exam takes up the whole of a room."""
    problem = graph.problem
    suitable_for = suitable_rooms(graph)
    needed = sum(exam.size for exam in problem.exams)
    for exam in alone:
        smallest = min((room.seats for room in suitable_for[exam] if room.seats), default=0)
        needed += max(smallest - problem.exams[exam].size, 0)
    offered = sum(capacities(problem) or ())
    if needed > offered:
        yield Finding(
            f"With {counted(len(alone), 'exam')} taking whole rooms, the exams need at least "
            f"{needed:,} seats in all, but the periods have {offered:,}.",
            REMEDY,
            events=tuple(problem.exams[exam].code for exam in sorted(alone)),
        )


def _codes(graph: Graph, claims: list[_Claim]) -> tuple[str, ...]:
    exams = sorted({claim.exam for claim in claims})
    return tuple(graph.problem.exams[exam].code for exam in exams)
