"""What a row of the absences table says, beyond its cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from solver.exams.records import Period
from timetabler import wording
from timetabler.kinds.exams import when
from timetabler.tables.table import Note, Row, Values

# What the plan calls the people of each role.
SUBJECTS = {"student": "students", "staff": "staff", "cohort": "cohorts"}
MOST_DAYS_NAMED = 12


def says_only(words: str) -> bool:
    return bool(re.search(r"\bonly\b", words, re.IGNORECASE))


def times(cell: str) -> str:
    """Read a when cell. To pass over an "only" in it could turn the row into its opposite."""
    if says_only(cell):
        raise ValueError("leave out “only” here, and write yes in a column headed only")
    return when.parse(cell)


def is_double_negative(row: Values) -> bool:
    """Whoever writes "cannot attend" and "never on Friday" does not mean "only on Friday"."""
    return not row["only"] and row["when"].startswith("not ")


def meaning_among(periods: Sequence[Period]) -> Callable[[Values], tuple[str, ...]]:
    """Return the function that gives the periods which a row lists, and those that its words add.

    Thousands of rows may say the same, so it works each saying out once.
    """

    @cache
    def meant(listed: tuple[str, ...], text: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*listed, *when.periods_in(text, periods)))) if text else listed

    return lambda row: meant(row["periods"], row["when"])


def says_something(row: Values) -> bool:
    """An "only" row with no times stays, or whoever could seldom come could then always come."""
    return bool(row["periods"] or row["when"] or row["only"])


def check(rows: list[Row]) -> None:
    for row in rows:
        if not says_something(row.values):
            raise row.error(
                "the periods cell is blank. List some periods, or fill in a when cell with words "
                "such as “Friday afternoon”."
            )
        if is_double_negative(row.values):
            raise row.error(
                "the when cell gives the times that they cannot attend, so leave out “not” or "
                "“never”."
            )


def one_for_each_person(rows: list[Row], note: Note) -> dict[str, list[Row]]:
    """Spread the rows of a file whose `people` cells each name many."""
    spread = []
    for row in rows:
        if not row.values["people"]:
            raise row.error("the people cell is blank.")
        for person in dict.fromkeys(row.values["people"]):
            spread.append(replace(row, values=row.values | {"person": person}))
    return {"absences": spread}


def name_of(row: Values) -> str:
    if row["only"]:
        return f"the list of the only times when {row['person']} can attend"
    return f"the absence of {row['person']}"


def in_words(row: Values, periods: Sequence[Period]) -> str:
    """Return what follows the person's name, such as "can attend only in the mornings"."""
    said = []
    if row["periods"]:
        days = when.days_of(row["periods"], periods)
        said.append(f"on {wording.some_of(days, MOST_DAYS_NAMED)}")
    if row["when"]:
        said.append(when.in_words(row["when"]))
    if not said:
        return "can attend only in periods that have been removed"
    if not row["only"]:
        return f"cannot attend {', or '.join(said)}"
    verb = "can attend" if row["when"].startswith("not ") else "can attend only"
    return f"{verb} {', or '.join(said)}"
