"""What moving an event to each slot would do, and why a slot is blocked."""

from dataclasses import dataclass

from solver.core.placements import Timetable
from solver.search.editing.evaluator import MoveEvaluator, Totals


@dataclass(frozen=True, slots=True)
class Preview:
    """There are `reasons` only if the move would break a hard rule."""

    slot: int
    change: Totals
    reasons: tuple[str, ...]


def preview(evaluator: MoveEvaluator, event: int) -> list[Preview]:
    """Every slot but the event's own. Events that must share its slot go with it."""
    before, group, here = evaluator.totals, evaluator.group(event), evaluator.board.slots[event]
    found = []
    with evaluator.trial():
        for each in group:
            evaluator.lift(each)
        for slot in (slot for slot in evaluator.candidates(event) if slot != here):
            without = evaluator.board.tally.copy()
            for each in group:
                evaluator.place(each, slot)
            reasons = tuple(evaluator.reasons(group, slot, evaluator.board.tally - without))
            found.append(Preview(slot, evaluator.totals - before, reasons))
            for each in group:
                evaluator.lift(each)
    return found


def preview_of(evaluator: MoveEvaluator, moves: dict[int, int]) -> Preview:
    """Of sending these placed events to these slots. It undoes itself, but not any rooms."""
    before, tally = evaluator.totals, evaluator.board.tally.copy()
    back = {event: int(evaluator.board.slots[event]) for event in moves}

    def send(goals: dict[int, int]) -> None:
        for event, slot in goals.items():
            evaluator.lift(event)
            evaluator.place(event, slot)

    send(moves)
    added = evaluator.board.tally - tally
    reasons = (
        why for event, slot in moves.items() for why in evaluator.reasons([event], slot, added)
    )
    found = Preview(
        next(iter(moves.values())), evaluator.totals - before, tuple(dict.fromkeys(reasons))
    )
    send(back)
    return found


def move(evaluator: MoveEvaluator, event: int, slot: int) -> Timetable:
    """The new placements, exactly as previewed."""
    group = evaluator.group(event)
    with evaluator.trial():
        for each in group:
            evaluator.lift(each)
        for each in group:
            evaluator.place(each, slot)
        return evaluator.changes()
