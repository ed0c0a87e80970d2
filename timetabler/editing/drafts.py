"""A draft as one request sees it, and the only way to change it."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.placements import Placement
from solver.core.score import Summary, Violation
from solver.core.words import counted
from solver.kinds import parts_of
from solver.search.editing.evaluator import MoveEvaluator, Totals
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.editing.evaluators import evaluator_for
from timetabler.editing.models import Standing
from timetabler.plans.locks import keep_plan
from timetabler.timetables.allocations import ROOMS_NAMED
from timetabler.timetables.displays import display_for
from timetabler.timetables.marks import Marks, key_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import pack
from timetabler.timetables.store import (
    hard_violations_of,
    keep_results,
    placements_of,
    problem_of,
    summary_of,
)


class Outdated(ProblemError):
    """Somebody else has changed the draft since the user last saw it."""

    def __init__(self, timetable: Timetable) -> None:
        last = timetable.edits.select_related("user").last()
        what = f" ({last.user.name}: {last.text})" if last and last.user else ""
        super().__init__(
            f"The draft was changed elsewhere{what}, so your change was not made. "
            "This is how it stands now."
        )


@dataclass(frozen=True)
class Patch:
    """The placements that change, with None for an unplaced event, and the marks as a whole."""

    placements: dict[str, Placement | None]
    marks: Marks


class Measures(NamedTuple):
    hard: int
    cost: float
    summary: bytes  # empty if it is left to be worked out
    placements: bytes


class Draft:
    """A stored timetable with its own placements or, while a change is weighed, with others."""

    def __init__(
        self, timetable: Timetable, placements: dict[str, Placement] | None = None
    ) -> None:
        self.timetable = timetable
        self._stored_placements = placements_of(timetable)
        self._stored = copy(timetable)  # as it was, since storing an edit changes `timetable`
        self.placements = self._stored_placements if placements is None else placements
        self.problem = problem_of(timetable.plan, timetable.snapshot_id)
        self.parts = parts_of(self.problem)
        self.display = display_for(timetable)

    def evaluator(self) -> AbstractContextManager[MoveEvaluator]:
        return evaluator_for(self.problem, self.placements, pinned=self.timetable.marked.pinned)

    @cached_property
    def breaches(self) -> list[Violation]:
        if self.placements is self._stored_placements:
            return hard_violations_of(self._stored)
        if self.parts.hard_violations_after is None:
            return self.parts.hard_violations(self.problem, self.placements)
        known = hard_violations_of(self._stored)
        return self.parts.hard_violations_after(
            self.problem, self._stored_placements, known, self.placements
        )

    @cached_property
    def summary(self) -> Summary:
        """The scorer's cost and figures. Some kinds have to score the whole timetable for them."""
        if self.placements is self._stored_placements:
            return summary_of(self._stored)
        if self.parts.summary_after is None:
            return self.parts.score(self.problem, self.placements).summary
        known = summary_of(self._stored)
        return self.parts.summary_after(
            self.problem, self._stored_placements, known, self.placements
        )

    @cached_property
    def totals(self) -> Totals:
        with self.evaluator() as evaluator:
            totals = evaluator.totals
            has_other_rooms = not evaluator.faithful
        if has_other_rooms and self.display.rooms_affect_cost:
            # The board chose rooms or groups of its own, so only the scorer knows the cost.
            return replace(totals, cost=self.summary.cost)
        return totals

    def event_index(self, code: str) -> int:
        if code not in self.problem.index:
            raise ProblemError(f"There is no {self.parts.event} {code} in this timetable.")
        return self.problem.index[code]

    def slot_index(self, code: str) -> int:
        if code not in self.problem.slot_index:
            raise ProblemError(f"There is no {self.parts.slot} {code} in this timetable.")
        return self.problem.slot_index[code]

    def slot_label(self, code: str) -> str:
        return self.display.slot_label(self.problem, self.slot_index(code))

    def slot_of(self, event: str) -> str:
        """Return the code of the event's slot, or "" if it has none."""
        placement = self.placements.get(event)
        return placement.slot if placement else ""

    def moved_by(self, placements: Mapping[str, Placement | None]) -> dict[str, Placement]:
        """Return those of the placements that give an event another slot or other seats."""
        return {
            code: placement
            for code, placement in placements.items()
            if placement and not placement.is_where(self.placements.get(code))
        }

    def patched(self, patch: Patch) -> "Draft":
        merged = self.placements | patch.placements
        placed = {code: placement for code, placement in merged.items() if placement}
        return Draft(self.timetable, placed)

    def newly_broken(self, after: "Draft") -> list[Violation]:
        """Return the hard violations that are new in `after`, or worse there."""
        sizes = {key_of(breach): breach.size for breach in self.breaches}
        return [breach for breach in after.breaches if breach.size > sizes.get(key_of(breach), 0)]

    def edit(self, patch: Patch, text: str, user: User | None, after: "Draft") -> None:
        """Store `after`, which is this draft with the patch, as a step that can be undone."""
        reverse = Patch(
            placements={code: self.placements.get(code) for code in patch.placements},
            marks=self.timetable.marked,
        )
        edits = self.timetable.edits
        measures = after.measure()
        with transaction.atomic():
            after.store(patch.marks, measures)
            edits.filter(standing=Standing.UNDONE, user=user).update(standing=Standing.PAST)
            edits.create(user=user, text=text, before=pack(reverse), after=pack(patch))
            self.audit(user, text)

    def measure(self) -> Measures:
        """Work out what is to be stored. It is slow, so call it before a transaction begins."""
        if self.parts.summary_after is None:
            cost, summary = self.totals.cost, b""
        else:
            cost, summary = self.summary.cost, pack(self.summary.figures)
        return Measures(
            hard=sum(breach.count for breach in self.breaches),
            cost=cost,
            summary=summary,
            placements=pack(self.placements),
        )

    def store(self, marks: Marks, measures: Measures) -> None:
        timetable = self.timetable
        keep_plan(timetable.plan_id)
        # The revision in the UPDATE is what keeps two people from overwriting each other.
        updated = Timetable.objects.filter(pk=timetable.pk, revision=timetable.revision).update(
            placements=measures.placements,
            marks=pack(marks),
            hard=measures.hard,
            cost=measures.cost,
            summary=measures.summary,
            revision=F("revision") + 1,
            updated=timezone.now(),
        )
        if not updated:
            raise Outdated(timetable)
        timetable.refresh_from_db()
        keep_results(timetable, self.placements, self.breaches)

    def audit(self, user: User | None, text: str) -> None:
        audit.record(user, Activity.EDIT, f"{self.timetable}: {text}.", self.timetable.plan)


def rooms_of(placement: Placement) -> list[str]:
    return [room for room, _ in placement.seats]


def rooms_in_brief(placement: Placement) -> str:
    rooms = rooms_of(placement)
    return counted(len(rooms), "room") if len(rooms) > ROOMS_NAMED else ", ".join(rooms)
