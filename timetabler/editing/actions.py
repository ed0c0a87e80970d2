"""What a user can do to a draft. Each action turns a form's fields into a patch and its words."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from django.http import QueryDict

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.core.words import listed, some
from solver.search.editing import advice
from timetabler.editing.drafts import Draft, Patch, rooms_of
from timetabler.editing.editors import editor_of
from timetabler.timetables.marks import CLASH, key_of

NOTE_LENGTH = 300


class Change(NamedTuple):
    patch: Patch
    text: str  # for the history


def move(draft: Draft, fields: QueryDict) -> Change:
    """Drop what is in hand on a target."""
    codes, target = _chosen(fields), fields.get("to", "")
    if len(codes) > 1:
        placements = editor_of(draft).drop_together(codes, target=target)
    else:
        placements = editor_of(draft).drop(codes[0], target=target, room=fields.get("room", ""))
    return _change_placements(draft, placements)


def make_way(draft: Draft, fields: QueryDict) -> Change:
    """Move an event to a slot, and the events in its way elsewhere."""
    event = draft.event_index(fields.get("event", ""))
    slot = draft.slot_index(fields.get("to", ""))
    with draft.evaluator() as evaluator:
        way = advice.make_way(evaluator, event, slot)
    if way is None:
        raise ProblemError(f"No short chain of moves clears that {draft.parts.slot}.")
    return _change_placements(draft, way.placements)


def change_rooms(draft: Draft, fields: QueryDict) -> Change:
    code = fields.get("event", "")
    wanted = {code: (_require_placement(draft, code).slot, fields.getlist("room"))}
    return _change_placements(draft, draft.parts.seat(draft.problem, draft.placements, wanted))


def swap_rooms(draft: Draft, fields: QueryDict) -> Change:
    code = fields.get("event", "")
    other_code = fields.get("other", "")
    placement = _require_placement(draft, code)
    other = _require_placement(draft, other_code)
    wanted = {
        code: (placement.slot, rooms_of(other)),
        other_code: (other.slot, rooms_of(placement)),
    }
    return _change_placements(draft, draft.parts.seat(draft.problem, draft.placements, wanted))


def regroup(draft: Draft, fields: QueryDict) -> Change:
    """Move a student to another group. A pin holds only a section's time and room."""
    placements, text = editor_of(draft).regroup(fields.get("student", ""), to=fields.get("to", ""))
    return Change(Patch(placements=dict(placements), marks=draft.timetable.marked), text)


def pin(draft: Draft, fields: QueryDict) -> Change:
    """Pin events where they are or, if all of them are pinned, unpin them."""
    codes = _chosen(fields)
    for code in codes:
        _require_placement(draft, code)
    marks = draft.timetable.marked
    pinned = set(marks.pinned)
    names = some(map(editor_of(draft).name, codes))
    if pinned.issuperset(codes):
        pinned.difference_update(codes)
        text = f"Unpinned {names}"
    else:
        pinned.update(codes)
        text = f"Pinned {names}"
    return Change(Patch(placements={}, marks=replace(marks, pinned=sorted(pinned))), text)


def resolve(draft: Draft, fields: QueryDict) -> Change:
    """Mark a clash as resolved with a note or, without one, open it again."""
    key = fields.get("key", "")
    note = " ".join(fields.get("note", "").replace("\0", "").split())
    marks = draft.timetable.marked
    clash = next((breach for breach in draft.breaches if key_of(breach) == key), None)
    if clash is None or clash.rule != CLASH:
        raise ProblemError("That clash is no longer there.")
    if len(note) > NOTE_LENGTH or (not note and key not in marks.resolved):
        raise ProblemError(f"Say how the clash is resolved, in at most {NOTE_LENGTH} characters.")
    resolved = dict(marks.resolved)
    if note:
        resolved[key] = note
        text = f"Resolved the clash of {listed(clash.events)}: {note}"
    else:
        del resolved[key]
        text = f"Reopened the clash of {listed(clash.events)}"
    return Change(Patch(placements={}, marks=replace(marks, resolved=resolved)), text)


# By the value of a form's `action` field.
ACTIONS: dict[str, Callable[[Draft, QueryDict], Change]] = {
    "move": move,
    "make_way": make_way,
    "rooms": change_rooms,
    "swap": swap_rooms,
    "regroup": regroup,
    "pin": pin,
    "resolve": resolve,
}


def _chosen(fields: QueryDict) -> list[str]:
    return list(dict.fromkeys(fields.getlist("event"))) or [""]


def _require_placement(draft: Draft, code: str) -> Placement:
    draft.event_index(code)  # refuses an unknown code
    if code not in draft.placements:
        raise ProblemError(f"Give {code} a {draft.parts.slot} first.")
    return draft.placements[code]


def _change_placements(draft: Draft, placements: Timetable) -> Change:
    changed = {
        code: placement
        for code, placement in placements.items()
        if placement != draft.placements.get(code)
    }
    # The others have only been given the students who lacked a group.
    moved = draft.moved_by(changed)
    if not moved:
        raise ProblemError("That would change nothing.")
    marks = draft.timetable.marked
    if pinned := [code for code in moved if code in marks.pinned]:
        raise ProblemError(f"Unpin {listed(map(editor_of(draft).name, pinned))} first.")
    patch = Patch(placements=dict(changed), marks=marks)
    return Change(patch, editor_of(draft).describe_move(moved))
