"""Making, changing and adopting a what-if."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.editing.drafts import Outdated
from timetabler.editing.models import Standing
from timetabler.plans.history.steps import recording
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.tables.table import without_place
from timetabler.timetables import store
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.packing import pack, unpack
from timetabler.timetables.working import choose
from timetabler.whatifs.changes import Change, RowChange
from timetabler.whatifs.offers import what_ifs_of
from timetabler.whatifs.outcomes import first_draft


def changes_of(timetable: Timetable) -> list[Change]:
    if not timetable.changes:
        return []
    any_change: Any = RowChange
    for change_type in what_ifs_of(timetable.plan).change_types:
        any_change |= change_type
    return unpack(timetable.changes, list[any_change])


def in_words(what_if: Timetable, change: Change) -> str:
    """Tell of a change by the data that it branched from, which still have what it drops."""
    return change.in_words(store.problem_of(what_if.plan, what_if.base_id or what_if.snapshot_id))


def branch(
    source: Timetable, changes: Sequence[Change], text: str, user: Any, *, as_trial: bool = False
) -> Timetable:
    """Return a draft of the source with these as all its changes.

    A source that is already the draft of a what-if is changed in place.
    """
    plan, base_id = source.plan, source.base_id or source.snapshot_id
    problem = store.problem_of(plan, base_id)
    for change in changes:
        problem = change.apply(problem)
    placements = store.placements_of(source)
    if source.base_id and source.parent:
        # Taking back a change brings back the exams that it had left without a period.
        placements = store.placements_of(source.parent) | placements
    in_place = source.base_id and source.use == Use.DRAFT
    name = f"What if: {text}"[:200]
    draft = source if in_place else Timetable(plan=plan, use=Use.DRAFT, name=name, parent=source)
    placements, draft.marks = store.carried(source, problem, placements)
    score = kind_of(plan).parts.score(problem, placements)
    with transaction.atomic():
        lock_plan(plan.pk)
        unchanged = plan.timetables.select_for_update().filter(pk=source.pk)
        if in_place and not unchanged.filter(revision=source.revision).values_list("pk"):
            raise Outdated(source)
        draft.base_id, draft.changes = base_id, pack(list(changes))
        draft.closed, draft.is_trial = as_trial, as_trial
        draft.snapshot = store.take_snapshot(plan, problem)
        store.save_placements(draft, placements, score)
        # Earlier steps were taken on other data, and so can no longer be undone.
        draft.edits.update(standing=Standing.PAST)
        draft.edits.create(user=user, text=text, standing=Standing.PAST)
        store.prune_snapshots(plan)
    return draft


def adopt(source: Timetable, user: Any) -> Timetable:
    """Make the changes to the plan, all or none, and give an ordinary draft on its new data."""
    plan = source.plan
    changes = changes_of(source)
    texts = [in_words(source, change) for change in changes]
    with recording(plan, user) as step, plan.changing():
        step.text = "Adopted a what-if."
        step.detail = " ".join(f"{text}." for text in texts)
        for change, text in zip(changes, texts, strict=True):
            try:
                change.adopt(plan)
            except ProblemError as error:
                raise ProblemError(
                    f"The plan cannot take “{text}”. {without_place(error)}"
                ) from error
            audit.record(user, Activity.EDIT, f"Adopted from a what-if: {text}.", plan)
        problem = kind_of(plan).problem(plan)
        name = f"Adopted: {first_draft(source).name.removeprefix('What if: ')}"
        draft = store.copy_timetable(source, Use.DRAFT, name, onto=problem)
        choose(plan, draft)
        close(source)
        return draft


def close(what_if: Timetable) -> None:
    """Move a what-if from the open ones to the history."""
    what_if.plan.timetables.filter(pk=first_draft(what_if).pk).update(closed=True)
