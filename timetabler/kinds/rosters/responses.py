"""A form's responses, with a row for each person and their dates in a column or several."""

from collections import defaultdict
from dataclasses import replace

from solver.rosters.wishes import AVAILABLE, FIXED, OFF, ON, UNAVAILABLE
from timetabler.tables import cells
from timetabler.tables.table import Column, Note, Row, code_list

# What a column of dates may mean, by the wish that it becomes.
MEANINGS = {
    UNAVAILABLE.name: "Days on which they cannot have a duty",
    AVAILABLE.name: "The only days on which they can have a duty",
    OFF.name: "Days that they would like to have free",
    ON.name: "Days on which they would like a duty",
    FIXED.name: "Days on which they must have a duty",
}

DETAILS = (
    *(code_list(wish, dates=True, instead_of=("wish", "values")) for wish in MEANINGS),
    code_list("skill"),
    Column("senior", cells.yes_or_no, default=False),
)


def spread(rows: list[Row], note: Note) -> dict[str, list[Row]]:
    """Make a person of each row, and a wish of each of their lists of dates."""
    people: dict[str, Row] = {}
    dates: dict[tuple[str, str], set[str]] = defaultdict(set)
    # With a single date in each row, people are expected to have several rows.
    has_lists = any(len(row.values[wish]) > 1 for row in rows for wish in MEANINGS)
    for row in rows:
        person = row.values["person"]
        first = people.setdefault(person, row)
        if first is not row and has_lists:
            note(row.line, f"{person} is also on line {first.line}. The dates of both count.")
        for wish in MEANINGS:
            dates[person, wish].update(row.values[wish])

    if any(dates[person, AVAILABLE.name] for person in people):
        for person, row in people.items():
            if not dates[person, AVAILABLE.name]:
                note(row.line, f"{person} gives no available day, and so may be given any.")
    wishes = [
        replace(people[person], values={"person": person, "wish": wish, "values": (*sorted(days),)})
        for (person, wish), days in dates.items()
        if days
    ]
    return {"wishes": wishes, "people": list(people.values())}
