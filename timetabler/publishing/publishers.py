"""What a kind of plan may add to its releases, as `PUBLISHER` in a `publisher.py` of its own."""

from timetabler.plans.models import Plan
from timetabler.publishing.models import Release
from timetabler.registry import optional_part_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import pack


class Publisher:
    """This adds nothing. A kind overrides the steps that it needs."""

    def packed_seating(self, timetable: Timetable) -> bytes:
        """Return what to store as the `seating` of a release that is made from this timetable."""
        return pack({})

    def after_release(self, release: Release) -> None:
        """Act on a new release. This runs inside the transaction that makes it."""


def publisher_of(plan: Plan) -> Publisher:
    return optional_part_of(plan.kind, "publisher:PUBLISHER", Publisher) or Publisher()
