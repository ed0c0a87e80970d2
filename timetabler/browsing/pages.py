"""What each view of a timetable shows, for a query string."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Paginator

from solver.core.placements import Room
from solver.core.words import counted
from timetabler.browsing import troubles
from timetabler.browsing.by_days import by_days, lines_of
from timetabler.browsing.calendars import Calendar, calendar_of
from timetabler.browsing.event_list import event_list
from timetabler.browsing.finding import subjects_matching
from timetabler.browsing.reading import Reading
from timetabler.browsing.rooms import by_sittings, day_asked, targets_by_day, uses_of
from timetabler.browsing.subjects import (
    GROUP,
    LIST,
    PERSON,
    ROOM,
    Browsing,
    Everybody,
    Shape,
    Subjects,
)
from timetabler.browsing.weeks import week_of
from timetabler.listing import PAGE_SIZE
from timetabler.searching import Query
from timetabler.wording import natural

MOST_DAYS_BESIDE = 21  # the list of the worst off
MOST_TO_STEP_THROUGH = 5_000  # subjects, by "previous" and "next"


class Shown(NamedTuple):
    template: str
    context: dict[str, object]


def implied_view(browsing: Browsing, asked: Mapping[str, str]) -> str:
    """Return the view that an address without one stands for, as the first release's were."""
    views = {subjects.parameter: subjects.view for subjects in browsing.subjects}
    chosen = [parameter for parameter in (GROUP, ROOM) if asked.get(parameter)]
    if asked.get("day") and ROOM in views:
        return views[ROOM]
    if asked.get("by") == "person":
        return views[PERSON]
    if asked.get("q", "").strip() or len(chosen) > 1:
        return LIST
    return views.get(chosen[0], "") if chosen else ""


def list_view(reading: Reading, asked: Mapping[str, str]) -> Shown:
    return Shown("browsing/list.html", event_list(reading, asked))


def subjects_view(reading: Reading, subjects: Subjects, asked: Mapping[str, str]) -> Shown:
    """Show the subject that is chosen, or else all of them."""
    index = reading.index(subjects)
    name = asked.get(subjects.parameter, "")
    by_day = subjects.are_rooms and bool(day_asked(reading, asked))
    if name in index and not by_day:
        template, context = Shown("browsing/one.html", _one(reading, subjects, name))
    elif not index:
        template, context = Shown("browsing/none.html", {})
    elif by_day or subjects.everybody == Everybody.SITTINGS:
        template, context = Shown("browsing/rooms.html", by_sittings(reading, asked))
    elif subjects.everybody == Everybody.WORST_OFF:
        template, context = Shown("browsing/worst_off.html", _worst_off(reading, subjects, asked))
    else:
        template, context = Shown("browsing/by_days.html", by_days(reading, subjects, asked))
    context |= {"subjects": subjects, "unknown": "" if name in index else name}
    if subjects.are_rooms:
        context["day_choices"] = list(targets_by_day(reading))
    return Shown(template, context)


def _one(reading: Reading, subjects: Subjects, name: str) -> dict[str, object]:
    index = reading.index(subjects)
    entries = reading.entries(index[name])
    calendar = calendar_of(reading, entries)
    facts = [counted(len(index[name]), reading.display.event)]
    context: dict[str, object] = {
        "name": name,
        "calendar": calendar,
        "week": week_of(reading, entries) if reading.browsing.shape == Shape.HOURS else None,
        "timed": reading.browsing.shape != Shape.FRAME,
        "named": not subjects.are_people,
        "printed_as": subjects.printed_as,
        "unplaced": [entry for entry in entries if entry.booking is None],
        **_neighbours(list(index), name),
    }
    if subjects.are_rooms:
        room = reading.problem.rooms[reading.problem.room_index[name]]
        facts = [room.building, counted(room.seats, "seat") if room.seats else "", *facts]
        context |= {"room": room, "closings": _closings(reading, room)}
        _add_use(reading, calendar, room)
    if subjects.are_people:
        facts.insert(0, reading.role_of(name))
        if full_name := reading.full_names(subjects, [name]).get(name):
            context["full_name"] = full_name
            facts.insert(0, name)
        found = troubles.troubles_of(reading, name)
        context["troubles"] = found
        context["troubled"] = {code for trouble in found for code in trouble.events}
    return context | {"facts": " · ".join(fact for fact in facts if fact)}


def _neighbours(names: Sequence[str], name: str) -> dict[str, str]:
    if len(names) > MOST_TO_STEP_THROUGH:
        return {}
    ordered = sorted(names, key=natural)
    at = ordered.index(name)
    return {"previous": ordered[at - 1], "next": ordered[(at + 1) % len(ordered)]}


def _add_use(reading: Reading, calendar: Calendar, room: Room) -> None:
    spots = [spot for spot in calendar.spots if spot.target]
    uses = uses_of(reading, rooms=[room], targets=reading.frame.targets) if spots else {}
    for spot in spots:
        spot.use = uses[room.code, spot.target]
        spot.entries = list(spot.use.entries)


def _closings(reading: Reading, room: Room) -> list[tuple[str, str]]:
    """Return each day on which the room is open, and the query of the what-if that closes it."""
    closings = []
    for day, slots in reading.targets_by_date.items():
        if not set(slots) <= set(room.unavailable):
            query = urlencode({"room": room.code, "closed": slots}, doseq=True)
            closings.append((reading.day_label(day), query))
    return closings


def _worst_off(reading: Reading, subjects: Subjects, asked: Mapping[str, str]) -> dict[str, object]:
    """List those who have troubles, and then those who were searched for, or are staff."""
    index = reading.index(subjects)
    of_staff = asked.get("role") == "staff" and bool(reading.staff)
    query = Query(asked.get("find", ""), unfinished=True)
    names = set(reading.staff) if of_staff else index.keys() - reading.staff.keys()
    names = subjects_matching(reading, subjects, names, query)
    listed = troubles.worst_off(reading, among=names)
    troubled = len(listed)
    if query.patterns or of_staff or not listed:
        listed += sorted(names.difference(listed))
    page = Paginator(listed, PAGE_SIZE).get_page(asked.get("page"))
    days = reading.days if len(reading.days) <= MOST_DAYS_BESIDE else []
    lines = lines_of(reading, subjects, list(page), days=days)
    causes = troubles.causes_of(reading, list(page))
    return {
        "page": page,
        "lines": list(zip(lines, causes, strict=True)),
        "days": days,
        "troubled": troubled,
        "has_staff": bool(reading.staff),
        "of_staff": of_staff,
    }
