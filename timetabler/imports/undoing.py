"""The job of an undo. It is an upload without files, whose rows come from the plan's history."""

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.imports.models import Upload
from timetabler.imports.progress import Report
from timetabler.plans.history import steps, versions
from timetabler.plans.models import Step
from timetabler.wording import count

STALE = "The plan changed before the undo could begin. Look at its history again."


def undo(upload: Upload, number: int, report: Report) -> None:
    """Put the plan back as it was before a step, unless it has changed since the user looked."""
    plan = upload.plan
    undone = plan.steps.filter(number=number).first()
    if undone is None:
        raise ProblemError(versions.FORGOTTEN)
    report(0.05, "Keeping a copy of the plan as it is")
    before = versions.current_version(plan)
    report(0.2, "Comparing with the earlier data")
    restoration = versions.restoration(plan, undone, before)
    with steps.recording(plan, upload.user, before) as step, plan.changing():
        if plan.revision - 1 != upload.revision:
            raise ProblemError(STALE)
        step.undoes = undone.number
        step.text = _in_words(undone)
        step.detail = f"The plan is as it was before this: {undone.text}"
        # In the same transaction, so that a repeated job cannot undo twice.
        upload.finish(f"{step.text} {step.detail}", plan.revision)
        restoration.store(plan, lambda fraction: report(0.4 + 0.6 * fraction, "Storing"))
        audit.record(upload.user, Activity.EDIT, f"{step.text} {step.detail}", plan)


def _in_words(undone: Step) -> str:
    later = undone.plan.revision - 1 - undone.number
    if later:
        return f"Undid change {undone.number} and the {count(later, 'changes')} after it."
    return f"Undid change {undone.number}."
