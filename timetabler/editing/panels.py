"""The panel beside the tiles, which tells of the event in hand and its best moves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from solver.core.placements import Room, Timetable
from solver.search.editing.advice import Advice, best_moves
from solver.search.editing.evaluator import MoveEvaluator, Totals
from timetabler.editing.drafts import Draft, rooms_in_brief, rooms_of
from timetabler.editing.rows import Row
from timetabler.timetables.allocations import ROOMS_NAMED
from timetabler.timetables.frames import groups_in
from timetabler.timetables.tiles import Layout

MOVES_SHOWN = 3
MORE_MOVES_SHOWN = 30  # folded away
NEIGHBOURS_SHOWN = 5
COUNTS_SHOWN = 2  # in the effect of a move


class Words(NamedTuple):
    """What a move that breaks no hard rule would do."""

    brief: str  # for a tile
    fuller: str  # for the panel, which has more space
    detail: str  # for a tooltip


class Panel(NamedTuple):
    template: str
    context: Mapping[str, object]


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The rooms that an event may have, how many at once, and the rules on it in words."""

    rooms: Sequence[Room]
    most_rooms: int = 1
    rules: Sequence[str] = ()
    most_people: int | None = None


@dataclass(frozen=True, kw_only=True)
class OtherGroup:
    """A group to which one student could move, and what that would do."""

    code: str
    time: str
    places: str  # how full it is
    tone: str
    effects: list[str]
    following: str  # the groups of the course's other parts that go with it


@dataclass(frozen=True, kw_only=True)
class Way:
    """A way to get the event into a slot."""

    slot: str
    time: str
    tone: str
    words: str
    effect: str
    others: list[tuple[str, str]]  # each event that makes way, and where it goes


class Teller(Protocol):
    """What a panel asks of an editor."""

    draft: Draft
    layout: Layout

    def row(self, code: str) -> Row: ...
    def name(self, code: str) -> str: ...
    def when(self, code: str) -> str: ...
    def slot_name(self, slot: str) -> str: ...
    def limits(self, event: int) -> Limits: ...
    def held_at_once(self, code: str) -> list[str]: ...
    def words_for(
        self, evaluator: MoveEvaluator, change: Totals, placements: Timetable
    ) -> Words: ...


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


def event_panel(editor: Teller, code: str, *, with_moves: bool) -> Panel:
    """Tell of an event. Only its moves and neighbours need the engine."""
    draft, cards = editor.draft, editor.layout.cards
    problem = draft.problem
    event = draft.event_index(code)
    limits = editor.limits(event)
    ways = []
    neighbours = []
    if with_moves:
        with draft.evaluator() as evaluator:
            moves = [] if event in evaluator.pinned else best_moves(evaluator, event)
            shown = sorted(moves, key=_fewest_moved)[: MOVES_SHOWN + MORE_MOVES_SHOWN]
            ways = [_way(editor, evaluator, code, advice) for advice in shown]
            worst_neighbours = evaluator.worst_neighbours(event)
        for other, reason in worst_neighbours[:NEIGHBOURS_SHOWN]:
            card = cards[problem.events[other].code]
            neighbours.append((card, reason, editor.when(card.code)))
    placement = draft.placements.get(code)
    plan_pin = next((pin for pin in problem.pins if pin.event == code), None)
    card = cards[code]
    context = {
        "card": card,
        "held": editor.row(code),
        "time": editor.when(code),
        "staff": [name for name in card.staff if name not in groups_in(card.group)],
        "placement": placement,
        "used": rooms_of(placement) if placement else [],
        "many_rooms": placement and len(placement.seats) > ROOMS_NAMED,
        "all_rooms": limits.rooms,
        "most_rooms": limits.most_rooms,
        "beside": sorted(
            (other, rooms_in_brief(draft.placements[other]))
            for other in editor.held_at_once(code)
            if draft.placements[other].seats
        ),
        "pinned": code in draft.timetable.marked.pinned,
        "plan_pin": editor.slot_name(plan_pin.slot) if plan_pin else "",
        "rules": limits.rules,
        "most_people": limits.most_people,
        "neighbours": neighbours,
        "best": ways[:MOVES_SHOWN],
        "other_ways": ways[MOVES_SHOWN:],
    }
    return Panel("workspace/event.html", context)


def _fewest_moved(advice: Advice) -> tuple[int, float, int]:
    """Rank by the effect and, among equals, by how few events are disturbed."""
    return advice.change.distance, advice.change.cost, len(advice.placements)


def _way(editor: Teller, evaluator: MoveEvaluator, code: str, advice: Advice) -> Way:
    draft = editor.draft
    others = []
    for other, placement in advice.placements.items():
        if other == code or placement.is_where(draft.placements.get(other)):
            continue
        name = editor.name(other)
        if placement.slot == draft.slot_of(other):
            others.append((name, rooms_in_brief(placement) or "no room"))
        else:
            others.append((name, editor.slot_name(placement.slot)))
    slot = draft.problem.slots[advice.slot].code
    words = editor.words_for(evaluator, advice.change, advice.placements)
    return Way(
        slot=slot,
        time=editor.slot_name(slot),
        tone=tone_of(advice.change),
        words=words.fuller,
        effect=words.detail,
        others=others,
    )
