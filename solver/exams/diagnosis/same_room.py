"""Exams that must be in the same room, and cannot be."""

from collections import defaultdict
from collections.abc import Iterator

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.exams.diagnosis.graph import Graph
from solver.exams.diagnosis.room_notes import allow_sharing, with_room_notes, with_turn_notes
from solver.exams.diagnosis.seating import Seating
from solver.exams.diagnosis.turns import Turns, Wanted
from solver.exams.diagnosis.wording import codes_of
from solver.exams.naming import named, stated
from solver.exams.room_use import capacity
from solver.exams.rules import rule_type


def impossible(graph: Graph, seating: Seating, turns: Turns, opens: list[int]) -> Iterator[Finding]:
    """Find each rule whose exams have no room in common, or cannot all be in it."""
    for rule in graph.hard_rules:
        if not rule_type(rule.kind).shares_room:
            continue
        exams = [exam for exam in graph.positions(rule) if exam in seating.choices]
        if len(exams) < 2:
            continue
        demand = stated(graph.problem, rule)
        if finding := (
            _no_common_room(seating, exams, demand)
            or _not_at_once(graph, seating, exams, demand)
            or _not_in_turn(seating, turns, opens, exams, demand)
        ):
            yield finding


def _no_common_room(seating: Seating, exams: list[int], demand: str) -> Finding | None:
    """The exam with the fewest rooms must fit into rooms that all the others may use too."""
    problem = seating.problem
    codes = frozenset.intersection(*(seating.choices[exam].codes for exam in exams))
    common = [room for room in seating.rooms if room.code in codes]
    most = min(map(seating.most_rooms, exams))
    for at in exams:
        holds = sorted((capacity(room, problem.exams[at]) for room in common), reverse=True)
        if sum(holds[:most]) >= problem.exams[at].size:
            return None
    if common:
        lack = f"the rooms that suit them all ({some(sorted(codes))}) are too small for any of them"
    else:
        lack = "no room suits the needs, rules and pins of them all"
    finding = Finding(
        f"{demand}, but {lack}.",
        "Add a room that suits them all, relax their needs and rules, or give this rule a weight.",
        events=codes_of(problem, exams),
    )
    return with_room_notes(finding, seating, exams)


def _not_at_once(graph: Graph, seating: Seating, exams: list[int], demand: str) -> Finding | None:
    """Find exams of the rule that must also be in one period, and cannot share their rooms."""
    problem = graph.problem
    by_group = defaultdict(list)
    for exam in exams:
        by_group[graph.leader[exam]].append(exam)
    for together in by_group.values():
        if len(together) < 2:
            continue
        both = f"{demand}, and {named(problem, together)} in the same period"
        if seating.alone.intersection(together):
            return Finding(
                f"{both}, but they may not share a room.",
                f"Relax one of these rules, or {allow_sharing(problem)}.",
                events=codes_of(problem, together),
            )
        needed, offered = seating.needed(together), seating.most_seats_together(together)
        if needed > offered:
            most = counted(max(map(seating.most_rooms, together)), "room")
            finding = Finding(
                f"{both}, but they need {needed:,} seats, and can have {offered:,} in {most}.",
                "Relax one of these rules, add a larger room, or raise their most_rooms.",
                events=codes_of(problem, together),
            )
            return with_room_notes(finding, seating, together)
    return None


def _not_in_turn(
    seating: Seating, turns: Turns, opens: list[int], exams: list[int], demand: str
) -> Finding | None:
    """Find exams of the rule that may not share the room, and outnumber its sittings."""
    problem = seating.problem
    alone = [
        Wanted(at, opens[at], problem.exams[at].minutes) for at in exams if at in seating.alone
    ]
    shortfall = turns.shortfall(alone, problem.turnaround)
    if shortfall is None:
        return None
    finding = Finding(
        f"{demand} and may not share it, but it has only {counted(shortfall.fitting, 'sitting')} "
        f"for {len(shortfall.exams):,} of them.",
        f"Split the rule, open more periods to these exams, or {allow_sharing(problem)}.",
        events=codes_of(problem, shortfall.exams),
    )
    if shortfall.fitting == shortfall.periods.bit_count():
        return finding
    by_turnaround = shortfall.fitting < turns.count(shortfall.periods, shortfall.minutes)
    return with_turn_notes(finding, problem, by_turnaround=by_turnaround)
