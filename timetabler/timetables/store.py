"""Move problems and timetables between the engine's records and the database."""

from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import transaction

from solver.core.errors import ProblemError
from solver.core.placements import Timetable as Placements
from solver.core.problem import Problem
from solver.core.score import Figure, Score, Violation
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.plans.privacy import shown_violations
from timetabler.timetables.digests import digest_of, updated_digest
from timetabler.timetables.models import Snapshot, Timetable, Use
from timetabler.timetables.packing import pack, unpack
from timetabler.timetables.working import offer


@transaction.atomic
def take_snapshot(plan: Plan, problem: Problem) -> Snapshot:
    """Return the plan's snapshot of this problem, which is stored if it is new.

    Call this in the transaction that first uses it. The plan's lock keeps pruning away meanwhile.
    """
    lock_plan(plan.pk)
    digest = digest_of(problem)
    for snapshot in plan.snapshots.defer("data").order_by("pk"):
        if updated_digest(snapshot.digest, type(problem)) == digest:
            return snapshot
    return Snapshot.objects.create(plan=plan, digest=digest, data=pack(problem))


@transaction.atomic
def prune_snapshots(plan: Plan) -> None:
    """Delete the snapshots that nothing rests on, since each is a whole copy of personal data."""
    lock_plan(plan.pk)
    unused = plan.snapshots.filter(timetables=None, branches=None, runs=None)
    unused.only("pk").delete()


@transaction.atomic
def delete_timetable(timetable: Timetable) -> None:
    """Raises Timetable.DoesNotExist if somebody else has just deleted it."""
    plan = lock_plan(timetable.plan_id)
    plan.timetables.select_for_update().get(pk=timetable.pk).delete()
    prune_snapshots(plan)


def is_current(plan: Plan, snapshot_id: int) -> bool:
    """Say whether the plan's data, rules and weights are still those of the snapshot."""
    stored = plan.snapshots.filter(pk=snapshot_id).values_list("digest", flat=True).first()
    if stored is None:
        return False
    return updated_digest(stored, kind_of(plan).problem_type) == _digest_now(plan, plan.changed)


@lru_cache(maxsize=256)
def _digest_now(plan: Plan, version: datetime) -> str:
    try:
        return digest_of(kind_of(plan).problem(plan))
    except ProblemError:
        return ""


def problem_of(plan: Plan, snapshot_id: int) -> Any:
    """Return the problem that a snapshot holds. Its type is that of the plan's kind."""
    digest = plan.snapshots.values_list("digest", flat=True).get(pk=snapshot_id)
    problem_type: type = kind_of(plan).problem_type
    return _decoded(digest, problem_type)


@lru_cache(maxsize=2)
def _decoded(digest: str, problem_type: type[Problem]) -> Problem:
    """Unpack a problem. The cache's key is its content, so an entry is never out of date."""
    data = Snapshot.objects.filter(digest=digest).values_list("data", flat=True)[0]
    return unpack(data, problem_type)


def placements_of(timetable: Timetable) -> Placements:
    return unpack(timetable.placements, Placements)


def figures_of(timetable: Timetable) -> tuple[Figure, ...]:
    """Return the total for each rule, which is stored unless the timetable has been edited."""
    if timetable.summary:
        return unpack(timetable.summary, tuple[Figure, ...])
    return score_of(timetable).figures


def score_of(timetable: Timetable) -> Score:
    """Find every violation. `figures_of` is far cheaper where the totals are enough."""
    return _scored(timetable, timetable.updated)


@lru_cache(maxsize=2)
def _scored(timetable: Timetable, updated: datetime) -> Score:
    """Score a timetable. `updated` only keeps the cache up to date."""
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    return kind_of(timetable.plan).parts.score(problem, placements_of(timetable))


def hard_violations_of(timetable: Timetable) -> list[Violation]:
    if timetable.feasible:  # which saves scoring it
        return []
    return [violation for violation in score_of(timetable).violations if violation.hard]


def breaches_shown(timetable: Timetable, *, with_private: bool) -> list[Violation]:
    """Return the hard violations as a page may show them."""
    return shown_violations(hard_violations_of(timetable), with_private=with_private)


def hard_count(timetable: Timetable, *, with_private: bool) -> int:
    """Return the number of hard violations as a page may show it."""
    if with_private:
        return timetable.hard
    return sum(each.count for each in breaches_shown(timetable, with_private=False))


def unresolved(timetable: Timetable) -> list[Violation]:
    """Return the hard violations that nobody has marked as resolved."""
    return timetable.marked.unresolved(hard_violations_of(timetable))


def save_placements(timetable: Timetable, placements: Placements, score: Score) -> None:
    timetable.placements = pack(placements)
    timetable.summary = pack(score.figures)
    timetable.hard = score.hard
    timetable.cost = score.cost
    timetable.revision += 1
    timetable.save()


def carried(
    source: Timetable, problem: Problem, placements: Placements
) -> tuple[Placements, bytes]:
    """Return these placements and the source's packed marks, as far as they fit another problem."""
    kept = kind_of(source.plan).parts.carry_over(problem, placements)
    marks = source.marked
    pinned = [code for code in marks.pinned if code in kept]
    return kept, pack(replace(marks, pinned=pinned))


def copy_timetable(
    source: Timetable, use: Use, name: str, onto: Problem | None = None
) -> Timetable:
    """Store a copy with its marks. Carried `onto` another problem, it is no longer a what-if."""
    copy = _store_copy(source, use, name, onto)
    if use == Use.DRAFT:
        offer(copy, begun=copy.updated)
    return copy


def _store_copy(source: Timetable, use: Use, name: str, onto: Problem | None) -> Timetable:
    plan = source.plan
    placements = placements_of(source)
    copy = Timetable(plan=plan, use=use, name=name[:200], parent=source, marks=source.marks)
    if onto is None:
        copy.snapshot_id = source.snapshot_id
        copy.base_id = source.base_id
        copy.changes = source.changes
        score = score_of(source)
        with transaction.atomic():
            lock_plan(plan.pk)  # before the new row's references lock the source and its snapshot
            save_placements(copy, placements, score)
        return copy
    placements, copy.marks = carried(source, onto, placements)
    score = kind_of(plan).parts.score(onto, placements)
    with transaction.atomic():
        copy.snapshot = take_snapshot(plan, onto)
        save_placements(copy, placements, score)
    return copy
