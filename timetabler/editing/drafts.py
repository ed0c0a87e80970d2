"""A draft as one request sees it, and the only way to change it."""

from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.placements import Placement
from solver.core.score import Violation
from solver.exams.records import ExamProblem
from solver.kinds import parts_of
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.editing.evaluators import evaluator_for
from timetabler.editing.models import Edit, Standing
from timetabler.timetables.displays import layout_of
from timetabler.timetables.grid import Frame
from timetabler.timetables.marks import Marks, key_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import pack, unpack
from timetabler.timetables.store import placements_of, problem_of

if TYPE_CHECKING:
    from solver.search.editing.evaluator import MoveEvaluator, Totals


class Outdated(ProblemError):
    def __init__(self, timetable: Timetable) -> None:
        last = timetable.edits.select_related("user").last()
        what = f" ({last.user.name}: {last.text})" if last and last.user else ""
        super().__init__(
            f"The draft was changed elsewhere{what}, so your change was not made. "
            "This is how it stands now."
        )


@dataclass(frozen=True)
class Patch:
    """The placements that change, with None for an unplaced exam, and the marks as a whole."""

    placements: dict[str, Placement | None]
    marks: Marks


class Draft:
    def __init__(self, row: Timetable, placements: dict[str, Placement] | None = None) -> None:
        self.row = row
        self.problem = problem_of(row.plan, row.snapshot_id)
        self.parts, self.layout = parts_of(self.problem), layout_of(row.plan)
        self.placements: dict[str, Placement] = (
            placements_of(row) if placements is None else placements
        )

    def evaluator(self) -> AbstractContextManager["MoveEvaluator"]:
        return evaluator_for(self.problem, self.placements, self.row.marked.pinned)

    @cached_property
    def frame(self) -> Frame:
        return self.layout.frame(self.problem)

    @cached_property
    def breaches(self) -> list[Violation]:
        return self.parts.hard_violations(self.problem, self.placements)

    @cached_property
    def totals(self) -> "Totals":
        with self.evaluator() as evaluator:
            if evaluator.faithful or not isinstance(self.problem, ExamProblem):
                return evaluator.totals
            return replace(
                evaluator.totals, cost=self.parts.score(self.problem, self.placements).cost
            )

    def event(self, code: str) -> int:
        if code not in self.problem.index:
            raise ProblemError(f"There is no {self.parts.event} {code} in this timetable.")
        return self.problem.index[code]

    def slot(self, code: str) -> int:
        if code not in self.problem.slot_index:
            raise ProblemError(f"There is no {self.parts.slot} {code} in this timetable.")
        return self.problem.slot_index[code]

    def patched(self, patch: Patch) -> "Draft":
        merged = self.placements | patch.placements
        return Draft(self.row, {code: at for code, at in merged.items() if at})

    def newly_broken(self, after: "Draft") -> list[Violation]:
        sizes = {key_of(each): each.size for each in self.breaches}
        return [each for each in after.breaches if each.size > sizes.get(key_of(each), 0)]

    def edit(self, patch: Patch, text: str, user: Any, after: "Draft") -> None:
        """Store `after`, which is this draft with the patch, as a step that can be undone."""
        before = Patch(
            {code: self.placements.get(code) for code in patch.placements}, self.row.marked
        )
        after.measure()
        with transaction.atomic():
            after._store(patch.marks)
            self.row.edits.filter(standing=Standing.UNDONE).update(standing=Standing.PAST)
            self.row.edits.create(user=user, text=text, before=pack(before), after=pack(patch))
            audit.record(user, Activity.EDIT, f"{self.row}: {text}.", self.row.plan)

    def step(self, forward: bool, user: Any) -> "Draft":
        """Redo or undo."""
        edit = self.redoable() if forward else self.undoable()
        if edit is None:
            raise ProblemError(f"There is nothing to {'redo' if forward else 'undo'}.")
        patch = unpack(edit.after if forward else edit.before, Patch)
        after = self.patched(patch)
        after.measure()
        with transaction.atomic():
            after._store(patch.marks)
            edit.standing = Standing.DONE if forward else Standing.UNDONE
            edit.save(update_fields=["standing"])
            text = f"{'Redid' if forward else 'Undid'}: {edit.text}"
            self.row.edits.create(user=user, text=text, standing=Standing.PAST)
            audit.record(user, Activity.EDIT, f"{self.row}: {text}.", self.row.plan)
        return after

    def undoable(self) -> Edit | None:
        return self.row.edits.filter(standing=Standing.DONE).last()

    def redoable(self) -> Edit | None:
        return self.row.edits.filter(standing=Standing.UNDONE).first()

    def measure(self) -> tuple[int, float]:
        """The hard violations and the cost, which are best worked out before a transaction."""
        return sum(each.count for each in self.breaches), self.totals.cost

    def _store(self, marks: Marks) -> None:
        """The revision in the UPDATE is what keeps two people from overwriting each other."""
        row, (hard, cost) = self.row, self.measure()
        if not Timetable.objects.filter(pk=row.pk, revision=row.revision).update(
            placements=pack(self.placements),
            marks=pack(marks),
            hard=hard,
            cost=cost,
            summary=b"",
            revision=F("revision") + 1,
            updated=timezone.now(),
        ):
            raise Outdated(row)
        row.refresh_from_db()
