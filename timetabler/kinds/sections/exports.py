"""A student system's list of sections, which gives each one's times and room in its own row."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from timetabler.kinds.sections import cells as own_cells
from timetabler.kinds.sections import freeing
from timetabler.kinds.sections.tables.rooms import ROOMS
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables import cells, limits, lists, typed
from timetabler.tables.reading.guesser import TIMETABLE
from timetabler.tables.table import Column, Note, Row, Values, code_list, text


def _unless_unset(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    return lambda cell: None if own_cells.is_unset(cell) else parse(cell)


DETAILS = (
    Column(
        "days", _unless_unset(teaching.days), instead_of=("patterns",), fallback_headings=("day",)
    ),
    Column("start", _unless_unset(typed.clock), instead_of=("patterns",)),
    Column("end", _unless_unset(typed.end_clock), instead_of=("patterns",)),
    code_list(
        "room", lists.ListOf(lists.always, lists.always, lists.NO_ROOM), instead_of=("rooms",)
    ),
    text("building"),
    Column("room_seats", cells.Whole(0, limits.MOST_SEATS)),
    text("cross_list", fills=("merged_into",)),
    Column("free", cells.choice(("times", "rooms", "both"))),
    text("term"),
)


def spread(rows: list[Row], note: Note) -> dict[str, list[Row]]:
    """Make a section of each code's rows, with a pattern of their times and their first room."""
    _refuse_several_terms(rows)
    rows_of = defaultdict(list)
    for row in rows:
        if row.values["days"] and row.values["start"]:
            rows_of[row.values["section"]].append(teaching.with_end(row))
        else:
            note(row.line, f"{row.values['section']} has no days and times here, and is not read.")

    sections, patterns, rooms = [], [], []
    for own in rows_of.values():
        meetings = _weekly(own, note)
        times = _pattern_rows(meetings, note)
        room = _room_rows(meetings, note)
        patterns += times
        rooms += room
        sections.append(_section(meetings, times[0].values["pattern"], room))
    sections = _cross_listed(sections, note)
    if sections and not any(row.values["free"] for row in sections):
        note(None, "each section may have only the times and room given here, until you add more.")
    return {
        "sections": _freed(sections, patterns, rooms),
        "patterns": patterns,
        "rooms": rooms,
        TIMETABLE: [_placement(row) for row in sections],
    }


def _weekly(rows: list[Row], note: Note) -> list[Row]:
    """Leave out a row of one day, such as a final exam's, which a pattern would repeat weekly."""
    once = [row for row in rows if row.values["first"] and len(set(_dates(row))) == 1]
    if len(once) == len(rows):
        return rows
    for row in once:
        note(row.line, f"this meeting of {row.values['section']} is on one day, and is not read.")
    return [row for row in rows if row not in once]


def _dates(row: Row) -> tuple[Any, Any]:
    return row.values["first"], row.values["last"]


def _times(row: Row) -> tuple[Any, Any, str]:
    return row.values["start"], row.values["end"], row.values["days"]


def _pattern_rows(meetings: list[Row], note: Note) -> list[Row]:
    teaching.check_times(meetings)
    first = meetings[0]
    also = f"{first.values['section']} is also on line {first.line}"
    for later in meetings[1:]:
        if _times(later) != _times(first):
            note(later.line, f"{also}. It is one section, which meets at the times of both.")
        if _dates(later) != _dates(first):
            note(later.line, f"{also}, with other dates. It runs from the first to the last.")
    times = sorted(set(map(_times, meetings)))
    pattern = "+".join(f"{days}-{start:%H%M}-{end:%H%M}" for start, end, days in times)
    if len(pattern) > cells.LONGEST_CODE:
        raise first.error(f"{first.values['section']} has too many different meeting times.")
    rows = []
    for start, end, days in times:
        values = {"pattern": pattern, "days": days, "start": start, "end": end, "weeks": ""}
        rows.append(Row(first.line, values, first.file))
    return rows


def _room_rows(meetings: list[Row], note: Note) -> list[Row]:
    """Return a row for the section's room, or none if it has no room."""
    named = _distinct(meetings, "room")
    if not named:
        return []
    if len(named) > 1:
        note(meetings[0].line, f"a section has one room, so {named[0]} is used for all of them.")
    row = next(each for each in meetings if each.values["room"])
    said = {"room": named[0], "seats": row.values["room_seats"], "building": row.values["building"]}
    return [Row(row.line, ROOMS.defaults | said, row.file)]


def _section(meetings: list[Row], pattern: str, room: list[Row]) -> Row:
    first = meetings[0]
    given: Values = {"patterns": (pattern,), "minutes": None}
    if room:
        given["rooms"] = (room[0].values["room"],)
    if len(meetings) > 1:
        given["instructor"] = _distinct(meetings, "instructor")
        given["first"] = min(filter(None, (row.values["first"] for row in meetings)), default=None)
        given["last"] = max(filter(None, (row.values["last"] for row in meetings)), default=None)
    return replace(first, values=first.values | given)


def _distinct(rows: Iterable[Row], name: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each for row in rows for each in row.values[name]))


def _cross_listed(sections: list[Row], note: Note) -> list[Row]:
    """Merge each section into the first that is cross-listed with it and meets when it does."""
    groups = _cross_listings(sections)
    mains: dict[tuple, Values] = {}
    first_of: dict[str, Values] = {}
    merged = []
    for row in sections:
        values, group = row.values, groups[row.values["section"]]
        first = first_of.setdefault(group, values)
        main = mains.setdefault((group, values["patterns"], _dates(row)), values)
        if main is not values:
            row = replace(row, values=values | {"merged_into": main["section"]})
        elif first is not values:
            both = f"{values['section']} is cross-listed with {first['section']}"
            note(row.line, f"{both}, but has other times or dates, so it stays apart.")
        merged.append(row)
    return merged


def _cross_listings(sections: list[Row]) -> dict[str, str]:
    """Return a name for each section's group. A cell names a group, or the other sections."""
    leaders = {row.values["section"]: row.values["section"] for row in sections}

    def leader(name: str) -> str:
        while leaders.setdefault(name, name) != name:
            name = leaders[name]
        return name

    codes = set(leaders)
    for row in sections:
        cell = row.values["cross_list"]
        # A mark says that there are others, and not which. Those have its time and room.
        if cell.lower() in ("y", "yes", "true"):
            named = [f"at {row.values['patterns']} in {row.values['rooms']}"]
        elif cell.lower() in {"n", "no", "false", "0", *cells.NOTHING}:
            named = []
        else:
            pieces = [piece.strip() for piece in cell.replace(";", ",").split(",")]
            named = cell.split() if codes.issuperset(cell.split()) else list(filter(None, pieces))
        for name in named:
            leaders[leader(name)] = leader(row.values["section"])
    return {code: leader(code) for code in codes}


def _freed(sections: list[Row], patterns: list[Row], rooms: list[Row]) -> list[Row]:
    """Give the file's other times or rooms to the sections whose `free` cell asks for them."""
    distinct = {tuple(row.values.values()): row.values for row in patterns}
    like_times = freeing.like_times(distinct.values())
    like_rooms = freeing.like_rooms([row.values for row in rooms], [row.values for row in sections])
    freed = []
    for row in sections:
        values = dict(row.values)
        if values["free"] in ("times", "both"):
            values["patterns"] = like_times(values)
        if values["free"] in ("rooms", "both"):
            values["rooms"] = like_rooms(values)
        freed.append(replace(row, values=values))
    return freed


def _placement(section: Row) -> Row:
    """Return its row of the timetable. One that is merged goes wherever the other does."""
    values = section.values
    placement = {"section": values["section"], "pattern": "", "room": ""}
    if not values["merged_into"]:
        placement |= {"pattern": values["patterns"][0], "room": next(iter(values["rooms"]), "")}
    return Row(section.line, placement, section.file)


def _refuse_several_terms(rows: list[Row]) -> None:
    """Their sections would compete for the same rooms and instructors."""
    stated = [row for row in rows if row.values["term"]]
    for row in stated:
        first, term = stated[0].values["term"], row.values["term"]
        if term.casefold() != first.casefold():
            raise row.error(
                f"the term is {term}, but {first} above. Keep the rows of one term, or say that "
                "this column is not to be read."
            )
