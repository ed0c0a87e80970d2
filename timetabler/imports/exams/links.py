"""The codes by which one table names the rows of another, and what an upload does to them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from timetabler.imports.exams.rows import Tables
from timetabler.kinds.exams.schema import TABLES
from timetabler.plans.references import Reference, check_kept
from timetabler.plans.wording import count, some_of
from timetabler.tables.codes import Codes
from timetabler.tables.table import Row, Values, key_of

# By table: the columns that hold codes, and the table that those are codes of.
_LINKS = {
    "exams": {"merged_into": "exams"},
    "rooms": {"unavailable": "periods"},
    "rules": {"exams": "exams"},
    "pins": {"exam": "exams", "period": "periods", "rooms": "rooms"},
    "absences": {"periods": "periods"},
}
_HOLDERS = {
    "exams": "the merge of {exam}",
    "rooms": "the closing times of {room}",
    "pins": "the pin on {exam}",
    "absences": "the absence of {person}",
}


def _links(table: str, values: Values) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """Each column that names anything, the table that it names, and the codes."""
    columns = _LINKS.get(table, {})
    if table == "rules" and values["rule"] in ("periods", "rooms"):
        columns = columns | {"values": values["rule"]}
    for column, target in columns.items():
        if cell := values[column]:
            yield column, target, cell if isinstance(cell, tuple) else (cell,)


def linked(table: str, row: Row, codes: dict[str, Codes]) -> Row:
    """An uploaded row with its codes as the plan will spell them. An unknown one is refused."""
    values = dict(row.values)
    for column, target, named in _links(table, values):
        known, is_list = codes[target], isinstance(values[column], tuple)
        found = known.mend(named) if is_list else (known.spelling(named[0]),)
        for code in found:
            row.must_know(target.removesuffix("s"), code, known)
        if column == "exams" and len(set(found)) < len(found):
            raise row.error(f"the exam {Counter(found).most_common(1)[0][0]} is listed twice.")
        values[column] = found if is_list else found[0]
    return replace(row, values=values)


def references(tables: Tables) -> Iterator[Reference]:
    for table, rows in tables.items():
        for values in rows.values():
            for _, target, codes in _links(table, values):
                yield Reference(table, _holder(table, values), target.removesuffix("s"), codes)


def _holder(table: str, values: Values) -> str:
    if table == "rules":
        return f"the {values['rule']} rule on {some_of(values['exams'], 3)}"
    return _HOLDERS[table].format_map(values)


def settle_kept(held: Tables, after: Tables) -> Iterator[str]:
    """Say what becomes of the rows that name a changed period, and refuse to break a rule or pin.

    Nobody needs to be kept away from a period that has gone, so it leaves those lists.
    """
    periods = after["periods"]
    for table, column in (("rooms", "unavailable"), ("absences", "periods")):
        rows, touched = [], []
        for values in after[table].values():
            left = tuple(code for code in values[column] if code in periods)
            if left != values[column]:
                touched.append(_holder(table, values))
            if left or table == "rooms":
                rows.append(values | {column: left})
        if touched:
            after[table] = {key_of(TABLES[table], values): values for values in rows}
            yield f"Periods that are removed also leave {some_of(touched, 3)}."
    kept = list(references(after))
    check_kept(kept, {"period": set(map(str, periods)), "room": set(map(str, after["rooms"]))})
    moved = {
        code
        for code, old in held["periods"].items()
        if code in periods and any(old[at] != periods[code][at] for at in ("date", "start"))
    }
    if following := [
        each.holder for each in kept if each.what == "period" and moved & {*each.codes}
    ]:
        yield f"Periods move to other times, and so will {some_of(following, 3)}."
    if same := [
        count(len(held[table]), table)
        for table in ("rules", "pins")
        if held[table] and held[table] == after[table]
    ]:
        yield f"The plan keeps its {' and '.join(same)}."
