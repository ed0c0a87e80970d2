"""What a run gains over the timetable that its institution made by other means, and uploaded."""

from django.db import transaction

from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.timetables.differences import Differences
from timetabler.timetables.displays import display_for
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import copy_timetable, is_current, problem_of


def gain_of(timetable: Timetable, *, with_private: bool) -> Differences | None:
    """Compare a result with an uploaded timetable on its data, or that with the best result."""
    same_data = timetable.plan.timetables.filter(snapshot_id=timetable.snapshot_id)
    yours: Timetable | None = timetable
    ours: Timetable | None = timetable
    if timetable.uploaded:
        ours = (
            same_data.filter(use=Use.RESULT, run__ended__isnull=False)
            .order_by("hard", "cost")
            .first()
        )
    elif timetable.use == Use.RESULT:
        uploaded = same_data.filter(uploaded=True).order_by("pk")
        yours = uploaded.filter(pk=timetable.parent_id or 0).first() or uploaded.last()
    else:
        return None
    if yours is None or ours is None:
        return None
    return Differences(before=yours, after=ours, with_private=with_private)


def knows_nobody(timetable: Timetable) -> bool:
    """Whether its data lack the people who would feel a gain."""
    display = display_for(timetable)
    problem = problem_of(timetable.plan, timetable.snapshot_id)
    if not display.personal_rules or display.has_groups or display.headcounts(problem):
        return False
    return not any(card.people for card in display.cards(problem))


@transaction.atomic
def on_present_data(uploaded: Timetable) -> Timetable:
    """Return the timetable, or a copy on the plan's present data, so that a run compares fairly."""
    plan = lock_plan(uploaded.plan_id)
    copies = plan.timetables.filter(uploaded=True, parent=uploaded, updated__gte=uploaded.updated)
    for timetable in (uploaded, *copies):
        if is_current(plan, timetable.snapshot_id):
            return timetable
    name = f"{uploaded.name[:180]}, on newer data"
    copy = copy_timetable(uploaded, Use.DRAFT, name, onto=kind_of(plan).problem(plan))
    copy.uploaded = True
    copy.save(update_fields=["uploaded"])
    return copy
