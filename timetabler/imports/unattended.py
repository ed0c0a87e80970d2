"""An upload that a program sends. Nobody sees its preview, so its orders say what follows."""

from dataclasses import dataclass, field

from timetabler.imports import upload_cache
from timetabler.imports.changes import Change, Fault, Preview
from timetabler.imports.models import Upload

ANSWER_ONCE = "Import such a file once on the plan's Upload page, which remembers how it is read."


@dataclass(frozen=True, kw_only=True)
class Orders:
    adds: bool
    table: str | None = None  # that every file holds; without it, each is recognised
    dry_run: bool = False
    allow_removals: bool = False  # even those that the preview would ask about


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What the preview would have shown. It outlasts the files, so that it can be fetched."""

    changes: list[Change] = field(default_factory=list)
    drafts: list[str] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    errors: list[Fault] = field(default_factory=list)


def orders_of(upload: Upload) -> Orders | None:
    try:
        return upload_cache.get(upload, "orders")
    except upload_cache.LostError:
        return None


def outcome_of(preview: Preview, orders: Orders, note: str) -> Outcome:
    """Refuse whatever a page would have asked its user about."""
    errors, warnings = [], []
    for file in preview.used:
        name, reading = file.source.name, file.reading
        errors += [Fault(each.message, name, each.line) for each in reading.errors]
        errors += [
            Fault(f"{each.text} {ANSWER_ONCE}", name, each.line) for each in reading.questions
        ]
        warnings += [Fault(each.message, name, each.line) for each in reading.warnings]
    if preview.fault:
        errors.append(preview.fault)
    if preview.large_removals and not orders.allow_removals:
        remedy = "Send allow_removals if you mean that."
        errors.append(Fault(f"This would remove {preview.large_removals}. {remedy}"))
    if not errors and not preview.changes and not preview.drafts:
        errors.append(Fault("These files hold nothing for this plan."))
    remarks = [note, *preview.warnings, *preview.notes, *(each.cause for each in preview.questions)]
    warnings += [Fault(remark) for remark in remarks if remark]
    return Outcome(changes=preview.changes, drafts=preview.drafts, warnings=warnings, errors=errors)
