"""Move problems and timetables between the engine's records and the database."""

from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import transaction

from solver.core.errors import ProblemError
from solver.core.placements import Placement
from solver.core.score import Score, Violation
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.timetables.digests import digest_of, updated_digest
from timetabler.timetables.models import Snapshot, Timetable, Use
from timetabler.timetables.packing import pack, unpack


@transaction.atomic
def take_snapshot(plan: Plan, problem: object) -> Snapshot:
    """Call in the transaction that first uses it. The plan's lock keeps pruning away meanwhile."""
    Plan.objects.select_for_update().get(pk=plan.pk)
    digest = digest_of(problem)
    for snapshot in plan.snapshots.defer("data").order_by("pk"):
        if updated_digest(snapshot.digest, type(problem)) == digest:
            return snapshot
    return Snapshot.objects.create(plan=plan, digest=digest, data=pack(problem))


@transaction.atomic
def prune_snapshots(plan: Plan) -> None:
    """Each holds every enrolment, so none is kept once nothing rests on it."""
    Plan.objects.select_for_update().get(pk=plan.pk)
    unused = plan.snapshots.filter(timetables=None, branches=None, runs=None)
    unused.only("pk").delete()


def is_current(plan: Plan, snapshot_id: int) -> bool:
    """Whether the plan's data, rules and weights are still those of the snapshot."""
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
    digest = plan.snapshots.values_list("digest", flat=True).get(pk=snapshot_id)
    return _decoded(digest, kind_of(plan).problem_type)


@lru_cache(maxsize=2)
def _decoded(digest: str, problem_type: type) -> Any:
    """Keyed by content, so an entry is never out of date."""
    data = Snapshot.objects.filter(digest=digest).values_list("data", flat=True)[0]
    return unpack(data, problem_type)


def placements_of(timetable: Timetable) -> Any:
    return unpack(timetable.placements, dict[str, Placement])


def score_of(timetable: Timetable) -> Score:
    """Every violation. `timetable.figures` is far cheaper where the totals are enough."""
    return _scored(timetable, timetable.updated)


@lru_cache(maxsize=2)
def _scored(timetable: Timetable, version: datetime) -> Score:
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    return kind_of(timetable.plan).parts.score(problem, placements_of(timetable))


def save_placements(timetable: Timetable, placements: object, score: Score) -> None:
    timetable.placements, timetable.summary = pack(placements), pack(score.figures)
    timetable.hard, timetable.cost = score.hard, score.cost
    timetable.revision += 1
    vars(timetable).pop("figures", None)
    timetable.save()


def unresolved(timetable: Timetable) -> list[Violation]:
    return [] if timetable.feasible else timetable.marked.unresolved(score_of(timetable).violations)


def carried(source: Timetable, problem: Any, placements: Any) -> tuple[Any, bytes]:
    """These placements and the source's packed marks, as far as they fit another problem."""
    kept, marks = kind_of(source.plan).parts.carry_over(problem, placements), source.marked
    return kept, pack(replace(marks, pinned=[code for code in marks.pinned if code in kept]))


def copy_timetable(source: Timetable, use: Use, name: str, onto: Any = None) -> Timetable:
    """A copy with its marks. Carried `onto` another problem, it is no longer a what-if."""
    plan, placements = source.plan, placements_of(source)
    copy = Timetable(plan=plan, use=use, name=name[:200], parent=source, marks=source.marks)
    if onto is None:
        copy.snapshot_id, copy.base_id = source.snapshot_id, source.base_id
        copy.changes = source.changes
        save_placements(copy, placements, score_of(source))
        return copy
    placements, copy.marks = carried(source, onto, placements)
    score = kind_of(plan).parts.score(onto, placements)
    with transaction.atomic():
        copy.snapshot = take_snapshot(plan, onto)
        save_placements(copy, placements, score)
    return copy
