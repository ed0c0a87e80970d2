"""Whether there are rooms enough for the exams that may not share one.

A room-sitting is one room in one period, or in periods so close that it can serve only one of them.
Sets of them are bitsets, with a run of bits for each period. Each exam makes a claim for each room
that it needs, and claims are matched to sittings.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.exams.diagnosis.graph import Graph, bitset, members
from solver.exams.diagnosis.room_notes import allow_sharing, with_room_notes, with_turn_notes
from solver.exams.diagnosis.seating import Choice, Seating
from solver.exams.diagnosis.turns import Turns, union
from solver.exams.diagnosis.wording import codes_of
from solver.exams.naming import named
from solver.exams.records import ExamProblem


@dataclass(frozen=True, slots=True)
class _Claim:
    exam: int
    sittings: int  # a bitset of those that would do


def too_few(graph: Graph, seating: Seating, turns: Turns, opens: list[int]) -> Iterator[Finding]:
    """Find exams that must have rooms to themselves, and need more than are open to them."""
    if not seating.alone:
        return
    claims = _claims(seating, opens)
    every_claim = [claim for own in claims.values() for claim in own]
    crowded, offered = _shortage(every_claim)
    if crowded:
        yield _too_few_sittings(seating, crowded, offered)
    elif finding := _too_few_turns(seating, turns, opens, every_claim):
        yield finding
    else:
        yield from _groups_without_rooms(graph, seating, claims)
        yield from _too_few_seats_left(seating)


def _remedy(problem: ExamProblem) -> str:
    return f"Add rooms or periods, open a closed room, or {allow_sharing(problem)}."


def _too_few_sittings(seating: Seating, crowded: list[_Claim], offered: int) -> Finding:
    problem, exams = seating.problem, _exams(crowded)
    wanted = union(claim.sittings for claim in crowded)
    rooms = {sitting % len(problem.rooms) for sitting in members(wanted)}
    where = some(problem.rooms[room].code for room in sorted(rooms))
    finding = Finding(
        f"{named(problem, exams)} may not share a room, and so need at least "
        f"{len(crowded):,} room-sittings (one room for one period). The rooms that suit their "
        f"sizes, needs and rules ({where}) offer them only {offered:,}.",
        _remedy(problem),
        events=codes_of(problem, exams),
    )
    return with_room_notes(finding, seating, exams)


def _claims(seating: Seating, opens: list[int]) -> dict[int, list[_Claim]]:
    """Return each exam's claims: on its largest room, on its second largest, and so on."""
    problem = seating.problem

    @cache
    def room_sittings(room: int, minutes: int) -> int:
        periods = seating.open_periods(problem.rooms[room], minutes)
        return bitset(period * len(problem.rooms) + room for period in members(periods))

    @cache
    def in_rooms(choice: Choice, least: int, minutes: int) -> int:
        return union(
            room_sittings(problem.room_index[room.code], minutes)
            for room, holds in zip(choice.rooms, choice.holds, strict=True)
            if holds >= least
        )

    @cache
    def least_sizes(choice: Choice, students: int, most_rooms: int) -> list[int]:
        return list(_least_sizes(students, choice.holds, most_rooms))

    claims = {}
    for at in sorted(seating.alone):
        exam, choice = problem.exams[at], seating.choices[at]
        in_periods = _in_periods(len(problem.rooms), opens[at])
        claims[at] = [
            _Claim(at, in_rooms(choice, least, exam.minutes) & in_periods)
            for least in least_sizes(choice, exam.size, seating.most_rooms(at))
        ]
    return claims


def _in_periods(rooms: int, periods: int) -> int:
    """Return the sittings of all of so many rooms, in a bitset of periods."""
    return union(((1 << rooms) - 1) << (period * rooms) for period in members(periods))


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


def _too_few_turns(
    seating: Seating, turns: Turns, opens: list[int], claims: list[_Claim]
) -> Finding | None:
    """Match again, for the exams of each length or more, with close periods counted as one."""
    problem = seating.problem
    for turnaround in sorted({0, problem.turnaround}):
        for minutes in sorted({problem.exams[exam].minutes for exam in seating.alone}):
            long = [claim for claim in claims if problem.exams[claim.exam].minutes >= minutes]
            periods = union(opens[claim.exam] for claim in long)
            close = turns.among(periods, minutes, turnaround)
            if len(close) == periods.bit_count():
                continue
            crowded, offered = _shortage(_merged(long, close, len(problem.rooms)))
            if crowded:
                finding = _too_few_sittings(seating, crowded, offered)
                return with_turn_notes(finding, problem, by_turnaround=turnaround > 0)
    return None


def _merged(claims: list[_Claim], turns: list[int], rooms: int) -> list[_Claim]:
    """Return the claims with a run of bits for each turn, in place of one for each period."""

    @cache
    def merged(sittings: int) -> int:
        return union(
            ((sittings >> (period * rooms)) & ((1 << rooms) - 1)) << (at * rooms)
            for at, turn in enumerate(turns)
            for period in members(turn)
        )

    return [_Claim(claim.exam, merged(claim.sittings)) for claim in claims]


def _groups_without_rooms(
    graph: Graph, seating: Seating, claims: dict[int, list[_Claim]]
) -> Iterator[Finding]:
    """Find exams that must be held together, for which no one period has rooms enough."""
    problem = graph.problem
    periods = [_in_periods(len(problem.rooms), 1 << at) for at in range(len(problem.periods))]
    for group in graph.groups.values():
        wanted = [claim for exam in group for claim in claims.get(exam, ())]
        if len(group) == 1 or not wanted:
            continue
        in_each_period = (
            [_Claim(claim.exam, claim.sittings & period) for claim in wanted] for period in periods
        )
        if all(_shortage(confined)[0] for confined in in_each_period):
            exams = _exams(wanted)
            finding = Finding(
                f"{named(problem, exams)} must be in one period and may not share a room, "
                f"but no period has the {counted(len(wanted), 'suitable room')} that they need.",
                f"Add rooms, let them be in different periods, or {allow_sharing(problem)}.",
                events=codes_of(problem, exams),
            )
            yield with_room_notes(finding, seating, exams)


def _too_few_seats_left(seating: Seating) -> Iterator[Finding]:
    """Find whether the seats run out, given that such an exam takes up the whole of a room."""
    problem, alone = seating.problem, sorted(seating.alone)
    needed = sum(seating.seats)
    for exam in alone:
        smallest = min((room.seats for room in seating.choices[exam].rooms), default=0)
        needed += max(smallest - seating.seats[exam], 0)
    offered = sum(seating.capacities or ())
    if needed > offered:
        finding = Finding(
            f"With {counted(len(alone), 'exam')} taking whole rooms, the exams need at least "
            f"{needed:,} seats in all, but the periods have {offered:,}.",
            _remedy(problem),
            events=codes_of(problem, alone),
        )
        yield with_room_notes(finding, seating, seating.exams)


def _exams(claims: list[_Claim]) -> list[int]:
    return sorted({claim.exam for claim in claims})
