"""Who is to hear of a release, and what each of them is to hear.

That is what the release changes for them, and what they have missed since they were last told.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.utils import timezone

from timetabler.mail.models import TO_SEND
from timetabler.publishing.changes import (
    Change,
    Key,
    Meetings,
    Update,
    changes_of,
    differ,
    key_of,
    meetings_of,
    people_affected,
    update_between,
)
from timetabler.publishing.editions import Edition, edition_of
from timetabler.publishing.entries import Entry
from timetabler.publishing.models import Announcement, Release
from timetabler.timetables.bookings import Booking
from timetabler.timetables.models import Timetable

NO_RELEASE = 0


@dataclass(frozen=True)
class Told:
    """The number of the release that each person last heard of."""

    most: int
    others: Mapping[str, int]

    def of(self, person: str) -> int:
        return self.others.get(person, self.most)


def told_before(plan_id: int, number: int) -> Told:
    """Work out what people had been told before this release.

    Releases from before a plan's first notices count as told in some other way. So does a notice
    that was refused or had no address, since the registrar was given the list of those.
    """
    earlier = Announcement.objects.filter(release__plan_id=plan_id, release__number__lt=number)
    announcements = list(
        earlier.select_related("mailing", "release")
        .defer("release__seating")
        .order_by("release__number")
    )
    first = announcements[0].release.number if announcements else number
    told = Told(most=first - 1, others={})
    for announcement in announcements:
        people = announcement.mailing.letters.values_list("person", flat=True)
        if announcement.mailing.is_written:
            behind = {person: told.of(person) for person in people.filter(state__in=TO_SEND)}
            told = Told(most=announcement.release.number, others=behind)
        else:
            ahead = dict.fromkeys(people.exclude(state__in=TO_SEND), announcement.release.number)
            told = Told(most=told.most, others={**told.others, **ahead})
    return told


@dataclass(frozen=True, kw_only=True)
class Story:
    """What became of one meeting. `between` is a change on the way, of which nobody was told."""

    change: Change
    between: Entry | None = None

    @property
    def booking(self) -> Booking:
        entry = self.change.now or self.change.was
        assert entry is not None
        return entry.booking


@dataclass(frozen=True, kw_only=True)
class OwnNews:
    person: str
    is_first: bool  # they have been told of no release yet
    stories: list[Story]
    unchanged: list[Entry]


class News:
    """The news of a timetable as release `number`, whether or not it has been published."""

    def __init__(self, timetable: Timetable, *, number: int, at: datetime) -> None:
        self.timetable = timetable
        self.plan = timetable.plan
        self.number = number
        self._at = at
        self._today = timezone.localdate(at, self.plan.institution.zone)
        self._told = told_before(self.plan.pk, number)
        self._updates: dict[int, Update] = {}

    @classmethod
    def of_release(cls, release: Release) -> "News":
        return cls(release.timetable, number=release.number, at=release.at)

    @classmethod
    def if_published(cls, timetable: Timetable) -> "News":
        return cls(timetable, number=timetable.plan.releases.count() + 1, at=timezone.now())

    @cached_property
    def people(self) -> list[str]:
        """Everybody who is to get a notice, in order."""
        return sorted(self._affected | self.catching_up)

    @cached_property
    def catching_up(self) -> set[str]:
        """Those whom this release does not affect, but who were not told of an earlier one."""
        found = set()
        for number in {self._told.most, *self._told.others.values()} - {self.number - 1}:
            changed = people_affected(self._update_since(number), self._meetings)
            found |= {person for person in changed if self._told.of(person) == number}
        return found - self._affected

    @cached_property
    def edition(self) -> Edition:
        return edition_of(self.timetable, number=self.number, at=self._at)

    def own(self, person: str) -> OwnNews:
        diary = self.edition.diary_of(person)
        last_told = self._told.of(person)
        latest = self._changes_since(self.number - 1, person, diary)
        stories = {key: Story(change=change) for key, change in latest.items()}
        if last_told == NO_RELEASE:  # so it goes without saying that a meeting is new
            stories = {key: story for key, story in stories.items() if story.change.was}
        elif last_told != self.number - 1:
            for key, change in self._changes_since(last_told, person, diary).items():
                on_the_way = latest[key].was if key in latest else None
                between = on_the_way if differ(on_the_way, change.was) else None
                stories[key] = Story(change=change, between=between)
        return OwnNews(
            person=person,
            is_first=last_told == NO_RELEASE,
            stories=sorted(stories.values(), key=lambda story: story.booking.start),
            unchanged=[entry for entry in diary if key_of(entry.booking) not in stories],
        )

    @cached_property
    def _affected(self) -> set[str]:
        return people_affected(self._update_since(self.number - 1), self._meetings)

    @cached_property
    def _meetings(self) -> Meetings:
        return meetings_of(self.timetable)

    def _changes_since(self, number: int, person: str, diary: list[Entry]) -> dict[Key, Change]:
        found = changes_of(person, diary, [self._update_since(number)])
        return {key: change for key, (change,) in found.items()}

    def _update_since(self, number: int) -> Update:
        if number not in self._updates:
            self._updates[number] = update_between(self._before(number), self._meetings, self._at)
        return self._updates[number]

    def _before(self, number: int) -> Meetings:
        """Return an earlier release's meetings. It is no news that one is dropped once held."""
        if number == NO_RELEASE:
            return {}
        release = self.plan.releases.defer("seating").get(number=number)
        return {
            key: meeting
            for key, meeting in meetings_of(release.timetable).items()
            if key in self._meetings or not self._is_over(meeting.booking)
        }

    def _is_over(self, booking: Booking) -> bool:
        dates = booking.dates()
        return bool(dates) and dates[-1] < self._today
