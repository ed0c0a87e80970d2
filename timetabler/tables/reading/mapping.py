"""Guess which table a file is, and which of its columns hold each field."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath
from typing import NoReturn

from timetabler.kinds.exams.tables import TABLES
from timetabler.tables import typed
from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import FILTERS, Choices
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.headings import EXACT, LIKELY, WEAK
from timetabler.tables.reading.result import Option, Unsettled
from timetabler.tables.table import Table, TableError

DETAILS = ("title", "minutes", "department")  # of an exam, repeated on its enrolment rows

_IN_NAMES = {
    "enrolments": "enrol|registration|entries",
    "rooms": "room|venue",
    "periods": "period|slot",
    "exams": "exams|courses|modules",
}
# Meanings that stand in for a field when no heading has its own.
_STAND_INS = {
    ("enrolments", "exam"): ("subject", "code", "title"),
    ("exams", "exam"): ("subject", "code", "student", "title", "name"),
    ("exams", "title"): ("name",),
    ("exams", "minutes"): ("hours",),
    ("periods", "period"): ("code", "student", "name", "number"),
    ("periods", "minutes"): ("hours",),
    ("rooms", "room"): ("code", "name", "number", "student"),
    ("rules", "exams"): ("exam",),
    ("absences", "person"): ("student",),
    ("absences", "periods"): ("period",),
    ("pins", "rooms"): ("room",),
    ("classes", "class"): ("exam", "code"),
    ("classes", "teachers"): ("instructor", "staff"),
    ("classes", "size"): ("seats",),
    ("classes", "title"): ("name",),
    ("slots", "slot"): ("period", "code"),
    ("teachers", "teacher"): ("instructor", "staff", "code", "name"),
    ("teachers", "forbidden"): ("unavailable",),
    ("sections", "section"): ("exam", "code"),
    ("people", "person"): ("staff", "code", "name", "student"),
}


def fields(table: str, tables: Mapping[str, Table] = TABLES) -> list[str]:
    """The keys of `Choices.columns` for a table."""
    names = [column.name for column in (TABLES if table == "enrolments" else tables)[table].columns]
    details = DETAILS if tables is TABLES else ()
    return [*names, *details, *FILTERS] if table == "enrolments" else names


def ranked(frame: Frame, meaning: str) -> list[tuple[int, int]]:
    """The sureness and position of each column with this meaning, best first. Empty ones lose."""
    found = []
    for at, heading in enumerate(frame.headings):
        own = "_".join(heading.lower().split()) == meaning
        sureness = EXACT if own else headings.meanings(heading).get(meaning)
        if sureness:
            found.append((sureness if frame.columns[at] or not frame.sample else 1, at))
    return sorted(found, key=lambda each: -each[0])


def best(frame: Frame, meaning: str, least: int = 1) -> list[int]:
    return [at for sureness, at in ranked(frame, meaning)[:1] if sureness >= least]


def mostly(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    return sum(bool(test(cell)) for cell in cells) > 0.8 * len(cells)


def named_table(name: str, tables: Mapping[str, Table] = TABLES) -> str | None:
    stem = PurePath(name).stem.strip().lower().replace("enrollments", "enrolments")
    return stem if stem in tables else None


def guess_table(frame: Frame) -> str:
    def has(*meanings: str) -> bool:
        return any(best(frame, meaning) for meaning in meanings)

    exam = exam_columns(frame) or best(frame, "subject")
    exams = [tuple(row[at] for at in exam) for row in frame.sample]
    repeated = len(set(exams)) < 0.8 * len(exams)
    student = best(frame, "student", WEAK + 11)
    signs = {
        "settings": has("setting") and has("value"),
        "rules": has("rule"),
        "arrangements": has("extra_time") and not exam,
        "absences": has("periods") and has("person", "student"),
        "enrolments": student or (exam and has("student") and not has("minutes", "title")),
        "pins": exam and has("period") and not has("minutes"),
        "periods": not exam and has("date", "start"),
        "rooms": not exam and has("seats", "room"),
        "exams": (exam and not repeated) or (not exam and has("minutes") and has("code", "title")),
    }
    name = f"{PurePath(frame.reading.name).stem} {frame.reading.choices.sheet or ''}".lower()
    hinted = [table for table, hint in _IN_NAMES.items() if re.search(hint, name)]
    if table := next((table for table, sign in signs.items() if sign), None):
        return table
    if len(hinted) == 1:
        return hinted[0]
    filled = [column for column in frame.columns if column]
    coded = sum(mostly(re.compile(r"[0-9]").search, column) for column in filled)
    dated = any(mostly(_parses(typed.days), column) and "".join(column[:1]).strip("0123456789")
                for column in filled)  # fmt: skip
    if exam or (coded > 1 and not dated and (len(frame.sample) > 1 or has("student"))):
        return "enrolments"
    return _ask_for_table(frame, TABLES)


def closest_table(frame: Frame, tables: Mapping[str, Table]) -> str:
    """The one table whose needed columns are all there, and which has the most of the others."""
    counts = {}
    for name, table in tables.items():
        described = TABLES[name] if name == "enrolments" else table
        found = {
            column.name
            for column in described.columns
            if any(
                best(frame, each)
                for each in (column.name, *_STAND_INS.get((name, column.name), ()))
            )
        }
        counts[name] = len(found) * found.issuperset(described.required)
    likeliest = [name for name, count in counts.items() if count == max(counts.values())]
    if len(likeliest) == 1:
        return likeliest[0]
    return _ask_for_table(frame, tables)


def _ask_for_table(frame: Frame, tables: Mapping[str, Table]) -> NoReturn:
    options = (Option(table.capitalize(), table=table) for table in tables)
    frame.reading.ask("table", "the headings do not show which table this is.", *options)
    raise Unsettled


def exam_columns(frame: Frame) -> list[int]:
    """A whole code if there is one, or else a subject and a number. Sections sit together."""
    found = [(sureness, at) for sureness, at in ranked(frame, "exam") if sureness > 1]
    whole = [at for _, at in found[:1]]
    if found and found[0][0] == EXACT:
        return whole
    numbers = best(frame, "number", LIKELY)
    subjects = best(frame, "subject") or (best(frame, "department") if numbers else [])
    if not subjects:
        return whole or numbers
    sure = [at for sureness, at in found if sureness > LIKELY]
    if sure and mostly(re.compile(r"\D.*\d").match, frame.columns[sure[0]]):
        return whole
    for at in numbers + sure + best(frame, "number"):
        if mostly(re.compile(r"[A-Za-z]?[0-9][\w.]{0,5}$").match, frame.columns[at]):
            return [*subjects, at]
    return whole or numbers


def guess_columns(frame: Frame, table: Table, names: Sequence[str]) -> dict[str, list[int]]:
    """The columns of each field that is either chosen or known by its heading."""
    given = {name: at for name, at in frame.reading.choices.columns.items() if name in names}
    for at in (at for columns in given.values() for at in columns):
        check_position(frame, at)
    found = dict(given)

    def take(name: str, columns: list[int]) -> None:
        used = {at for each in found.values() for at in each}
        if name not in found and columns and used.isdisjoint(columns):
            found[name] = columns

    for name in names:
        take(name, exam_columns(frame) if name == "exam" else best(frame, name))
    for name in names:
        for meaning in _STAND_INS.get((table.name, name), ()):
            if name == "exam" and meaning == "title" and "exam" not in found:
                found.pop("title", None)
            take(name, [at for sure, at in ranked(frame, meaning) if meaning != "student"
                        or name == "person" or sure == WEAK + 10][:1])  # fmt: skip
    if table.name == "periods":
        found = _times(frame, found) | given
    if table.name == "rooms" and "room" not in given:
        found |= _room_with_building(frame, found)
    for name in set(found) - set(given) - set(FILTERS):
        _ask_if_tied(frame, name, found)
    return found


def check_position(frame: Frame, at: int) -> None:
    if not 0 <= at < frame.width:
        cause = f"there is no column {at + 1}. The table has {frame.width}."
        raise TableError(frame.reading.name, frame.header_row or None, cause)


def _ask_if_tied(frame: Frame, name: str, found: dict[str, list[int]]) -> None:
    candidates = ranked(frame, name)
    tied = [at for sureness, at in candidates if sureness == candidates[0][0]]
    if len(tied) < 2 or found[name] != tied[:1] or name in ("title", "department", "building"):
        return
    rows = {tuple(row[at] for at in tied) for row in frame.sample}
    parallel = all(len({row[place] for row in rows}) == len(rows) for place in range(len(tied)))
    distinct = len({frame.headings[at].lower() for at in tied}) == len(tied)
    equal = all(len(set(row)) == 1 for row in rows)
    if not equal and not (parallel and distinct and name in ("student", "exam", "room")):
        ask_for_column(frame, name, f"two columns could hold the {name}. Which does?", tied)


def ask_for_column(frame: Frame, name: str, text: str, among: Sequence[int]) -> None:
    labels = frame.reading.headings
    options = (
        Option(
            f"{labels[at]} ({', '.join(list(dict.fromkeys(frame.columns[at]))[:3])[:60]})",
            Choices(columns={name: [at]}),
        )
        for at in among[:50]
    )
    frame.reading.ask("columns", text, *options, line=frame.header_row or None)
    raise Unsettled


def require(frame: Frame, found: dict[str, list[int]], names: Sequence[str]) -> None:
    """Record the columns, and ask for the first of `names` that has none."""
    frame.reading.chose(columns=found)
    used = {at for columns in found.values() for at in columns}
    for name in (name for name in names if not found.get(name)):
        free = [at for at in range(frame.width) if at not in used and frame.columns[at]]
        if not free:
            cause = f"no column is headed {name}, and the {frame.reading.table} table needs one."
            raise TableError(frame.reading.name, frame.header_row or None, cause)
        ask_for_column(frame, name, f"no column is headed {name}. Which one holds it?", free)


def _parses(parse: Callable[[str], object]) -> Callable[[str], bool]:
    def test(cell: str) -> bool:
        try:
            return parse(cell) is not None
        except ValueError:
            return False

    return test


def _times(frame: Frame, found: dict[str, list[int]]) -> dict[str, list[int]]:
    """One column may hold both date and start, and an end may stand in for the length."""
    found = dict(found)

    def holds(name: str, test: Callable[[str], object]) -> bool:
        return bool(found.get(name)) and mostly(test, frame.columns[found[name][0]])

    if "date" not in found and holds("start", _parses(typed.days)):
        found["date"] = found["start"]
    if "start" not in found and holds("date", re.compile(r"[0-9]:[0-9]").search):
        found["start"] = found["date"]
    if "minutes" not in found and found.get("start"):
        if end := best(frame, "end"):
            found["minutes"] = found["start"] + end
        elif holds("start", typed.time_span):
            found["minutes"] = found["start"]
    return found


def _room_with_building(frame: Frame, found: dict[str, list[int]]) -> dict[str, list[int]]:
    """Where buildings use the same room numbers, the building is part of the code."""
    columns = found.get("building", []) + found.get("room", [])
    if len(columns) != 2:
        return {}
    rooms = {(row[columns[0]], row[columns[1]]) for row in frame.sample}
    numbers = [room for _, room in rooms if room]
    return {"room": columns} if len(set(numbers)) < len(numbers) else {}
