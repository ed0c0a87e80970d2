"""The panel beside the board, which tells of the event in hand and its best moves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.core.placements import Room
from solver.search.editing.advice import Advice, best_moves
from solver.search.editing.evaluator import MoveEvaluator, Totals
from timetabler.editing.drafts import Draft, rooms_in_brief, rooms_of
from timetabler.timetables.grid import ROOMS_NAMED

MOVES_SHOWN = 5
NEIGHBOURS_SHOWN = 5
COUNTS_SHOWN = 2  # in the effect of a move


class Panel(NamedTuple):
    template: str
    context: Mapping[str, object]


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The rooms that an event may have, how many at once, and the rules on it in words."""

    rooms: Sequence[Room]
    most_rooms: int = 1
    rules: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Way:
    """A way to get the event into a slot."""

    slot: str
    time: str
    effect: str
    others: list[tuple[str, str]]  # each event that makes way, and where it goes


def describe_effect(evaluator: MoveEvaluator, change: Totals) -> str:
    """Return words such as "+2 back-to-backs, cost +14"."""
    counts = [evaluator.describe(rule, count) for rule, count in change.counts.items() if count]
    cost = f"cost {change.cost:+,.2f}".removesuffix(".00")
    return ", ".join([*counts[:COUNTS_SHOWN], cost])


def event_panel(draft: Draft, code: str, limits: Limits) -> Panel:
    problem = draft.problem
    event = draft.event_index(code)
    with draft.evaluator() as evaluator:
        moves = [] if event in evaluator.pinned else best_moves(evaluator, event)
        ways = [_way(draft, evaluator, code, advice) for advice in moves]
        worst_neighbours = evaluator.worst_neighbours(event)
    neighbours = []
    for other, reason in worst_neighbours[:NEIGHBOURS_SHOWN]:
        other_code = problem.events[other].code
        neighbours.append((other_code, reason, draft.slot_label(draft.slot_of(other_code))))
    placement = draft.placements.get(code)
    context = {
        "card": draft.display.cards(problem)[event],
        "placement": placement,
        "time": draft.slot_label(placement.slot) if placement else "",
        "used": rooms_of(placement) if placement else [],
        "many_rooms": placement and len(placement.seats) > ROOMS_NAMED,
        "all_rooms": limits.rooms,
        "most_rooms": limits.most_rooms,
        "beside": _seated_at_the_same_time(draft, code),
        "pinned": code in draft.timetable.marked.pinned,
        "plan_pin": next((pin for pin in problem.pins if pin.event == code), None),
        "rules": limits.rules,
        "neighbours": neighbours,
        "best": ways[:MOVES_SHOWN],
        "other_ways": ways[MOVES_SHOWN:],
    }
    return Panel("editing/panel.html", context)


def _way(draft: Draft, evaluator: MoveEvaluator, code: str, advice: Advice) -> Way:
    others = []
    for other, placement in advice.placements.items():
        if other == code:
            continue
        if placement.slot == draft.slot_of(other):
            others.append((other, rooms_in_brief(placement) or "no room"))
        else:
            others.append((other, draft.slot_label(placement.slot)))
    slot = draft.problem.slots[advice.slot].code
    effect = describe_effect(evaluator, advice.change)
    return Way(slot=slot, time=draft.slot_label(slot), effect=effect, others=others)


def _seated_at_the_same_time(draft: Draft, code: str) -> list[tuple[str, str]]:
    """Return the events that this one could swap rooms with, each with its rooms."""
    slot = draft.slot_of(code)
    return [
        (other, rooms_in_brief(placement))
        for other, placement in sorted(draft.placements.items())
        if other != code and placement.slot == slot and placement.seats
    ]
