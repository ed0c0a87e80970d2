"""What the pickers of a plan of sections offer, where no one table lists it."""

from collections.abc import Mapping

from timetabler.kinds.sections.holding import names_in, outlines, rows_in
from timetabler.kinds.sections.tables.rooms import ROOMS
from timetabler.plans.kinds import MOST_SUGGESTED, Suggestions
from timetabler.plans.models import Plan


def _fitting(titles: Mapping[str, str], typed: str) -> Suggestions:
    typed = typed.casefold()
    found = [
        (code, title) for code, title in titles.items() if typed in f"{code} {title}".casefold()
    ]
    found.sort(key=lambda each: not each[0].casefold().startswith(typed))
    return found[:MOST_SUGGESTED]


def _departments(plan: Plan, typed: str) -> Suggestions:
    names = (row["department"] for row in outlines(plan).values())
    return _fitting(dict.fromkeys(filter(None, names), ""), typed)


def _places(plan: Plan, typed: str) -> Suggestions:
    rooms = rows_in(plan, ROOMS)
    buildings = {room["building"]: "Building" for room in rooms if room["building"]}
    return _fitting(buildings | {room["room"]: room["building"] for room in rooms}, typed)


SUGGESTIONS = {
    "sections": lambda plan, typed: _fitting(names_in(plan).sections, typed),
    "courses": lambda plan, typed: _fitting(names_in(plan).courses, typed),
    "parts": lambda plan, typed: _fitting(dict.fromkeys(names_in(plan).parts, ""), typed),
    "departments": _departments,
    "places": _places,
}
