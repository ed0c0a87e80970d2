"""Undoing and redoing a draft's edits, each person's own first."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from solver.core.errors import ProblemError
from timetabler.accounts.models import User
from timetabler.editing.drafts import Draft, Patch
from timetabler.editing.models import Edit, Standing
from timetabler.timetables.marks import Marks
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import placements_of


@dataclass(frozen=True, kw_only=True)
class Step:
    """An undo or a redo that has been worked out, and not yet stored."""

    forward: bool
    edit: Edit
    built_on_it: list[Edit]  # later edits of the same events, which go with it, newest first
    overtaken_by: list[Edit]  # later edits of other events, which stay
    after: Draft
    marks: Marks

    @property
    def edits(self) -> list[Edit]:
        return [*self.built_on_it, self.edit]


def undoable(timetable: Timetable, user: User | None = None) -> Edit | None:
    """Return the user's last edit or, if none of theirs is left, anybody's."""
    done = _edits(timetable, Standing.DONE)
    own = done.filter(user=user).last() if user else None
    return own or done.last()


def redoable(timetable: Timetable, user: User | None = None) -> Edit | None:
    """Return the first undone edit that nothing has superseded, and the user's own if any."""
    undone = list(_edits(timetable, Standing.UNDONE))
    if user:
        undone.sort(key=lambda edit: edit.user != user)
    return next((edit for edit in undone if _can_redo(timetable, edit)), None)


def next_step(draft: Draft, *, forward: bool, user: User | None) -> Step:
    """Work out this user's undo or redo. Without a user, it is of anybody's edit."""
    timetable = draft.timetable
    edit = redoable(timetable, user) if forward else undoable(timetable, user)
    if edit is None:
        raise ProblemError(f"There is nothing to {'redo' if forward else 'undo'}.")
    built_on_it, overtaken_by = _later_edits(timetable, edit)
    patch = Patch(placements={}, marks=timetable.marked)
    for each in (*built_on_it, edit):
        before, after = _patches(each)
        patch = _extended(patch, before, after) if forward else _extended(patch, after, before)
    return Step(
        forward=forward,
        edit=edit,
        built_on_it=built_on_it,
        overtaken_by=overtaken_by,
        after=draft.patched(patch),
        marks=patch.marks,
    )


def take(step: Step, user: User | None) -> str:
    """Store the step, and return what was done in words."""
    draft = step.after
    edits = draft.timetable.edits
    verb, standing = ("Redid", Standing.DONE) if step.forward else ("Undid", Standing.UNDONE)
    text = f"{verb}: {'; '.join(edit.text for edit in step.edits)}"
    measures = draft.measure()
    with transaction.atomic():
        draft.store(step.marks, measures)
        edits.filter(pk__in=[edit.pk for edit in step.edits]).update(standing=standing)
        edits.create(user=user, text=text, standing=Standing.PAST)
        draft.audit(user, text)
    return text


def names_of(edits: Iterable[Edit]) -> list[str]:
    return list(dict.fromkeys(edit.author for edit in edits))


def _edits(timetable: Timetable, standing: Standing) -> QuerySet[Edit]:
    return timetable.edits.filter(standing=standing).select_related("user")


def _patches(edit: Edit) -> tuple[Patch, Patch]:
    return unpack(edit.before, Patch), unpack(edit.after, Patch)


def _later_edits(timetable: Timetable, edit: Edit) -> tuple[list[Edit], list[Edit]]:
    """Return the later edits that rest on this one, newest first, and then the others."""
    touched = _touched(edit)
    resting: list[Edit] = []
    others = []
    for later in _edits(timetable, Standing.DONE).filter(pk__gt=edit.pk):
        if touched & _touched(later):
            touched |= _touched(later)
            resting.insert(0, later)
        else:
            others.append(later)
    return resting, others


def _touched(edit: Edit) -> set[str]:
    """Return the events that an edit moved, pinned or unpinned, and the clashes that it marked."""
    before, after = _patches(edit)
    pins = set(before.marks.pinned) ^ set(after.marks.pinned)
    notes = before.marks.resolved.items() ^ after.marks.resolved.items()
    return {*after.placements, *pins, *(key for key, _ in notes)}


def _can_redo(timetable: Timetable, edit: Edit) -> bool:
    """Say whether all that the edit touched is again as the edit found it."""
    before, _ = _patches(edit)
    placements, marks = placements_of(timetable), timetable.marked
    if any(placements.get(code) != was for code, was in before.placements.items()):
        return False
    for code in _touched(edit):
        if (code in marks.pinned) != (code in before.marks.pinned):
            return False
        if marks.resolved.get(code) != before.marks.resolved.get(code):
            return False
    resting, _ = _later_edits(timetable, edit)
    return not resting


def _extended(patch: Patch, start: Patch, end: Patch) -> Patch:
    """Add the way from `start` to `end`. Marks that are the same in both stay as they are now."""
    was, now = start.marks, end.marks
    unpinned = set(was.pinned) - set(now.pinned)
    pinned = (set(patch.marks.pinned) - unpinned) | (set(now.pinned) - set(was.pinned))
    reopened = was.resolved.keys() - now.resolved.keys()
    resolved = {key: note for key, note in patch.marks.resolved.items() if key not in reopened}
    resolved.update(now.resolved.items() - was.resolved.items())
    return Patch(
        placements=patch.placements | end.placements,
        marks=Marks(pinned=sorted(pinned), resolved=resolved),
    )
