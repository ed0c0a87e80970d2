"""What it would cost people to meet a request.

The check says whether it can be met at all. A what-if then makes it a hard rule of the present
timetable, and a short run moves as little as it can to keep it.
"""

import hashlib
from dataclasses import dataclass, field
from enum import StrEnum

from django.core.cache import cache
from django.db import transaction

from solver.core.errors import ProblemError
from solver.core.findings import Finding
from solver.core.problem import Problem
from solver.core.settings import Settings
from timetabler.accounts.models import User
from timetabler.departments.following import Followed, Follower
from timetabler.departments.models import Decision, RuleRequest
from timetabler.departments.trials import delete_trial, drop_trial
from timetabler.departments.verdicts import Examiner, fitted_rule
from timetabler.plans.checking import KEPT_SECONDS, check_plan
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.runs import control
from timetabler.runs.models import ACTIVE, Run, State
from timetabler.tables.table import Values, without_place
from timetabler.tables.writer import cells_of
from timetabler.timetables.displays import display_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import placements_of, present_problem, problem_of
from timetabler.timetables.working import present_timetable
from timetabler.whatifs import branches, outcomes
from timetabler.whatifs.changes import RowChange

SMALL_PLAN = 500  # events
SECONDS_FOR_A_SMALL_PLAN = 3


class Stage(StrEnum):
    """How much can be said. templates/departments/cost.html puts each into words."""

    VOID = "void"  # it names nothing that is held
    NOT_READY = "not ready"
    IMPOSSIBLE = "impossible"
    NO_TIMETABLE = "no timetable"
    NOT_IN_TIMETABLE = "not in timetable"
    MET = "met"
    STILL_SOLVING = "still solving"  # so a trial would be out of date at once
    UNTRIED = "untried"
    TRYING = "trying"
    FAILED = "failed"
    TRIED = "tried"


@dataclass(kw_only=True)
class Cost:
    stage: Stage
    reason: str = ""  # why the plan is not ready, or the run failed
    findings: list[Finding] = field(default_factory=list)  # that the request alone brings about
    plan_is_impossible: bool = False  # even without it
    event_count: int = 0
    headcount: int = 0  # who attend its events
    before: Timetable | None = None
    after: Timetable | None = None
    run: Run | None = None


def cost_of(asked: RuleRequest) -> Cost:
    """Return all that is known without starting a run."""
    plan = asked.plan
    follower = Follower(plan)
    followed = follower.follow(asked)
    try:
        problem = present_problem(plan)
        rule = fitted_rule(follower, followed, problem)
        if rule is None:
            return Cost(stage=Stage.VOID)
        standing = [each for each in check_plan(plan).diagnosis.findings if each.certain]
        findings = [each for each in _findings(follower, problem, rule) if each not in standing]
    except ProblemError as error:
        return Cost(stage=Stage.NOT_READY, reason=without_place(error))

    cost = Cost(stage=Stage.NO_TIMETABLE, findings=findings, plan_is_impossible=bool(standing))
    _count_people(cost, follower, problem, rule)
    if findings:
        cost.stage = Stage.IMPOSSIBLE
    elif timetable := present_timetable(plan):
        cost.before = timetable
        _add_trial(cost, follower, followed, timetable)
    return cost


def start_trial(asked: RuleRequest, user: User) -> None:
    """Branch from the present timetable, and queue its repair. Raises ProblemError."""
    plan = asked.plan
    follower, source = Follower(plan), present_timetable(plan)
    if source is None:
        raise ProblemError("There is no timetable to try it on.")
    problem = problem_of(plan, source.snapshot_id)
    rule = fitted_rule(follower, follower.follow(asked), problem)
    if rule is None:
        raise ProblemError(f"{source} lacks something that the request names.")
    words = f"Meet the request of {asked.department}: {asked.words}"
    change = _as_hard_rule(follower, rule, words)
    trial = branches.branch(source, [change], "Meet a request", user, as_trial=True)
    is_small = len(problem.events) <= SMALL_PLAN
    seconds = SECONDS_FOR_A_SMALL_PLAN if is_small else outcomes.REPAIR_SECONDS
    order = control.RunRequest(source=trial)
    with transaction.atomic():
        lock_plan(plan.pk)
        same = plan.requests.filter(pk=asked.pk, version=asked.version, decision=Decision.UNDECIDED)
        if same.exists():
            drop_trial(asked)
            same.update(trial=trial)
            asked.trial = trial
            control.start_run(plan, Settings(seconds, minimal=True), user, order)
            return
        delete_trial(trial)
    raise ProblemError("The request has been changed, decided or withdrawn meanwhile.")


def _as_hard_rule(follower: Follower, rule: Values, words: str = "") -> RowChange:
    table, weight = follower.description.table_of(rule), follower.description.weight_column
    return RowChange(table.name, cells_of(table, rule | {weight: None}), words)


def _findings(follower: Follower, problem: Problem, rule: Values) -> list[Finding]:
    """Return what the check finds impossible with the rule. It is kept until the plan changes."""
    plan, change = follower.plan, _as_hard_rule(follower, rule)
    digest = hashlib.sha256(repr(change.cells).encode()).hexdigest()
    key = f"request-check:{plan.pk}:{plan.changed.timestamp()}:{digest}"
    if (findings := cache.get(key)) is None:
        diagnosis = kind_of(plan).parts.diagnose(change.apply(problem))
        findings = [finding for finding in diagnosis.findings if finding.certain]
        cache.set(key, findings, KEPT_SECONDS)
    return findings


def _count_people(cost: Cost, follower: Follower, problem: Problem, rule: Values) -> None:
    codes = set(follower.description.events_under(problem, rule))
    cards = [card for card in display_of(follower.plan).cards(problem) if card.code in codes]
    named = {person for card in cards for person in card.people}
    if timetable := present_timetable(follower.plan):  # which alone knows a section's students
        placements = placements_of(timetable)
        named.update(*(placements[code].students for code in codes & placements.keys()))
    unnamed = sum(max(card.size - len(card.people), 0) for card in cards)
    cost.event_count, cost.headcount = len(cards), len(named) + unnamed


def _add_trial(cost: Cost, follower: Follower, followed: Followed, timetable: Timetable) -> None:
    verdict = Examiner(follower, timetable, where=timetable.name).verdict(followed)
    trial = followed.asked.trial
    if verdict.failing is None:
        cost.stage = Stage.NOT_IN_TIMETABLE
    elif verdict.is_met:
        cost.stage = Stage.MET
    elif Run.objects.filter(timetable=timetable, state__in=ACTIVE).exists():
        cost.stage = Stage.STILL_SOLVING
    elif trial is None or trial.parent_id != timetable.pk or trial.updated < timetable.updated:
        cost.stage = Stage.UNTRIED
    else:
        outcome = outcomes.outcome_of(trial)
        cost.run, cost.after = outcome.run, outcome.after
        if outcome.in_progress:
            cost.stage = Stage.TRYING
        elif outcome.run is None:
            cost.stage = Stage.UNTRIED
        elif outcome.run.state != State.FINISHED:
            cost.stage, cost.reason = Stage.FAILED, outcome.run.failure
        else:
            cost.stage = Stage.TRIED
