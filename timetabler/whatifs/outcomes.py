"""Repairing a what-if, and what has come of it."""

from dataclasses import dataclass

from solver.core.settings import Settings
from timetabler.accounts.models import User
from timetabler.runs import control
from timetabler.runs.models import ACTIVE, Run, State
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.working import live_timetable

REPAIR_SECONDS = 10
SECONDS_WITH_NOTHING_BROKEN = 2
IMPROVING_SECONDS = 30


@dataclass(frozen=True, kw_only=True)
class Outcome:
    first: Timetable  # the what-if's first draft
    before: Timetable | None  # what it branched from
    after: Timetable  # its latest timetable, which is the one to adopt
    run: Run | None  # the latest since it was changed

    @property
    def in_progress(self) -> bool:
        return self.run is not None and self.run.active


def outcome_of(what_if: Timetable) -> Outcome:
    runs = what_if.plan.runs.filter(timetable__in=with_successors(what_if))
    if what_if.use == Use.DRAFT:
        runs = runs.filter(created__gte=what_if.updated)
    run = runs.select_related("timetable").order_by("number").last()
    result = run.timetable if run and run.state != State.FAILED else None
    first = first_draft(what_if)
    before = first.parent or live_timetable(what_if.plan)
    return Outcome(first=first, before=before, after=result or what_if, run=run)


def first_draft(what_if: Timetable) -> Timetable:
    while what_if.parent and what_if.parent.base_id:
        what_if = what_if.parent
    return what_if


def latest_draft(what_if: Timetable) -> Timetable:
    """Return the draft in which somebody has carried on with a what-if, or else the what-if."""
    drafts = [each for each in with_successors(what_if) if each.use == Use.DRAFT]
    return max([what_if, *drafts], key=lambda each: each.updated)


def start_repair(timetable: Timetable, user: User, *, freely: bool = False) -> Run:
    """Start a short run that moves as little as it can or, `freely`, whatever is worth moving."""
    if freely:
        seconds = IMPROVING_SECONDS
    else:
        seconds = SECONDS_WITH_NOTHING_BROKEN if timetable.feasible else REPAIR_SECONDS
    settings = Settings(seconds, minimal=not freely)
    request = control.RunRequest(source=timetable)
    run = control.start_run_once(timetable.plan, settings, user, request)
    stop_runs(timetable, sparing=run)
    return run


def stop_runs(what_if: Timetable, sparing: Run | None = None) -> None:
    family = with_successors(first_draft(what_if))
    for run in what_if.plan.runs.filter(timetable__in=family, state__in=ACTIVE):
        if run != sparing:
            control.stop_run(run)


def with_successors(what_if: Timetable) -> list[Timetable]:
    """Return it with every what-if's timetable that was made from it, or from those."""
    later = what_if.plan.timetables.filter(base__isnull=False, pk__gt=what_if.pk)
    family: dict[int | None, Timetable] = {what_if.pk: what_if}
    for timetable in later.defer("placements").order_by("pk"):
        if timetable.parent_id in family:
            family[timetable.pk] = timetable
    return list(family.values())
