"""What moving an event to each slot would do, and why a slot is blocked."""

from dataclasses import dataclass

from solver.editing.bench import Bench, Totals
from solver.placements import Timetable


@dataclass(frozen=True, slots=True)
class Preview:
    """There are `reasons` only if the move would break a hard rule."""

    slot: int
    change: Totals
    reasons: tuple[str, ...]


def preview(bench: Bench, event: int) -> list[Preview]:
    """Every slot but the event's own. Events that must share its slot go with it."""
    before, group, here = bench.totals, bench.group(event), bench.board.slots[event]
    found = []
    with bench.trial():
        for each in group:
            bench.lift(each)
        for slot in (slot for slot in bench.candidates(event) if slot != here):
            without = bench.board.tally.copy()
            for each in group:
                bench.place(each, slot)
            reasons = tuple(bench.reasons(group, slot, bench.board.tally - without))
            found.append(Preview(slot, bench.totals - before, reasons))
            for each in group:
                bench.lift(each)
    return found


def preview_of(bench: Bench, moves: dict[int, int]) -> Preview:
    """Of sending these placed events to these slots. It undoes itself, but not any rooms."""
    before, tally = bench.totals, bench.board.tally.copy()
    back = {event: int(bench.board.slots[event]) for event in moves}

    def send(goals: dict[int, int]) -> None:
        for event, slot in goals.items():
            bench.lift(event)
            bench.place(event, slot)

    send(moves)
    added = bench.board.tally - tally
    reasons = (why for event, slot in moves.items() for why in bench.reasons([event], slot, added))
    found = Preview(
        next(iter(moves.values())), bench.totals - before, tuple(dict.fromkeys(reasons))
    )
    send(back)
    return found


def move(bench: Bench, event: int, slot: int) -> Timetable:
    """The new placements, exactly as previewed."""
    group = bench.group(event)
    with bench.trial():
        for each in group:
            bench.lift(each)
        for each in group:
            bench.place(each, slot)
        return bench.changes()
