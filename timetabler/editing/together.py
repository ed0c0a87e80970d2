"""Moving several events to one slot at once."""

from collections.abc import Sequence

from solver.core.placements import Timetable
from solver.search.editing.evaluator import MoveEvaluator
from solver.search.editing.previews import Preview, as_tried

Groups = dict[int, list[int]]  # each chosen event, and those that must move with it


def preview_together(evaluator: MoveEvaluator, events: Sequence[int]) -> list[Preview]:
    """Preview the move to each slot that suits them all, and does not yet hold them all."""
    before = evaluator.totals
    groups = _groups(evaluator, events)
    members = [member for group in groups.values() for member in group]
    slots = set.intersection(*(set(evaluator.candidates(event)) for event in events))
    own_slots = {int(evaluator.board.slots[event]) for event in events}
    if len(own_slots) == 1:
        slots -= own_slots
    found = []
    with evaluator.trial():
        for member in members:
            evaluator.lift(member)
        for slot in sorted(slots):
            with evaluator.trial():
                reasons = _send(evaluator, groups, slot)
                found.append(
                    as_tried(evaluator, slot, before=before, reasons=reasons, moved=members)
                )
                for member in members:  # which is quicker than loading the whole board again
                    evaluator.lift(member)
    return found


def move_together(evaluator: MoveEvaluator, events: Sequence[int], slot: int) -> Timetable:
    """Return the new placements of the move, exactly as it was previewed."""
    groups = _groups(evaluator, events)
    with evaluator.trial():
        for group in groups.values():
            for member in group:
                evaluator.lift(member)
        _send(evaluator, groups, slot)
        return evaluator.changes()


def _groups(evaluator: MoveEvaluator, events: Sequence[int]) -> Groups:
    groups: Groups = {}
    taken: set[int] = set()
    for event in events:
        if event not in taken:
            groups[event] = [each for each in evaluator.group(event) if each not in taken]
            taken.update(groups[event])
    return groups


def _send(evaluator: MoveEvaluator, groups: Groups, slot: int) -> tuple[str, ...]:
    """Place the lifted groups, and return the reasons why they may not stay."""
    reasons: list[str] = []
    for event, group in groups.items():
        without = evaluator.board.tally.copy()
        evaluator.send(group, event, slot)
        reasons.extend(evaluator.reasons(group, slot, evaluator.board.tally - without))
    return tuple(dict.fromkeys(reasons))
