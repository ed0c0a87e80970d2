"""Guessing which of an exam plan's tables a file holds, and its less obvious columns."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePath

from timetabler.kinds.exams import groups, later_columns, programmes, travel
from timetabler.kinds.exams.rule_table import CHOOSING, RULES
from timetabler.kinds.exams.tables import EXAMS
from timetabler.tables import typed
from timetabler.tables.reading import evidence, mapping
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import Guesser, ask_for_table, has_columns
from timetabler.tables.reading.mapping import Found, best, mostly, parses
from timetabler.tables.reading.result import LEAVE_OUT, Reading, Unsettled
from timetabler.tables.reading.sources import Source
from timetabler.tables.reading.vocabulary import BARE_ID
from timetabler.tables.table import Row, Table

# What the name of a file or sheet may hold that hints at its table.
NAME_HINTS = {
    "enrolments": "enrol|registration|entries",
    "rooms": "room|venue",
    "periods": "period|slot",
    "exams": "exams|courses|modules",
}
_TRAVEL = re.compile(r"travel|journey|walk")
_PINNED = re.compile(r"(?<![a-z])(pin|fix|lock|pre.?assign)")


class ExamGuesser(Guesser):
    def reshaped(self, reading: Reading, source: Source) -> Source:
        # A square table of exams has the same shape, so the file's name must speak of travel.
        name = f"{reading.name} {reading.choices.sheet or ''}".lower()
        may_be_travel = reading.table == "travel" or (not reading.table and _TRAVEL.search(name))
        if may_be_travel and (journeys := travel.as_list(source)):
            reading.table = "travel"
            return journeys
        return source

    def table(self, frame: Frame, tables: Mapping[str, Table]) -> str:
        exam_columns = mapping.exam_columns(frame) or best(frame, "subject")
        if not best(frame, "rule") and not best(frame, "year_group"):
            groups.ask_if_groups(frame, exam_columns)
        if table := _by_headings(frame, exam_columns) or _by_name(frame):
            return table
        if exam_columns or _looks_like_enrolments(frame):
            return "enrolments"
        return ask_for_table(frame, tables)

    def columns(self, frame: Frame, table: Table, found: Found) -> Found:
        chosen = mapping.chosen_columns(frame, table)
        if table.name == "periods":
            return _without_false_code(frame, _with_times(frame, found)) | chosen
        if table.name == "rooms" and "room" not in chosen:
            found = found | _room_with_building(frame, found)
        if table.name == "rules" and "rule" not in found:
            _ask_for_rule(frame, found)
        if table.name == "rules" and not any(found.get(name) for name in CHOOSING):
            mapping.require(frame, found, ["exams"])
        if table.name == "exams" and "exam" not in chosen and "minutes" not in found:
            groups.ask_if_lists(frame, found.get("exam", []))
        if table.name == "exams":
            found = programmes.with_cohorts(frame, _with_codes(frame, found))
            found = _without_false_size(frame, found) | chosen
        if table.name == "exams" and "minutes" not in found:
            _warn_of_no_length(frame, found)
        return later_columns.without_misfits(frame, table, found)

    def rows(self, frame: Frame, table: Table, rows: list[Row]) -> list[Row]:
        return programmes.united(frame, rows) if table.name == "exams" else rows


def is_timetable(frame: Frame) -> bool:
    """Whether the file says when exams are held, and nothing shows that these are pins."""
    has_times = has_columns(("date", "start"))(frame)
    has_exams = mapping.exam_columns(frame) or (has_times and _names_exams_loosely(frame))
    if not has_exams or _PINNED.search(_name(frame)):
        return False
    if best(frame, "rooms") and not has_times:
        return False
    if best(frame, "student", least=BARE_ID + 1):  # a date alone may be that of enrolling
        return has_columns(("date", "start", "room"), ("date", "start", "seat"))(frame)
    if has_columns(("date", "start"), ("date", "room"))(frame):
        return True
    # In a list of exams with their lengths, a "Session" is more likely the year.
    return bool(best(frame, "period")) and not best(frame, "minutes")


def _names_exams_loosely(frame: Frame) -> bool:
    """A bare "Code" may be that of a period, but not beside a room or a title."""
    has_code = best(frame, "code") or best(frame, "subject")
    return bool(has_code) and any(best(frame, each) for each in ("room", "rooms", "title"))


def _by_headings(frame: Frame, exam_columns: list[int]) -> str | None:
    def has(*meanings: str) -> bool:
        return any(best(frame, meaning) for meaning in meanings)

    named = (tuple(row[at] for at in exam_columns) for row in frame.sample)
    exams = [exam for exam in named if any(exam)]
    repeated = len(set(exams)) < 0.8 * len(exams)

    if has("setting") and has("value"):
        return "settings"
    if has("rule"):
        return "rules"
    if has("extra_time") and not exam_columns:
        return "arrangements"
    if has("periods") and has("person", "student", "people"):
        return "absences"
    if has("when") and has("person", "student", "people") and not exam_columns:
        return "absences"
    if best(frame, "student", least=BARE_ID + 1):
        return "enrolments"
    if exam_columns:
        if has("student") and not has("minutes", "title", "size"):
            return "enrolments"
        if has("period") and (not has("minutes") or _PINNED.search(_name(frame))):
            return "pins"
        if has("size") and not has("student"):
            return "exams"  # perhaps with a row for each section
        if has("cohorts", *programmes.MEANINGS) and not has("student"):
            return "exams"  # perhaps with a row for each programme
        return None if repeated else "exams"
    if has("from") and has("to") and not has("date") and not _holds_times(frame, "from"):
        return "travel"
    if has("date", "start"):
        return "periods"
    if has("seats", "room"):
        return "rooms"
    if has("minutes", "size") and (has("code", "title") or _own_codes(frame, range(frame.width))):
        return "exams"
    return None


def _holds_times(frame: Frame, meaning: str) -> bool:
    return mostly(parses(typed.clock), frame.columns[best(frame, meaning)[0]])


def _name(frame: Frame) -> str:
    return f"{PurePath(frame.reading.name).stem} {frame.reading.choices.sheet or ''}".lower()


def _by_name(frame: Frame) -> str | None:
    name = _name(frame)
    hinted = [table for table, hint in NAME_HINTS.items() if re.search(hint, name)]
    return hinted[0] if len(hinted) == 1 else None


def _looks_like_enrolments(frame: Frame) -> bool:
    """Whether it has two columns of codes, and none of dates."""
    filled = [column for column in frame.columns if column]
    coded = sum(mostly(re.compile(r"[0-9]").search, column) for column in filled)
    dated = any(mostly(parses(typed.days), column) and not column[0].isdigit() for column in filled)
    return coded > 1 and not dated and (len(frame.sample) > 1 or bool(best(frame, "student")))


def _own_codes(frame: Frame, among: Iterable[int]) -> list[int]:
    return [at for at in among if evidence.holds_own_codes(frame, at)]


def _with_codes(frame: Frame, found: Found) -> Found:
    """Prefer the one column of codes to row numbers, or to nothing."""
    if not all(evidence.holds_row_numbers(frame, at) for at in found.get("exam", ())):
        return found
    if "exam" in found and best(frame, "exam") == found["exam"]:
        return found  # the heading says that the numbers are the codes
    if "exam" in found and mapping.named_table(frame.reading.name, {"exams": EXAMS}):
        return found  # the plan's other files may well name the exams by these numbers
    coded = _own_codes(frame, mapping.free_columns(frame, found))
    if len(coded) != 1 or "exam" in frame.reading.choices.columns:
        return found
    heading = frame.reading.headings[coded[0]]
    frame.reading.warn(None, f"judging by its values, {heading} holds the exam.")
    return found | {"exam": coded}


def _without_false_size(frame: Frame, found: Found) -> Found:
    """A size may be a word such as "large", or be that of only one of an exam's sections."""
    if "size" not in found or "size" in frame.reading.choices.columns:
        return found
    at = found["size"][0]
    size = next(column for column in EXAMS.columns if column.name == "size")
    key = found.get("exam", []) + found.get("cohorts", [])
    if "exam" in found and not evidence.tells_rows_apart(frame, key):
        heading = frame.reading.headings[at]
        frame.reading.warn(None, f"exams have several rows, so {heading} is not taken for a size.")
    elif mapping.can_hold(frame, at, size):
        return found
    return {name: columns for name, columns in found.items() if name != "size"}


def _without_false_code(frame: Frame, found: Found) -> Found:
    """Sittings such as AM and PM come again every day, so they cannot be the periods' codes."""
    if "period" not in found or evidence.tells_rows_apart(frame, found["period"]):
        return found
    at = found["period"][0]
    column = frame.columns[at]
    is_daily = len(column) > 3 and 2 * len(set(column)) <= len(column)
    if frame.headings[at].lower() == "period" and not is_daily:
        return found  # a code that is used twice by mistake, which is reported with its line
    return {name: columns for name, columns in found.items() if name != "period"}


def _ask_for_rule(frame: Frame, found: Found) -> None:
    """Offer one rule for every row, unless some column could name each row's own."""
    if "rule" in frame.reading.choices.every:
        return
    free = mapping.free_columns(frame, found)
    if not any(mapping.can_hold(frame, at, RULES.columns[0]) for at in free):
        text = "no column names a rule. Which rule does every row stand for?"
        frame.reading.ask("every", text, *groups.rule_options([]), LEAVE_OUT)
        raise Unsettled


def _with_times(frame: Frame, found: Found) -> Found:
    """One column may hold both date and start, and an end may stand in for the length."""
    found = dict(found)

    def holds(name: str, test: Callable[[str], object]) -> bool:
        return bool(found.get(name)) and mostly(test, frame.columns[found[name][0]])

    if "date" not in found and holds("start", parses(typed.days)):
        found["date"] = found["start"]
    if "start" not in found and holds("date", re.compile(r"[0-9]:[0-9]").search):
        found["start"] = found["date"]
    if "minutes" not in found and found.get("start"):
        if end := best(frame, "end"):
            found["minutes"] = found["start"] + end
        elif holds("start", typed.time_span):
            found["minutes"] = found["start"]
    return found


def _room_with_building(frame: Frame, found: Found) -> Found:
    """Where buildings use the same room numbers, the building is part of the code."""
    columns = found.get("building", []) + found.get("room", [])
    if len(columns) != 2:
        return {}
    rooms = {(row[columns[0]], row[columns[1]]) for row in frame.sample}
    numbers = [room for _, room in rooms if room]
    return {"room": columns} if len(set(numbers)) < len(numbers) else {}


def _warn_of_no_length(frame: Frame, found: Found) -> None:
    """One of the unread columns, which are named in a warning of their own, may hold it."""
    if mapping.free_columns(frame, found):
        frame.reading.warn(frame.header_row or None, "no column is known to hold the length.")
