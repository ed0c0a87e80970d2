"""A student system's list of sections, which gives each one's times and room in its own row."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from timetabler.kinds.teaching import tables as teaching
from timetabler.tables import cells, lists, typed
from timetabler.tables.table import Column, Note, Row, Values, code_list, text

_UNSET = re.compile(r"(tb[acd]|arr(anged)?|online|async\w*|[-\s])+", re.IGNORECASE)


def _unless_unset(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    return lambda cell: None if _UNSET.fullmatch(cell) else parse(cell)


DETAILS = (
    Column(
        "days", _unless_unset(teaching.days), instead_of=("patterns",), fallback_headings=("day",)
    ),
    Column("start", _unless_unset(typed.clock), instead_of=("patterns",)),
    Column("end", _unless_unset(typed.end_clock), instead_of=("patterns",)),
    code_list(
        "room", lists.ListOf(lists.always, lists.always, lists.NO_ROOM), instead_of=("rooms",)
    ),
    text("term"),
)


def spread(rows: list[Row], note: Note) -> dict[str, list[Row]]:
    """Make a section of each code's rows, with a pattern of their times and their first room."""
    _refuse_several_terms(rows)
    meetings_of = defaultdict(list)
    for row in rows:
        if row.values["days"] and row.values["start"]:
            meetings_of[row.values["section"]].append(teaching.with_end(row))
        else:
            note(row.line, f"{row.values['section']} has no days and times here, and is not read.")

    sections, patterns, rooms = [], [], []
    for meetings in meetings_of.values():
        teaching.check_times(meetings)
        first = meetings[0]
        for later in meetings[1:]:
            also = f"{first.values['section']} is also on line {first.line}"
            note(later.line, f"{also}. It is one section, which meets at the times of both.")
        times = sorted(
            {(row.values["start"], row.values["end"], row.values["days"]) for row in meetings}
        )
        pattern = "+".join(f"{days}-{start:%H%M}-{end:%H%M}" for start, end, days in times)
        if len(pattern) > cells.LONGEST_CODE:
            raise first.error(f"{first.values['section']} has too many different meeting times.")
        for start, end, days in times:
            values = {"pattern": pattern, "days": days, "start": start, "end": end}
            patterns.append(Row(first.line, values, first.file))

        own_rooms = _distinct(meetings, "room")
        if len(own_rooms) > 1:
            note(first.line, f"a section has one room, so {own_rooms[0]} is used for all of them.")
        rooms += [Row(first.line, {"room": room}, first.file) for room in own_rooms[:1]]
        given: Values = {"patterns": (pattern,), "rooms": own_rooms[:1] or first.values["rooms"]}
        given["minutes"] = None
        if len(meetings) > 1:
            given["instructor"] = _distinct(meetings, "instructor")
        sections.append(replace(first, values=first.values | given))
    if sections:
        note(None, "each section may have only the times and room given here, until you add more.")
    return {"sections": sections, "patterns": patterns, "rooms": rooms}


def _distinct(rows: Iterable[Row], name: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each for row in rows for each in row.values[name]))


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
