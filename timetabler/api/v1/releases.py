"""Reading releases: their events, their differences, one person's timetable, and files."""

from functools import partial
from typing import Annotated

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import Path, Query, Router
from pydantic import BaseModel, Field

from timetabler.api.v1.access import VIEWER, Request, plan_for
from timetabler.api.v1.answers import Page, Paging, page_of
from timetabler.api.v1.errors import not_found
from timetabler.api.v1.timetables import Event, Meeting, OwnMeeting, Release
from timetabler.exports import downloading
from timetabler.exports.attendance import Attendance
from timetabler.keeping import Kept
from timetabler.people import contacts
from timetabler.publishing import models
from timetabler.publishing.missing_links import add_missing_links
from timetabler.timetables.differences import Differences
from timetabler.timetables.displays import display_for
from timetabler.timetables.reports.sheets import SheetRow

router = Router(tags=["Releases"])

RELEASES = "/plans/{int:plan_id}/releases"
RELEASE = RELEASES + "/{release}"
LIVE = "live"
CSV_ANSWER = {"responses": {200: {"content": {"text/csv": {"schema": {"type": "string"}}}}}}

Which = Annotated[str, Path(pattern="^(live|[0-9]{1,9})$", description="A number, or `live`.")]

# A program asks for one page or one person after another.
_attendances = Kept[Attendance](most=2)
_differences = Kept[Differences](most=1)


class Comparison(Paging):
    since: int | None = Field(
        default=None, ge=1, description="The release to compare with. Without it, the one before."
    )


class EventDifference(BaseModel):
    event: str
    before: list[Meeting] = Field(description="Empty if the event was added.")
    after: list[Meeting] = Field(description="Empty if it was removed.")


class PersonDifference(BaseModel):
    person: str
    event: str
    before: list[OwnMeeting]
    after: list[OwnMeeting]


class Person(BaseModel):
    code: str
    release: int
    name: str | None = Field(description="Only for schedulers.")
    email: str | None = Field(description="Only for schedulers.")
    link: str | None = Field(description="To their own page. Only for schedulers.")
    meetings: list[OwnMeeting]


class Layout(BaseModel):
    id: int
    name: str


@router.get(RELEASES, auth=VIEWER, response=Page[Release], url_name="releases")
def list_releases(request: Request, plan_id: int, paging: Query[Paging]) -> Page[Release]:
    """List a plan's releases. The first is the newest, which is live."""
    releases = plan_for(request, plan_id).releases.select_related("by", "timetable")
    return page_of(request, paging, releases.defer("seating", "timetable__placements"), Release.of)


@router.get(RELEASE, auth=VIEWER, response=Release, url_name="release")
def get_release(request: Request, plan_id: int, release: Which) -> Release:
    """Read a release."""
    return Release.of(_release(request, plan_id, release))


@router.get(RELEASE + "/events", auth=VIEWER, response=Page[Event], url_name="events")
def list_events(
    request: Request, plan_id: int, release: Which, paging: Query[Paging]
) -> Page[Event]:
    """List a release's exams, classes, sections or duties, in time order."""
    found = _release(request, plan_id, release)
    events = list(_attendance(request, found).meetings.values())
    return page_of(request, paging, events, partial(Event.of, display=display_for(found.timetable)))


@router.get(
    RELEASE + "/differences", auth=VIEWER, response=Page[EventDifference], url_name="differences"
)
def list_differences(
    request: Request, plan_id: int, release: Which, query: Query[Comparison]
) -> Page[EventDifference]:
    """List the events that have moved, or have been added or removed."""
    later = _release(request, plan_id, release)
    earlier = _earlier(request, later, query)
    before, after = _attendance(request, earlier).meetings, _attendance(request, later).meetings
    display_before, display_after = display_for(earlier.timetable), display_for(later.timetable)

    def describe(row: SheetRow) -> EventDifference:
        event = row[0]
        return EventDifference(
            event=event,
            before=[Meeting.of(each, display_before) for each in before.get(event, [])],
            after=[Meeting.of(each, display_after) for each in after.get(event, [])],
        )

    return page_of(request, query, _compared(request, earlier, later).events.rows, describe)


@router.get(
    RELEASE + "/differences/people",
    auth=VIEWER,
    response=Page[PersonDifference],
    url_name="people_affected",
)
def list_people_affected(
    request: Request, plan_id: int, release: Which, query: Query[Comparison]
) -> Page[PersonDifference]:
    """List each person and event whose time, room or seat differs for that person."""
    later = _release(request, plan_id, release)
    earlier = _earlier(request, later, query)
    before, after = _attendance(request, earlier), _attendance(request, later)

    def describe(row: SheetRow) -> PersonDifference:
        person, event = row[:2]
        return PersonDifference(
            person=person,
            event=event,
            before=[OwnMeeting.of(each) for each in before.of(person, event=event)],
            after=[OwnMeeting.of(each) for each in after.of(person, event=event)],
        )

    return page_of(request, query, _compared(request, earlier, later).people.rows, describe)


@router.get(RELEASE + "/people/{path:code}", auth=VIEWER, response=Person, url_name="person")
def get_person(request: Request, plan_id: int, release: Which, code: str) -> Person:
    """Read the timetable of one student, member of staff or cohort."""
    found = _release(request, plan_id, release)
    meetings = [OwnMeeting.of(each) for each in _attendance(request, found).of(code)]
    if not meetings:
        raise not_found(f"Nobody with the code “{code[:200]}” is in release {found.number}.")
    person = Person(
        code=code, release=found.number, name=None, email=None, link=None, meetings=meetings
    )
    if request.auth.can_schedule:
        person.name = contacts.names_of(plan_id, [code]).get(code)
        person.email = contacts.addresses_of(plan_id, [code]).get(code)
        add_missing_links([plan_id])
        if link := found.plan.links.filter(person=code).first():
            person.link = request.build_absolute_uri(link.get_absolute_url())
    return person


@router.get("/plans/{int:plan_id}/layouts", auth=VIEWER, response=Page[Layout], url_name="layouts")
def list_layouts(request: Request, plan_id: int, paging: Query[Paging]) -> Page[Layout]:
    """List the saved layouts in which the plan's releases can be downloaded."""
    layouts = downloading.usable_layouts(plan_for(request, plan_id), request.auth)
    return page_of(request, paging, layouts, lambda each: Layout(id=each.pk, name=each.name))


@router.get(
    RELEASE + "/exports/{int:layout_id}", auth=VIEWER, url_name="export", openapi_extra=CSV_ANSWER
)
def download_export(
    request: Request, plan_id: int, release: Which, layout_id: int
) -> HttpResponseBase:
    """Download a release in a saved layout."""
    found = _release(request, plan_id, release)
    layout = get_object_or_404(downloading.layouts_of(found.plan), pk=layout_id)
    return downloading.download(request, request.auth, layout, found.timetable)


def _release(request: Request, plan_id: int, which: str) -> models.Release:
    releases = plan_for(request, plan_id).releases.defer("seating")
    found = releases.first() if which == LIVE else releases.filter(number=int(which)).first()
    if found is None:
        raise not_found("The plan has no such release.")
    return found


def _earlier(request: Request, later: models.Release, query: Comparison) -> models.Release:
    if query.since is None and later.number == 1:
        raise not_found("Release 1 has none before it. Read its events instead.")
    return _release(request, later.plan_id, str(query.since or later.number - 1))


def _attendance(request: Request, release: models.Release) -> Attendance:
    """The time is in a cache's key because a database can use an id again."""
    with_private = request.auth.can_schedule
    return _attendances.get(
        (release.pk, release.at, with_private),
        lambda: Attendance(release.timetable, with_private=with_private),
    )


def _compared(request: Request, earlier: models.Release, later: models.Release) -> Differences:
    with_private = request.auth.can_schedule
    return _differences.get(
        (earlier.pk, later.pk, later.at, with_private),
        lambda: Differences(earlier.timetable, later.timetable, with_private=with_private),
    )
