"""What a user can do to a draft. Each action turns a form's fields into a patch and its words."""

from collections.abc import Callable
from dataclasses import replace

from django.http import QueryDict

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.core.words import listed
from timetabler.editing.displays import display_of
from timetabler.editing.drafts import Draft, Patch
from timetabler.timetables.marks import key_of

NOTE_LENGTH = 300
Action = Callable[[Draft, QueryDict], tuple[Patch, str]]


def move(draft: Draft, given: QueryDict) -> tuple[Patch, str]:
    dropped = display_of(draft).dropped(*(given.get(name, "") for name in ("event", "to", "room")))
    return _moving(draft, dropped)


def make_way(draft: Draft, given: QueryDict) -> tuple[Patch, str]:
    from solver.search.editing import advice

    event, slot = draft.event(given.get("event", "")), draft.slot(given.get("to", ""))
    with draft.evaluator() as evaluator:
        if (found := advice.make_way(evaluator, event, slot)) is None:
            raise ProblemError(f"No short chain of moves clears that {draft.parts.slot}.")
    return _moving(draft, found.placements)


def rooms(draft: Draft, given: QueryDict) -> tuple[Patch, str]:
    code = given.get("event", "")
    wanted = {code: (_placed(draft, code).period, given.getlist("room"))}
    return _moving(draft, draft.parts.seat(draft.problem, draft.placements, wanted))


def swap(draft: Draft, given: QueryDict) -> tuple[Patch, str]:
    a, b = given.get("event", ""), given.get("other", "")
    wanted = {
        mine: (_placed(draft, mine).period, [room for room, _ in _placed(draft, theirs).seats])
        for mine, theirs in ((a, b), (b, a))
    }
    return _moving(draft, draft.parts.seat(draft.problem, draft.placements, wanted))


def pin(draft: Draft, given: QueryDict) -> tuple[Patch, str]:
    """Pin, or unpin what is pinned."""
    code, marks = given.get("event", ""), draft.row.marked
    _placed(draft, code)
    verb = "Unpinned" if code in marks.pinned else "Pinned"
    return Patch({}, replace(marks, pinned=sorted({*marks.pinned} ^ {code}))), f"{verb} {code}"


def resolve(draft: Draft, given: QueryDict) -> tuple[Patch, str]:
    """Mark a clash as resolved with a note or, without one, open it again."""
    key, marks = given.get("key", ""), draft.row.marked
    note = " ".join(given.get("note", "").replace("\0", "").split())
    clash = next((each for each in draft.breaches if key_of(each) == key), None)
    if clash is None or clash.rule != "clash":
        raise ProblemError("That clash is no longer there.")
    if len(note) > NOTE_LENGTH or not (note or key in marks.resolved):
        raise ProblemError(f"Say how the clash is resolved, in at most {NOTE_LENGTH} characters.")
    resolved = {at: text for at, text in (marks.resolved | {key: note}).items() if text}
    what = f"the clash of {listed(clash.events)}"
    text = f"Resolved {what}: {note}" if note else f"Reopened {what}"
    return Patch({}, replace(marks, resolved=resolved)), text


ACTIONS: dict[str, Action] = {
    each.__name__: each for each in (move, make_way, rooms, swap, pin, resolve)
}


def _placed(draft: Draft, code: str) -> Placement:
    draft.event(code)
    if code not in draft.placements:
        raise ProblemError(f"Give {code} a {draft.parts.slot} first.")
    return draft.placements[code]


def _moving(draft: Draft, placements: Timetable) -> tuple[Patch, str]:
    changed = {code: at for code, at in placements.items() if at != draft.placements.get(code)}
    if not changed:
        raise ProblemError("That would change nothing.")
    if pinned := [code for code in changed if code in draft.row.marked.pinned]:
        raise ProblemError(f"Unpin {listed(pinned)} first.")
    if not draft.layout.has_rooms:
        names = {each.code: each.label for each in draft.problem.slots}
        gifts = (
            f"{code} to {names[at.period]}, in place of {names[draft.placements[code].period]}"
            for code, at in changed.items()
        )
        return Patch(dict(changed), draft.row.marked), f"Gave {'; '.join(gifts)}"
    steps = (
        f"{code} from {_where(draft.placements.get(code))} to {_where(at)}"
        for code, at in changed.items()
    )
    return Patch(dict(changed), draft.row.marked), f"Moved {'; '.join(steps)}"


def _where(placement: Placement | None) -> str:
    if placement is None:
        return "nowhere"
    used = ", ".join(room for room, _ in placement.seats)
    return f"{placement.period} ({used})" if used else placement.period
