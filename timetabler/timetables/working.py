"""Which of a plan's timetables is live, and which is being worked on. The rest are history."""

from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone

from timetabler.plans.models import Plan
from timetabler.timetables.models import Timetable, Use, WorkingChoice

Lineage = dict[int | None, Timetable]  # a plan's timetables, by id


def live_timetable(plan: Plan) -> Timetable | None:
    """Return the timetable of the newest release."""
    return _light(plan).filter(use=Use.RELEASE).order_by("pk").last()


def working_draft(plan: Plan, *, without: Timetable | None = None) -> Timetable | None:
    """Return the timetable that is being worked on. Publishing leaves none, until the next edit.

    Where none has been chosen, `without` is left out of the guess.
    """
    live = live_timetable(plan)
    since = live.updated if live else None
    choice = WorkingChoice.objects.filter(plan=plan).first()
    if choice and (since is None or choice.made > since):
        if choice.timetable_id:
            return _light(plan).filter(pk=choice.timetable_id).first()
        since = choice.made
    candidates = _light(plan).filter(base=None).exclude(use=Use.RELEASE)
    if since:
        candidates = candidates.filter(updated__gt=since)
    if without:
        candidates = candidates.exclude(pk=without.pk)
    return _likeliest(plan, candidates.order_by("-updated"), published=live is not None)


def present_timetable(plan: Plan) -> Timetable | None:
    """Return the working draft or, without one, the live release's timetable."""
    return working_draft(plan) or live_timetable(plan)


def published_as(timetable: Timetable | None) -> Timetable | None:
    """Return the newest release that was made of this timetable as it now stands."""
    if not timetable:
        return None
    releases = _light(timetable.plan).filter(use=Use.RELEASE, parent=timetable)
    return releases.filter(updated__gte=timetable.updated).order_by("pk").last()


def open_what_ifs(plan: Plan) -> QuerySet[Timetable]:
    """Select the first draft of each what-if that is neither adopted nor discarded."""
    drafts = _light(plan).filter(use=Use.DRAFT, base__isnull=False, closed=False)
    return drafts.filter(parent__base=None).order_by("-updated")


def choose(plan: Plan, timetable: Timetable | None, *, by_hand: bool = True) -> None:
    """Make this the working draft. With None, the live release stands alone."""
    WorkingChoice.objects.update_or_create(
        plan=plan, defaults={"timetable": timetable, "by_hand": by_hand, "made": timezone.now()}
    )


def offer(timetable: Timetable, *, begun: datetime) -> None:
    """Let a new draft, or the result of a run that has ended, take over if nothing is lost by it.

    `begun` is when it parted from the timetable that it was made from.
    """
    if timetable.base_id:
        return
    plan = timetable.plan
    working = working_draft(plan, without=timetable)
    chosen = WorkingChoice.objects.filter(plan=plan, timetable=working, by_hand=True).exists()
    if working is None:
        live = live_timetable(plan)
        # A run from scratch would move nearly everything that people have been told.
        takes_over = live is None or timetable.use == Use.DRAFT or timetable.parent_id == live.pk
    elif working == timetable:
        takes_over = True
    elif timetable.parent_id == working.pk:
        takes_over = working.updated <= begun
    elif chosen or _holds_handwork(working, _lineage(plan)):
        takes_over = False
    else:
        takes_over = timetable.use == Use.DRAFT or not _is_outdone(timetable, by=working)
    choose(plan, timetable if takes_over else working, by_hand=chosen)


def _light(plan: Plan) -> QuerySet[Timetable]:
    return plan.timetables.defer("placements")


def _lineage(plan: Plan) -> Lineage:
    return {each.pk: each for each in _light(plan)}


def _likeliest(plan: Plan, candidates: QuerySet[Timetable], *, published: bool) -> Timetable | None:
    """Guess where nothing has been chosen: the latest with somebody's work in it, or the latest."""
    settled = candidates.exclude(run__isnull=False, run__ended=None)
    if published:
        settled = settled.exclude(run__isnull=False, parent=None)
    found = list(settled)
    if not found:
        return None if published else candidates.last()  # which a first run is still making
    if len(found) == 1:
        return found[0]
    lineage = _lineage(plan)
    return next((each for each in found if _holds_handwork(each, lineage)), found[0])


def _holds_handwork(timetable: Timetable, lineage: Lineage) -> bool:
    """Say whether it, or one that it comes from, was edited, uploaded, adopted or published."""
    edited = timetable.use == Use.DRAFT and timetable.revision > 1
    if edited or timetable.uploaded or timetable.base_id or timetable.use == Use.RELEASE:
        return True
    parent = lineage.get(timetable.parent_id)
    return parent is not None and _holds_handwork(parent, lineage)


def _is_outdone(timetable: Timetable, *, by: Timetable) -> bool:
    """Say whether the other is better. Only those on the same data can be compared."""
    same_data = timetable.snapshot_id == by.snapshot_id
    return same_data and (by.hard, by.cost) < (timetable.hard, timetable.cost)
