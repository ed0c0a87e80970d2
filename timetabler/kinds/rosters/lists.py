"""The page of a roster's wishes, which shows each as a sentence."""

from datetime import date, timedelta
from functools import partial

from timetabler import wording
from timetabler.kinds.rosters.schema import WISH_TABLE
from timetabler.listing import Column
from timetabler.plans.descriptions import DataList
from timetabler.plans.lists import data_list
from timetabler.plans.models import Record
from timetabler.plans.storage import Storage
from timetabler.tables.times import day_name

MOST_NAMED = 8
SAYINGS = {
    "on": "would like a duty on",
    "off": "would like to be off on",
    "fixed": "must have a duty on",
    "unavailable": "cannot be on duty on",
    "available": "can be on duty only on",
    "with": "would like to work with",
}


def wish_list(storage: Storage) -> DataList:
    sentence = Column(
        "Wish",
        partial(_sentence, storage),
        order=("cells__person", "cells__wish"),
        wraps=True,
        edits=("person", "wish", "values"),
    )
    return data_list(
        storage,
        WISH_TABLE,
        columns=[sentence],
        replacing={"person", "wish", "values"},
        filter_by=("person", "wish"),
        searches_words=True,
    )


def _sentence(storage: Storage, record: Record) -> str:
    wish = storage.values(WISH_TABLE, record)
    if wish["wish"] == "with":
        named = wording.either(wish["values"])
    else:
        named = wording.some_of(_stretches(wish["values"]), MOST_NAMED)
    return f"{wish['person']} {SAYINGS[wish['wish']]} {named}"


def _stretches(written: tuple[str, ...]) -> list[str]:
    """Name the dates, and those that follow one another by their first and last."""
    runs: list[list[date]] = []
    for day in sorted(map(date.fromisoformat, written)):
        if runs and day - runs[-1][-1] == timedelta(1):
            runs[-1].append(day)
        else:
            runs.append([day])
    return [
        f"{day_name(run[0])} to {day_name(run[-1])}" if run[1:] else day_name(run[0])
        for run in runs
    ]
