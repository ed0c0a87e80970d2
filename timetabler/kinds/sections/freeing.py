"""Letting sections that have one time and one room, as an export gives them, have others."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from solver.sections.times import MOST_WEEKS
from timetabler.kinds.sections.tables.times import patterns_of
from timetabler.tables.table import Values

Widen = Callable[[Values], tuple[str, ...]]  # gives a section's new list, with its own first


def like_times(pattern_rows: Iterable[Values]) -> Widen:
    """Return what gives a section every pattern with as many meetings, as long, in its weeks."""
    shapes, by_shape = {}, defaultdict(list)
    for pattern in patterns_of(list(pattern_rows), MOST_WEEKS):
        lengths = tuple(sorted(meeting.minutes for meeting in pattern.meetings))
        shapes[pattern.code] = (lengths, pattern.weeks)
        by_shape[shapes[pattern.code]].append(pattern.code)

    def widen(section: Values) -> tuple[str, ...]:
        alike = [code for own in section["patterns"] for code in by_shape[shapes[own]]]
        return tuple(dict.fromkeys([*section["patterns"], *alike]))

    return widen


def like_rooms(room_rows: Iterable[Values], sections: Sequence[Values]) -> Widen:
    """Return what gives a section every room that is large enough and has its room's features.

    A room with no stated seats has as many as its largest section may take. Where nothing tells
    how large a section is, it keeps to its building.
    """
    rooms = {row["room"]: row for row in room_rows}
    needs: dict[str, int] = defaultdict(int)  # sections that are taught jointly pool their places
    for section in sections:
        needs[section["merged_into"] or section["section"]] += section["limit"] or 0
    held: dict[str, int] = defaultdict(int)
    for section in sections:
        for code in section["rooms"][:1]:
            held[code] = max(held[code], needs[section["section"]])

    def suits(room: Values, own: Values, need: int) -> bool:
        if not set(own["features"]) <= set(room["features"]):
            return False
        if need:
            return (room["seats"] or held[room["room"]]) >= need
        return room["building"] == own["building"]

    def widen(section: Values) -> tuple[str, ...]:
        own = rooms.get(section["rooms"][0]) if section["rooms"] else None
        if own is None:
            return section["rooms"]
        need = needs[section["section"]] or own["seats"]
        alike = [code for code, room in rooms.items() if suits(room, own, need)]
        return tuple(dict.fromkeys([*section["rooms"], *alike]))

    return widen
