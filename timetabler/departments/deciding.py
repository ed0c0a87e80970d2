"""Accepting and declining a request, and taking a decision back.

Each is refused, with a ProblemError, unless the request is still at the version that was seen.
"""

from django.db import transaction
from django.utils import timezone

from solver.core.errors import ProblemError
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.departments.description import described
from timetabler.departments.following import Follower
from timetabler.departments.models import Decision, RuleRequest
from timetabler.departments.trials import drop_trial
from timetabler.plans.history.steps import recording
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.tables.table import Values

CHANGED = "This request has just been changed. Read it again before you decide."


def accept(asked: RuleRequest, user: User, *, weight: int | None, reply: str) -> None:
    """Add the request's rule to the plan, unless the plan has that very rule."""
    plan, description = asked.plan, described(asked.plan)
    with recording(plan, user, table=description.table_of(asked.cells).name) as step:
        _check_seen(asked)
        plan.refresh_from_db()
        follower = Follower(plan)
        rule = follower.follow(asked).rule
        if rule is None:
            raise ProblemError("What this request names is no longer in the plan. Decline it.")
        rule = rule | {description.weight_column: weight}
        description.check_rule(plan, rule)
        step.text = f"Accepted a request of {asked.department}."
        step.detail = (
            f"{description.sentence(plan, rule)} ({description.weight_in_words(weight).lower()})."
        )
        weights = [each[description.weight_column] for each in follower.in_plan(rule)]
        asked.weight, asked.made_rule = weight, weight not in weights
        if asked.made_rule:
            with plan.changing():
                kind_of(plan).storage.put(plan, description.table_of(rule).name, rule)
        _settle(asked, Decision.ACCEPTED, user, reply)
        audit.record(user, Activity.EDIT, f"{step.text} {step.detail}", plan)


@transaction.atomic
def decline(asked: RuleRequest, user: User, *, reply: str) -> None:
    lock_plan(asked.plan_id)
    _check_seen(asked)
    _settle(asked, Decision.DECLINED, user, reply)
    text = f"Declined a request of {asked.department}. {asked.words}."
    audit.record(user, Activity.EDIT, text, asked.plan)


def reopen(asked: RuleRequest, user: User) -> bool:
    """Make the request undecided again. Say whether a rule that it had made was deleted."""
    plan, description = asked.plan, described(asked.plan)
    with recording(plan, user, table=description.table_of(asked.cells).name) as step:
        _check_seen(asked)
        follower = Follower(plan)
        made = _rule_in_plan(follower, asked) if asked.made_rule else None
        if made and (heir := _other_in_need(follower, asked, made)):
            heir.made_rule = True  # so that the rule goes with the last request that needs it
            _save(heir)
            made = None
        step.text = f"Reopened a request of {asked.department}."
        step.detail = f"{asked.words}."
        if made:
            with plan.changing():
                kind_of(plan).storage.drop(plan, description.table_of(made).name, [made])
        asked.decision, asked.decided, asked.decided_by = Decision.UNDECIDED, None, ""
        asked.weight, asked.made_rule, asked.reply = None, False, ""
        _save(asked)
        audit.record(user, Activity.EDIT, f"{step.text} {step.detail}", plan)
    return bool(made)


def _rule_in_plan(follower: Follower, asked: RuleRequest) -> Values | None:
    """Return the plan's rule that stands for an accepted request."""
    rule, weight = follower.follow(asked).rule, follower.description.weight_column
    alike = follower.in_plan(rule) if rule else []
    # Of several that differ only in weight, its own is the one with the weight that it gave.
    return min(alike, key=lambda each: each[weight] != asked.weight, default=None)


def _other_in_need(follower: Follower, asked: RuleRequest, rule: Values) -> RuleRequest | None:
    """Return another accepted request for which this rule of the plan stands."""
    for other in asked.plan.requests.filter(decision=Decision.ACCEPTED).exclude(pk=asked.pk):
        if _rule_in_plan(follower, other) == rule:
            return other
    return None


def _check_seen(asked: RuleRequest) -> None:
    if not RuleRequest.objects.filter(pk=asked.pk, version=asked.version).exists():
        raise ProblemError(CHANGED)


def _settle(asked: RuleRequest, decision: Decision, user: User, reply: str) -> None:
    asked.decision, asked.reply = decision, reply
    asked.decided, asked.decided_by = timezone.now(), user.name
    _save(asked)
    drop_trial(asked)


def _save(asked: RuleRequest) -> None:
    asked.version += 1
    decided = ["decision", "weight", "made_rule", "reply", "decided", "decided_by"]
    asked.save(update_fields=["version", *decided])
