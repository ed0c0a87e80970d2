"""What moving an event to each slot would do, and why a slot is blocked."""

from dataclasses import dataclass, field

from solver.core.placements import Timetable
from solver.search.editing.evaluator import MoveEvaluator, Totals


@dataclass(frozen=True, slots=True)
class Preview:
    """What a move would change. There are `reasons` only if it would break a hard rule."""

    slot: int
    change: Totals
    reasons: tuple[str, ...]
    reroomed: int = 0  # how many other events would change rooms
    placements: Timetable = field(default_factory=dict)  # if the evaluator `previews_placements`


def as_tried(
    evaluator: MoveEvaluator,
    slot: int,
    *,
    before: Totals,
    reasons: tuple[str, ...],
    moved: list[int],
) -> Preview:
    """Return the preview of a move that is on the board now."""
    return Preview(
        slot=slot,
        change=evaluator.totals - before,
        reasons=reasons,
        reroomed=len(evaluator.changed_events().difference(moved)),
        placements=evaluator.changes() if evaluator.previews_placements else {},
    )


def preview(evaluator: MoveEvaluator, event: int) -> list[Preview]:
    """Preview a move to each other slot. Events that must share the event's slot go with it."""
    before = evaluator.totals
    group = evaluator.group(event)
    own_slot = evaluator.board.slots[event]
    found = []
    with evaluator.trial():
        for each in group:
            evaluator.lift(each)
        for slot in evaluator.candidates(event):
            if slot == own_slot:
                continue
            without = evaluator.board.tally.copy()
            with evaluator.trial():
                evaluator.send(group, event, slot)
                reasons = tuple(evaluator.reasons(group, slot, evaluator.board.tally - without))
                found.append(as_tried(evaluator, slot, before=before, reasons=reasons, moved=group))
                for each in group:  # which is quicker than loading the whole board again
                    evaluator.lift(each)
    return found


def preview_of(evaluator: MoveEvaluator, moves: dict[int, int]) -> Preview:
    """Preview sending several placed events to these slots at once.

    The events are put back in their slots afterwards, but not necessarily in their rooms.
    """
    before = evaluator.totals
    tally_before = evaluator.board.tally.copy()
    old_slots = {event: int(evaluator.board.slots[event]) for event in moves}
    _send(evaluator, moves)
    added = evaluator.board.tally - tally_before
    change = evaluator.totals - before
    reasons: list[str] = []
    for event, slot in moves.items():
        reasons.extend(evaluator.reasons([event], slot, added))
    _send(evaluator, old_slots)
    first_slot = next(iter(moves.values()))
    return Preview(first_slot, change, reasons=tuple(dict.fromkeys(reasons)))


def _send(evaluator: MoveEvaluator, moves: dict[int, int]) -> None:
    for event, slot in moves.items():
        evaluator.lift(event)
        evaluator.place(event, slot)


def move(evaluator: MoveEvaluator, event: int, slot: int) -> Timetable:
    """Return the new placements of a move, exactly as it was previewed."""
    group = evaluator.group(event)
    with evaluator.trial():
        for each in group:
            evaluator.lift(each)
        evaluator.send(group, event, slot)
        return evaluator.changes()
