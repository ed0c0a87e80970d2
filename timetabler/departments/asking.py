"""Making, changing and withdrawing a department's request."""

from django.db import transaction
from django.utils import timezone

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.departments.access import Department
from timetabler.departments.following import Follower
from timetabler.departments.models import Decision, RuleRequest
from timetabler.departments.trials import drop_trial
from timetabler.plans.locks import lock_plan
from timetabler.tables.table import Values
from timetabler.tables.writer import cells_of

MOST_REQUESTS = 1000  # of one department in one plan


@transaction.atomic
def ask(
    department: Department, rule: Values, reason: str, *, instead_of: RuleRequest | None = None
) -> RuleRequest:
    """Store a new request, or change one that is undecided. Raises ProblemError."""
    plan, description = lock_plan(department.plan.pk), department.description
    description.check_rule(plan, rule)
    follower = Follower(plan)
    others = [each for each in department.own(plan.requests.all()) if each != instead_of]
    if len(others) >= MOST_REQUESTS:
        raise ProblemError(f"A department can make at most {MOST_REQUESTS:,} requests.")
    for other in others:
        if other.decision != Decision.DECLINED and follower.follow(other).rule == rule:
            raise ProblemError("You have asked for this already.")

    if instead_of is None:
        asked = RuleRequest(plan=plan, department=department.name)
    else:
        asked = _still_undecided(instead_of)
        asked.version += 1
    cells = cells_of(description.table_of(rule), rule)
    if instead_of and cells != asked.cells:
        drop_trial(asked)
    asked.cells, asked.row_ids = cells, follower.row_ids(rule)
    asked.words, asked.reason = description.sentence(plan, rule), reason
    asked.who, asked.at = department.member.user.name, timezone.now()
    asked.save()
    deed = "changed a request to" if instead_of else "asked for"
    _log(department, f"{department.name} {deed} “{asked.words}”.")
    return asked


@transaction.atomic
def withdraw(department: Department, asked: RuleRequest) -> None:
    """Raises ProblemError if it has been decided."""
    lock_plan(department.plan.pk)
    stored = _still_undecided(asked)
    drop_trial(stored)
    stored.delete()
    _log(department, f"{department.name} withdrew the request “{asked.words}”.")


def _still_undecided(asked: RuleRequest) -> RuleRequest:
    now = RuleRequest.objects.filter(pk=asked.pk).first()
    if now is None:
        raise ProblemError("This request has just been withdrawn.")
    if not now.is_undecided:
        raise ProblemError(f"This request has been {now.decision}, and so stays as it is.")
    return now


def _log(department: Department, text: str) -> None:
    audit.record(department.member.user, Activity.EDIT, text, department.plan)
