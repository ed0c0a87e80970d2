"""Recognising a form's responses, and asking what their dates mean."""

import re
from collections.abc import Mapping
from typing import NoReturn

from timetabler.kinds.rosters.responses import MEANINGS
from timetabler.tables import typed
from timetabler.tables.reading import headings, mapping
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import Guesser
from timetabler.tables.reading.mapping import Found, best, parses
from timetabler.tables.reading.result import Option, Unsettled
from timetabler.tables.table import Table

_STAMP = re.compile(r"time ?stamp|submi|completion time|start time|zeitstempel|horodat")
_ABOUT_DAYS = re.compile(r"availab|\b(days|dates|off|leave|away|absent|cannot|prefer\w*)\b")
_GIVEN_NAME = re.compile(r"(first|given|fore) ?name")
_SURNAME = re.compile(r"(last|family|sur) ?name")
_WHOLE_NAME = re.compile(r"\b(your|full|staff|employee) name\b")


class RosterGuesser(Guesser):
    def table(self, frame: Frame, tables: Mapping[str, Table]) -> str:
        is_own_table = any(best(frame, meaning) for meaning in ("wish", "needed", "holiday"))
        if not is_own_table and _date_columns(frame) and _person(frame):
            return "wishes"
        return super().table(frame, tables)

    def columns(self, frame: Frame, table: Table, found: Found) -> Found:
        chosen = mapping.chosen_columns(frame, table)
        if table.name == "people" and not _is_filled(frame, found.get("person", [])):
            return _with_person(frame, found) | chosen
        if table.name != "wishes":
            return found
        if found.get("values"):
            return {name: at for name, at in found.items() if name not in ("skill", "senior")}

        found = _with_person(frame, found) | chosen
        used = mapping.used_columns(found)
        unexplained = [at for at in _date_columns(frame) if at not in used]
        if unexplained and found.get("person") and not all(wish in chosen for wish in MEANINGS):
            _ask_for_meaning(frame, found, unexplained[0])
        return found


def _headed(frame: Frame, pattern: re.Pattern[str]) -> list[int]:
    spelt = (" ".join(headings.words(heading)) for heading in frame.headings)
    return [at for at, heading in enumerate(spelt) if pattern.search(heading)]


def _date_columns(frame: Frame) -> list[int]:
    """A lone date may be a birthday, so it needs a form around it or a heading about days."""
    stamps, about_days = _headed(frame, _STAMP), _headed(frame, _ABOUT_DAYS)
    found = []
    for at, column in enumerate(frame.columns):
        lists = [texts for texts in map(typed.date_texts, column) if _are_dates(texts)]
        if at in stamps or not lists or 2 * len(lists) < len(column):
            continue
        if stamps or at in about_days or any(len(texts) > 1 for texts in lists):
            found.append(at)
    return found


def _are_dates(texts: list[str]) -> bool:
    """A bare number is more likely an id than a spreadsheet's count of days."""
    return bool(texts) and all(parses(typed.days)(text) and not text.isdigit() for text in texts)


def _with_person(frame: Frame, found: Found) -> Found:
    person = _person(frame)
    return found | {"person": person} if person else found


def _person(frame: Frame) -> list[int]:
    """Return the likeliest columns to name people, of those that every row fills."""
    candidates = [
        *(best(frame, meaning) for meaning in ("person", "staff", "code", "name")),
        _headed(frame, _WHOLE_NAME)[:1],
        _headed(frame, _GIVEN_NAME)[:1] + _headed(frame, _SURNAME)[:1],
        *([at] for _, at in mapping.ranked(frame, "student")),
    ]
    present = [columns for columns in candidates if columns]
    filled = [columns for columns in present if _is_filled(frame, columns)]
    return next(iter(filled or present), [])


def _is_filled(frame: Frame, columns: list[int]) -> bool:
    """A column of the product's own name counts, so that a blank in it is reported."""
    if columns and frame.headings[columns[0]].lower() == "person":
        return True
    return bool(columns) and all(any(row[at] for at in columns) for row in frame.sample)


def _ask_for_meaning(frame: Frame, found: Found, at: int) -> NoReturn:
    reading = frame.reading
    rows = [cells for _, cells in frame.rows(found["person"])]
    reading.counts = {
        "people": len({tuple(row[each] for each in found["person"]) for row in rows}),
        "dates": sum(len(typed.date_texts(row[at])) for row in rows),
    }
    reading.chose(columns=found)
    options = [
        Option(label, Choices(columns={wish: [*found.get(wish, []), at]}))
        for wish, label in MEANINGS.items()
    ]
    if any(found.get(wish) for wish in MEANINGS):
        settled = {wish: found.get(wish, []) for wish in MEANINGS}
        options.append(Option("None of these: do not read it", Choices(columns=settled)))
    else:
        options.append(Option("None of these: read only the people", table="people"))
    question = f"the column {reading.headings[at]} lists dates. What do they mean?"
    reading.ask("wishes", question, *options, line=frame.header_row or None)
    raise Unsettled
