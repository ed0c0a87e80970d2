"""What a kind of plan may add to its releases, as `PUBLISHER` in a `publisher.py` of its own."""

from collections.abc import Callable
from dataclasses import dataclass

from timetabler.plans.models import Plan
from timetabler.publishing.models import Release
from timetabler.registry import optional_part_of
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import pack


@dataclass(frozen=True, kw_only=True)
class Prepared:
    """A kind's part of a release, worked out before any lock is taken."""

    seating: bytes  # to store in the release
    # Acts on the new release, inside the transaction that makes it.
    after_release: Callable[[Release], None] = lambda release: None


class Publisher:
    """This adds nothing. A kind overrides it."""

    def prepare(self, timetable: Timetable) -> Prepared:
        """Do all that is slow for a release that is to be made from this timetable."""
        return Prepared(seating=pack({}))


def publisher_of(plan: Plan) -> Publisher:
    return optional_part_of(plan.kind, "publisher:PUBLISHER", Publisher) or Publisher()
