"""Making a release, and judging a timetable against the plan's data as they are now."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import Signal

from solver.core.errors import ProblemError
from solver.core.score import Violation
from solver.core.words import counted
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.publishing.models import PersonalLink, Publication, Release, new_token
from timetabler.publishing.seating import seating_of
from timetabler.timetables import store
from timetabler.timetables.displays import bookings_of
from timetabler.timetables.marks import key_of
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.packing import pack

published = Signal()  # with the `release`, inside its transaction


def publish(source: Timetable, user: Any, *, after: int, note: str, override: bool) -> Release:
    """`after` is the number of the release that the user compared it with, or 0."""
    plan, broken = source.plan, len(store.unresolved(source))
    if source.base_id:
        raise ProblemError("Adopt this what-if first, so that the plan agrees with the release.")
    if broken and not override:
        raise ProblemError("It breaks hard rules. Mend them, or tick the box to publish anyway.")
    people = set().union(*((*booking.people, *booking.staff) for booking in bookings_of(source)))
    seating = pack(seating_of(source))
    with transaction.atomic():
        Plan.objects.select_for_update().get(pk=plan.pk)
        if plan.releases.count() != after:
            raise ProblemError("Somebody else has just published. Look at the changes again.")
        release = plan.releases.create(
            number=after + 1,
            timetable=store.copy_timetable(source, Use.RELEASE, f"Release {after + 1}"),
            seating=seating,
            note=note,
            overridden=broken,
            by=user,
        )
        overridden = f", with {counted(broken, 'broken rule')} overridden" if broken else ""
        audit.record(user, Activity.RELEASE, f"Published {source} as {release}{overridden}.", plan)
        Publication.objects.get_or_create(plan=plan)
        new = people - set(plan.links.values_list("person", flat=True))
        PersonalLink.objects.bulk_create(PersonalLink(plan=plan, person=each) for each in new)
        published.send(Release, release=release)
    return release


def revoke(links: QuerySet[PersonalLink]) -> int:
    fresh = [
        PersonalLink(plan_id=plan, person=person, token=new_token())
        for plan, person in links.values_list("plan", "person")
    ]
    PersonalLink.objects.bulk_create(
        fresh, update_conflicts=True, unique_fields=["plan", "person"], update_fields=["token"]
    )
    return len(fresh)


@dataclass(frozen=True)
class Drift:
    """The plan has changed since a timetable was made, and `broken` is what that newly breaks."""

    broken: list[Violation]


def drift(timetable: Timetable) -> Drift | None:
    if store.is_current(timetable.plan, timetable.snapshot_id):
        return None
    return _drift(timetable, timetable.updated, timetable.plan.changed)


@lru_cache(maxsize=16)
def _drift(timetable: Timetable, *versions: datetime) -> Drift:
    plan, kind = timetable.plan, kind_of(timetable.plan)
    try:
        problem = kind.problem(plan)
    except ProblemError:
        return Drift([])
    violations = () if timetable.feasible else store.score_of(timetable).violations
    known = {key_of(each) for each in violations if each.hard}
    now = kind.parts.score(
        problem, kind.parts.carry_over(problem, store.placements_of(timetable))
    ).violations
    return Drift([each for each in now if each.hard and key_of(each) not in known])
