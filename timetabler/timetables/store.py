"""Move problems and timetables between the engine's records and the database."""

import hashlib
from datetime import datetime
from functools import lru_cache
from typing import Any

import msgspec

from solver.errors import ProblemError
from solver.score import Score
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.timetables.models import Snapshot, Timetable
from timetabler.timetables.packing import pack, unpack


def digest_of(problem: object) -> str:
    return hashlib.sha256(msgspec.json.encode(problem)).hexdigest()


def take_snapshot(plan: Plan, problem: object) -> Snapshot:
    snapshot, _ = Snapshot.objects.defer("data").get_or_create(
        plan=plan, digest=digest_of(problem), defaults={"data": pack(problem)}
    )
    return snapshot


def is_current(plan: Plan, snapshot_id: int) -> bool:
    """Whether the plan's data, rules and weights are still those of the snapshot."""
    return plan.snapshots.filter(pk=snapshot_id, digest=_digest_now(plan, plan.changed)).exists()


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
    return unpack(timetable.placements, kind_of(timetable.plan).timetable_type)


def score_of(timetable: Timetable) -> Score:
    """Every violation. `timetable.figures` is far cheaper where the totals are enough."""
    return _scored(timetable, timetable.updated)


@lru_cache(maxsize=2)
def _scored(timetable: Timetable, version: datetime) -> Score:
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    return kind_of(timetable.plan).score(problem, placements_of(timetable))


def save_placements(timetable: Timetable, placements: object, score: Score) -> None:
    timetable.placements, timetable.summary = pack(placements), pack(score.figures)
    timetable.hard, timetable.cost = score.hard, score.cost
    timetable.revision += 1
    vars(timetable).pop("figures", None)
    timetable.save()
