"""The panel beside the board, which tells of the event in hand and its best moves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.core.placements import Room
from solver.search.editing.advice import Advice, best_moves
from solver.search.editing.evaluator import MoveEvaluator, Totals
from timetabler.editing.drafts import Draft, rooms_in_brief, rooms_of
from timetabler.editing.rows import Row
from timetabler.timetables.grid import ROOMS_NAMED
from timetabler.timetables.tiles import layout_of

MOVES_SHOWN = 3
NEIGHBOURS_SHOWN = 5
COUNTS_SHOWN = 2  # in the effect of a move

Brief = Callable[[MoveEvaluator, Totals], str]  # says what a move does, in a few words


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
    tone: str
    words: str
    effect: str
    others: list[tuple[str, str]]  # each event that makes way, and where it goes


def tone_of(change: Totals) -> str:
    """Say whether a move that breaks no hard rule leaves things better, worse or the same."""
    if change.distance < 0 or change.cost < 0:
        return "better"
    return "worse" if change.cost > 0 else "same"


def describe_effect(evaluator: MoveEvaluator, change: Totals) -> str:
    """Return words such as "+2 back-to-backs, cost +14"."""
    counts = [evaluator.describe(rule, count) for rule, count in change.counts.items() if count]
    cost = f"cost {change.cost:+,.2f}".removesuffix(".00")
    return ", ".join([*counts[:COUNTS_SHOWN], cost])


def event_panel(draft: Draft, row: Row, limits: Limits, *, brief: Brief | None) -> Panel:
    """Tell of an event. Without `brief` no moves are weighed, and so no engine is needed."""
    problem, code = draft.problem, row.code
    cards = layout_of(draft.display, problem).cards
    event = draft.event_index(code)
    ways = []
    neighbours = []
    if brief:
        with draft.evaluator() as evaluator:
            moves = [] if event in evaluator.pinned else best_moves(evaluator, event)
            ways = [_way(draft, evaluator, code, advice, brief) for advice in moves]
            worst_neighbours = evaluator.worst_neighbours(event)
        for other, reason in worst_neighbours[:NEIGHBOURS_SHOWN]:
            card = cards[problem.events[other].code]
            neighbours.append((card, reason, _time(draft, draft.slot_of(card.code))))
    placement = draft.placements.get(code)
    plan_pin = next((pin for pin in problem.pins if pin.event == code), None)
    context = {
        "card": cards[code],
        "held": row,
        "placement": placement,
        "used": rooms_of(placement) if placement else [],
        "many_rooms": placement and len(placement.seats) > ROOMS_NAMED,
        "all_rooms": limits.rooms,
        "most_rooms": limits.most_rooms,
        "beside": _seated_at_the_same_time(draft, code),
        "pinned": code in draft.timetable.marked.pinned,
        "plan_pin": _time(draft, plan_pin.slot) if plan_pin else "",
        "rules": limits.rules,
        "neighbours": neighbours,
        "best": ways[:MOVES_SHOWN],
        "other_ways": ways[MOVES_SHOWN:],
    }
    return Panel("workspace/event.html", context)


def _time(draft: Draft, slot: str) -> str:
    target = layout_of(draft.display, draft.problem).targets.get(slot)
    return target.label if target else draft.slot_label(slot)


def _way(draft: Draft, evaluator: MoveEvaluator, code: str, advice: Advice, brief: Brief) -> Way:
    cards = layout_of(draft.display, draft.problem).cards
    others = []
    for other, placement in advice.placements.items():
        if other == code:
            continue
        name = cards[other].title or other
        if placement.slot == draft.slot_of(other):
            others.append((name, rooms_in_brief(placement) or "no room"))
        else:
            others.append((name, _time(draft, placement.slot)))
    slot = draft.problem.slots[advice.slot].code
    return Way(
        slot=slot,
        time=_time(draft, slot),
        tone=tone_of(advice.change),
        words=brief(evaluator, advice.change),
        effect=describe_effect(evaluator, advice.change),
        others=others,
    )


def _seated_at_the_same_time(draft: Draft, code: str) -> list[tuple[str, str]]:
    """Return the events that this one could swap rooms with, each with its rooms."""
    slot = draft.slot_of(code)
    return sorted(
        (other, rooms_in_brief(placement))
        for other, placement in draft.placements.items()
        if placement.slot == slot and other != code and placement.seats
    )
