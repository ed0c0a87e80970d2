"""Making a release, and revoking the links to it."""

from django.db import transaction
from django.db.models import QuerySet

from solver.core.errors import ProblemError
from solver.core.words import counted
from timetabler.accounts import audit
from timetabler.accounts.models import Activity, User
from timetabler.plans.locks import keep_plan, lock_plan
from timetabler.publishing.models import PersonalLink, Publication, Release, new_token
from timetabler.publishing.publishers import publisher_of
from timetabler.timetables import store
from timetabler.timetables.displays import bookings_of
from timetabler.timetables.models import Timetable, Use


def publish(
    source: Timetable, user: User | None, *, after: int, note: str, override: bool
) -> Release:
    """Copy a timetable into a new release, and give a link to each person who has none.

    `after` is the number of the release that the user compared it with, or 0.
    """
    plan = source.plan
    broken = len(store.unresolved(source))
    if source.base_id:
        raise ProblemError("Adopt this what-if first, so that the plan agrees with the release.")
    if broken and not override:
        raise ProblemError("It breaks hard rules. Mend them, or tick the box to publish anyway.")
    people: set[str] = set()
    for booking in bookings_of(source):
        people.update(booking.people, booking.staff)
    publisher = publisher_of(plan)
    seating = publisher.packed_seating(source)
    earlier_data = "" if store.is_current(plan, source.snapshot_id) else ", on earlier data"
    with transaction.atomic():
        lock_plan(plan.pk)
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
        text = f"Published {source} as {release}{earlier_data}{overridden}."
        audit.record(user, Activity.RELEASE, text, plan)
        Publication.objects.get_or_create(plan=plan)
        newcomers = people - set(plan.links.values_list("person", flat=True))
        PersonalLink.objects.bulk_create(
            PersonalLink(plan=plan, person=person) for person in newcomers
        )
        publisher.after_release(release)
    return release


def revoke(links: QuerySet[PersonalLink]) -> int:
    """Give each of these links a new token, and return how many there were."""
    fresh = [
        PersonalLink(plan_id=plan, person=person, token=new_token())
        for plan, person in links.values_list("plan", "person")
    ]
    with transaction.atomic():
        for plan_id in {link.plan_id for link in fresh}:
            keep_plan(plan_id)
        PersonalLink.objects.bulk_create(
            fresh, update_conflicts=True, unique_fields=["plan", "person"], update_fields=["token"]
        )
    return len(fresh)
