"""Which data a timetable's verdict is about."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from django.utils import timezone

from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import is_current


@dataclass(frozen=True, kw_only=True)
class Basis:
    """The plan's data as of `taken`, to which a what-if adds its own changes."""

    taken: datetime
    outdated: bool  # the plan has changed since
    what_if: bool

    def __str__(self) -> str:
        """The words with which a verdict ends."""
        words = "on the present data"
        if self.outdated:
            taken = timezone.localtime(self.taken)
            words = f"on earlier data ({taken.day} {taken:%b, %H:%M})"
        return f"{words}, with its own changes" if self.what_if else words


def basis_of(plan: Plan, timetable: Timetable) -> Basis:
    snapshot_id = timetable.base_id or timetable.snapshot_id
    return _basis(plan, plan.changed, snapshot_id, what_if=timetable.base_id is not None)


@lru_cache(maxsize=256)
def _basis(plan: Plan, changed: datetime, snapshot_id: int, *, what_if: bool) -> Basis:
    """A list's rows mostly share a snapshot. `changed` only keeps the cache up to date."""
    return Basis(
        taken=plan.snapshots.values_list("created", flat=True).get(pk=snapshot_id),
        outdated=not is_current(plan, snapshot_id),
        what_if=what_if,
    )
