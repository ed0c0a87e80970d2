"""Undoing and redoing a draft's edits."""

from django.db import transaction

from solver.core.errors import ProblemError
from timetabler.accounts.models import User
from timetabler.editing.drafts import Draft, Patch
from timetabler.editing.models import Edit, Standing
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack


def step(draft: Draft, *, forward: bool, user: User | None) -> Draft:
    """Redo or undo one edit, and return the draft as it then is."""
    edit = redoable(draft.timetable) if forward else undoable(draft.timetable)
    if edit is None:
        raise ProblemError(f"There is nothing to {'redo' if forward else 'undo'}.")
    if forward:
        patch = unpack(edit.after, Patch)
        edit.standing = Standing.DONE
        text = f"Redid: {edit.text}"
    else:
        patch = unpack(edit.before, Patch)
        edit.standing = Standing.UNDONE
        text = f"Undid: {edit.text}"
    after = draft.patched(patch)
    measures = after.measure()
    with transaction.atomic():
        after.store(patch.marks, measures)
        edit.save(update_fields=["standing"])
        draft.timetable.edits.create(user=user, text=text, standing=Standing.PAST)
        draft.audit(user, text)
    return after


def undoable(timetable: Timetable) -> Edit | None:
    return timetable.edits.filter(standing=Standing.DONE).last()


def redoable(timetable: Timetable) -> Edit | None:
    return timetable.edits.filter(standing=Standing.UNDONE).first()
