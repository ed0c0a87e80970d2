"""How a draft stands: its counts, its cost and the hard rules that it breaks."""

from typing import NamedTuple

from solver.core.score import Violation
from solver.core.words import counted
from timetabler.editing.drafts import Draft
from timetabler.editing.undoing import redoable, undoable
from timetabler.timetables.basis import basis_of
from timetabler.timetables.marks import CLASH, key_of

BREACHES_SHOWN = 30


class Breach(NamedTuple):
    violation: Violation
    key: str
    note: str  # how it is resolved, if it is


def status_of(draft: Draft) -> dict[str, object]:
    """Return the context of editing/status.html."""
    notes = draft.timetable.marked.resolved
    breaches = []
    for violation in draft.breaches:
        key = key_of(violation)
        breaches.append(Breach(violation, key, note=notes.get(key, "")))
    unresolved = [breach for breach in breaches if not breach.note]
    resolved = [breach for breach in breaches if breach.note]
    with draft.evaluator() as evaluator:
        nouns = dict(evaluator.nouns)
        if not evaluator.allows_clashes:  # so that any are among the breaches
            nouns.pop(CLASH, None)
    counts = [counted(draft.totals.counts[rule], noun) for rule, noun in nouns.items()]
    return {
        "basis": basis_of(draft.timetable.plan, draft.timetable),
        "counts": ", ".join(counts),
        "cost": draft.totals.cost,
        "breaches": (unresolved + resolved)[:BREACHES_SHOWN],
        "breach_count": len(breaches),
        "open_count": len(unresolved),
        "undo": undoable(draft.timetable),
        "redo": redoable(draft.timetable),
    }
