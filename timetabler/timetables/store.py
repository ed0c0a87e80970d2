"""Move problems and timetables between the engine's records and the database."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from django.db import transaction

from solver.core.errors import ProblemError
from solver.core.placements import Timetable as Placements
from solver.core.problem import Problem
from solver.core.score import Figure, Score, Summary, Violation
from timetabler.keeping import Kept
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.plans.privacy import shown_violations
from timetabler.timetables.digests import digest_of, is_of_this_release, updated_digest
from timetabler.timetables.models import Snapshot, Timetable, Use
from timetabler.timetables.packing import pack, unpack
from timetabler.timetables.working import offer

EVENTS_KEPT = 40_000  # in all the problems that a process keeps, unless there are only two

# Each key is the content that its value comes of, so that no entry is ever out of date.
_problems = Kept[Problem](most=8, room=EVENTS_KEPT, size=lambda problem: len(problem.events))
_present_digests = Kept[str](most=256)
_placements = Kept[Placements](most=16, room=4 * EVENTS_KEPT, size=len)
_hard_violations = Kept[list[Violation]](most=16, room=100_000, size=len)
_scores = Kept[Score](most=8, room=200_000, size=lambda score: len(score.violations))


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
    return updated_digest(stored, kind_of(plan).problem_type) == present_digest(plan)


def seems_current(plan: Plan, snapshot_id: int) -> bool:
    """Answer as `is_current` does, but never read the plan's data to do so.

    Until something else has read them, any change since the snapshot counts, even an undone one.
    """
    if _present_digests.peek((plan.pk, plan.changed)) is not None:
        return is_current(plan, snapshot_id)
    return plan.snapshots.filter(pk=snapshot_id, created__gte=plan.changed).exists()


def present_digest(plan: Plan) -> str:
    """Return the digest of the plan's data as they are now, or "" if they make no problem."""

    def work_out() -> str:
        try:
            problem = kind_of(plan).problem(plan)
        except ProblemError:
            return ""
        digest = digest_of(problem)
        if not plan.snapshots.filter(digest=digest).exists():
            _problems.put(digest, problem)  # since timetables are about to be judged against it
        return digest

    return _present_digests.get((plan.pk, plan.changed), work_out)


def present_problem(plan: Plan) -> Problem:
    """Return the plan's problem for judging timetables. Raises ProblemError if it has none."""
    digest = present_digest(plan)
    if not digest:
        return kind_of(plan).problem(plan)
    return _problems.get(digest, lambda: kind_of(plan).problem(plan))


def problem_of(plan: Plan, snapshot_id: int) -> Any:
    """Return the problem that a snapshot holds. Its type is that of the plan's kind."""

    def work_out() -> Problem:
        data = plan.snapshots.values_list("data", flat=True).get(pk=snapshot_id)
        return unpack(data, kind_of(plan).problem_type)

    return _problems.get(_stored_digest(plan, snapshot_id), work_out)


def _stored_digest(plan: Plan, snapshot_id: int) -> str:
    return plan.snapshots.values_list("digest", flat=True).get(pk=snapshot_id)


def content_of(timetable: Timetable) -> Hashable:
    """Return a key for whatever follows from a timetable's data and placements alone."""
    return _stored_digest(timetable.plan, timetable.snapshot_id), bytes(timetable.placements)


def placements_of(timetable: Timetable) -> Placements:
    packed = bytes(timetable.placements)
    return dict(_placements.get(packed, lambda: unpack(packed, Placements)))


def keep_results(timetable: Timetable, placements: Placements, hard: list[Violation]) -> None:
    """Remember what has just been stored in a timetable, so that no request works it out again."""
    _placements.put(bytes(timetable.placements), dict(placements))
    _hard_violations.put(content_of(timetable), list(hard))


def figures_of(timetable: Timetable) -> tuple[Figure, ...]:
    """Return the total for each rule. An edit may have left it to be worked out."""
    if timetable.summary:
        return unpack(timetable.summary, tuple[Figure, ...])
    return score_of(timetable).figures


def summary_of(timetable: Timetable) -> Summary:
    if timetable.summary:
        return Summary(timetable.cost, figures_of(timetable))
    return score_of(timetable).summary


def score_of(timetable: Timetable) -> Score:
    """Find every violation. `figures_of` is far cheaper where the totals are enough."""

    def work_out() -> Score:
        problem = problem_of(timetable.plan, timetable.snapshot_id)
        return kind_of(timetable.plan).parts.score(problem, placements_of(timetable))

    return _scores.get(content_of(timetable), work_out)


def hard_violations_of(timetable: Timetable) -> list[Violation]:
    if timetable.feasible:  # which saves scoring it
        return []

    def work_out() -> list[Violation]:
        problem = problem_of(timetable.plan, timetable.snapshot_id)
        return kind_of(timetable.plan).parts.hard_violations(problem, placements_of(timetable))

    return list(_hard_violations.get(content_of(timetable), work_out))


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


def verdict_to_copy(source: Timetable) -> tuple[int, float, bytes]:
    """Return a copy's `hard`, `cost` and `summary`. What another release scored is scored again."""
    digest = _stored_digest(source.plan, source.snapshot_id)
    if source.summary and is_of_this_release(digest, kind_of(source.plan).problem_type):
        return source.hard, source.cost, bytes(source.summary)
    score = score_of(source)
    return score.hard, score.cost, pack(score.figures)


def _store_copy(source: Timetable, use: Use, name: str, onto: Problem | None) -> Timetable:
    plan = source.plan
    copy = Timetable(plan=plan, use=use, name=name[:200], parent=source, marks=source.marks)
    if onto is None:
        copy.snapshot_id = source.snapshot_id
        copy.base_id = source.base_id
        copy.changes = source.changes
        copy.is_trial = source.is_trial and use == Use.RESULT
        copy.placements, copy.revision = source.placements, 1
        copy.hard, copy.cost, copy.summary = verdict_to_copy(source)
        with transaction.atomic():
            lock_plan(plan.pk)  # before the new row's references lock the source and its snapshot
            copy.save()
        return copy
    placements, copy.marks = carried(source, onto, placements_of(source))
    score = kind_of(plan).parts.score(onto, placements)
    with transaction.atomic():
        copy.snapshot = take_snapshot(plan, onto)
        save_placements(copy, placements, score)
    return copy
