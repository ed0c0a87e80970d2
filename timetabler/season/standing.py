"""How far a plan has come. Every page asks, so it goes by small queries and stored totals."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from timetabler.plans.contents import Need
from timetabler.plans.models import Plan
from timetabler.plans.overview import contents_of
from timetabler.publishing.models import Release
from timetabler.runs.models import ACTIVE, Run
from timetabler.timetables.models import Timetable
from timetabler.timetables.moved import count_moved, count_with_other_groups
from timetabler.timetables.store import is_current, seems_current, unresolved
from timetabler.timetables.working import live_timetable, working_draft


class Stage(StrEnum):
    """Each has one next thing to do, which templates/season/next.html puts into words."""

    NEEDS_DATA = "Needs data"
    READY = "Ready to solve"
    SOLVING = "Solving"
    OUTDATED = "Data have changed"
    UPLOADED = "Your own timetable"
    BROKEN = "Rules are broken"
    UNPUBLISHED = "Ready to publish"
    LIVE = "Published"

    @property
    def tone(self) -> str:
        tones = {Stage.OUTDATED: "warn", Stage.BROKEN: "bad", Stage.LIVE: "good"}
        return tones.get(self, "")


@dataclass(frozen=True)
class Standing:
    """Only if it is `exact` may it read the data, to see whether changes have cancelled out."""

    plan: Plan
    exact: bool = False

    @cached_property
    def need(self) -> Need | None:
        return contents_of(self.plan).need(self.plan)

    @cached_property
    def active_run(self) -> Run | None:
        """The first run that has yet to end, other than a what-if's."""
        runs = self.plan.runs.filter(state__in=ACTIVE, timetable__base=None)
        return runs.defer("start", "curve").order_by("number").first()

    @cached_property
    def release(self) -> Release | None:
        return self.plan.releases.defer("seating").first()

    @cached_property
    def live(self) -> Timetable | None:
        return live_timetable(self.plan)

    @cached_property
    def draft(self) -> Timetable | None:
        return working_draft(self.plan)

    @property
    def present(self) -> Timetable | None:
        return self.draft or self.live

    @cached_property
    def moved(self) -> int:
        """How many events the working draft has moved since the live release."""
        return count_moved(self.live, self.draft) if self.live and self.draft else 0

    @cached_property
    def with_other_groups(self) -> int:
        """How many students have other groups in the working draft than in the live release."""
        return count_with_other_groups(self.live, self.draft) if self.live and self.draft else 0

    @property
    def changes(self) -> int:
        return self.moved + self.with_other_groups

    @cached_property
    def live_is_outdated(self) -> bool:
        return self._is_outdated(self.live)

    @cached_property
    def draft_is_outdated(self) -> bool:
        return self._is_outdated(self.draft)

    @property
    def draft_is_broken(self) -> bool:
        """Whether it breaks a hard rule that nobody has marked as resolved."""
        draft = self.draft
        if draft is None or draft.feasible:
            return False
        return bool(unresolved(draft)) if draft.marked.resolved else True

    @cached_property
    def stage(self) -> Stage:
        if self.need:
            return Stage.NEEDS_DATA
        if self.active_run and not self.active_run.is_early:
            return Stage.SOLVING
        if self.draft:
            return self._stage_of(self.draft)
        if self.live:
            return Stage.OUTDATED if self.live_is_outdated else Stage.LIVE
        return Stage.SOLVING if self.active_run else Stage.READY

    def _stage_of(self, draft: Timetable) -> Stage:
        if draft.uploaded and not self.live and not self.plan.runs.exists():
            return Stage.UPLOADED
        if self.draft_is_outdated:
            return Stage.OUTDATED
        if self.live and not self.changes and not self.live_is_outdated:
            return Stage.LIVE
        return Stage.BROKEN if self.draft_is_broken else Stage.UNPUBLISHED

    def _is_outdated(self, timetable: Timetable | None) -> bool:
        if timetable is None:
            return False
        judge = is_current if self.exact else seems_current
        return not judge(self.plan, timetable.snapshot_id)
