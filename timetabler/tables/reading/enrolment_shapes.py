"""Guess the layout of an enrolments file, from its headings and failing them its values."""

import re

from timetabler.tables import cells, codes
from timetabler.tables.reading import headings, mapping, statuses
from timetabler.tables.reading.choices import LAYOUTS, Choices, Layout
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import best, mostly
from timetabler.tables.reading.result import Option, Unsettled
from timetabler.tables.table import Table, TableError

_ID = re.compile(r"[A-Za-z]{0,3}[0-9]{5,}[A-Za-z]?$|[0-9]+(\.0)?$")
_USUAL_CODE = re.compile(r"[A-Za-z]+[ -]?[0-9]{2}")
_NOT_AN_EXAM = re.compile(
    r"(part|full).?time|total|count\b|^(year|level|stage|sem|term)\b|gender|^sex|international$"
    r"|extra time|disab|resit|repeat|active|paid",
    re.IGNORECASE,
)
_MARKS = cells.YES | cells.NO | {"1.0", "0.0"}


def settle_shape(frame: Frame, table: Table) -> None:
    """Complete the reading's choices of layout and columns, or leave a question."""
    reading, given = frame.reading, frame.reading.choices
    layout = given.layout or ("matrix" if given.matrix else None)
    numbered = _numbered(frame) if layout in (None, "numbered") else []
    if numbered and "exam" not in given.columns:
        layout = "numbered"
        reading.chose(columns={"exam": numbered})
    found = mapping.guess_columns(frame, table)
    mapping.ask_about_ties(frame, table, found)

    if layout == "matrix" or (layout is None and "exam" not in found):
        matrix = given.matrix or _matrix(frame, found)
        if matrix:
            layout, found["exam"] = "matrix", []
            for at in matrix:
                mapping.check_position(frame, at)
            reading.chose(matrix=matrix)
            if "student" not in found and 0 not in matrix and not frame.headings[0]:
                found["student"] = [0]
        elif layout:
            raise TableError(reading.name, None, "no column holds only marks such as 1 and 0.")
    if layout != "matrix" and not {"student", "exam"} <= set(found):
        found |= _by_values(frame, found)
        if layout is None and len(found.get("exam", ())) > 1 and _all_codes(frame, found["exam"]):
            layout = "numbered"
    mapping.require(frame, found, ["student"] if layout == "matrix" else ["student", "exam"])
    if "student" not in given.columns:
        _warn_of_names(frame, found["student"][0])
    layout = layout or _long_or_list(frame, found)
    if layout not in LAYOUTS:
        raise TableError(reading.name, None, f"the layout is none of {', '.join(LAYOUTS)}.")
    if layout != "long":  # a row has several exams, so no cell describes one of them
        found |= {column.name: [] for column in table.details if column.name in found}
    reading.chose(layout=layout, columns=found | _filters(frame, found, given.columns))


def _free(frame: Frame, found: dict[str, list[int]]) -> list[int]:
    used = mapping.used_columns(found)
    return [at for at in range(frame.width) if at not in used]


def _all_codes(frame: Frame, columns: list[int]) -> bool:
    return all(mostly(codes.looks_like_exam, frame.columns[at]) for at in columns)


def _numbered(frame: Frame) -> list[int]:
    stems: dict[str, list[int]] = {}
    for at, heading in enumerate(frame.headings):
        marks = frame.columns[at] and {cell.lower() for cell in frame.columns[at]} <= _MARKS
        if (stem := headings.numbered(heading)) and not marks:
            stems.setdefault(stem, []).append(at)
    if stems:
        stem = max(stems, key=lambda each: headings.meanings(each).get("exam", 0))
        # Some programs number a repeated heading from its second use: Exam, Exam.1, Exam.2.
        first = [
            at for at, each in enumerate(frame.headings) if "".join(headings.words(each)) == stem
        ]
        if len(first + stems[stem]) > 1 or not best(frame, "exam"):
            return sorted(first + stems[stem])
    # One heading over several columns of codes, either merged or repeated.
    for start in best(frame, "exam"):
        run = [start]
        for at in range(start + 1, frame.width):
            if frame.headings[at] not in ("", frame.headings[start]):
                break
            run.append(at)
        filled = [at for at in run if frame.columns[at]]
        if len(filled) > 1 and _all_codes(frame, filled):
            return run
    return []


def _matrix(frame: Frame, found: dict[str, list[int]]) -> list[int]:
    def is_mark(cell: str) -> bool:
        return cell.lower() in _MARKS

    marked = [
        at
        for at in _free(frame, found)
        if frame.headings[at] and (not frame.columns[at] or mostly(is_mark, frame.columns[at]))
    ]
    if not any(frame.columns[at] for at in marked):
        return []
    exams = [at for at in marked if not _NOT_AN_EXAM.search(frame.headings[at])]
    coded = [at for at in exams if re.search(r"[0-9]", frame.headings[at])]
    if coded and len(coded) < len(exams):
        others = ", ".join(frame.headings[at] for at in exams if at not in coded)[:200]
        frame.reading.ask(
            "matrix",
            f"these columns hold marks, but are not headed by a code: {others}. Are they exams?",
            Option("They are not exams", Choices(layout="matrix", matrix=coded)),
            Option("They are exams", Choices(layout="matrix", matrix=exams)),
            line=frame.header_row,
        )
        raise Unsettled
    for at in marked:
        if exams and at not in exams:
            text = f"the column {frame.headings[at]} holds marks, but is not taken for an exam."
            frame.reading.warn(frame.header_row, text)
    return exams


def _by_values(frame: Frame, found: dict[str, list[int]]) -> dict[str, list[int]]:
    """Only where one reading stands out. Otherwise the user is asked."""
    free = [at for at in _free(frame, found) if frame.columns[at]]
    free = [at for at in free if not headings.meanings(frame.headings[at])] or free
    varied = [at for at in free if len(set(frame.columns[at])) > 1] if len(free) > 2 else free
    ids = [at for at in varied if mostly(_ID.match, frame.columns[at])]
    exams = [
        at
        for at in varied
        if at not in ids
        and mostly(
            lambda cell: all(map(codes.looks_like_exam, codes.split_exams(cell))), frame.columns[at]
        )
    ]
    guess: dict[str, list[int]] = {}
    if "student" not in found and "exam" not in found and len(free) == 2 and len(exams) != 1:
        guess = _by_variety(frame, *free)
    else:
        # Side by side and ever shorter, columns of codes are each student's exams.
        sizes = [len(frame.columns[at]) for at in exams]
        if "exam" not in found and exams and (len(exams) == 1 or sizes[0] > sizes[-1]):
            guess["exam"] = exams
        rest = [at for at in free if at not in exams]
        if "exam" not in found and "student" in found and len(free) == 1 == frame.width - 1:
            guess["exam"] = free
        if "student" not in found and (ids or rest):
            only = ids if len(ids) == 1 else rest if len(rest) == 1 and len(free) <= 2 else []
            guess |= {"student": only} if only else {}
    for name, columns in guess.items():
        labels = ", ".join(frame.reading.headings[at] for at in columns)
        frame.reading.warn(None, f"judging by its values, {labels} holds the {name}.")
    return guess


def _by_variety(frame: Frame, first: int, second: int) -> dict[str, list[int]]:
    """There are far more students than exams. A sorted file shows that only as a whole."""
    seen: tuple[set[str], set[str]] = set(), set()
    for _, row in frame.source.lines():
        if len(row) > second:
            seen[0].add(row[first])
            seen[1].add(row[second])
    for student, exam, more, fewer in ((first, second, *seen), (second, first, *seen[::-1])):
        lists = any(re.search(r"[;,| ]", cell) for cell in frame.columns[student])
        if len(more) >= 3 * len(fewer) and not lists:
            return {"student": [student], "exam": [exam]}
    return {}


def _long_or_list(frame: Frame, found: dict[str, list[int]]) -> Layout:
    if len(found["exam"]) > 1:
        return "long"
    column = found["exam"][0]
    lists = [each for cell in frame.columns[column] if len(each := codes.split_exams(cell)) > 1]
    if not lists:
        return "long"
    students = {tuple(row[at] for at in found["student"]) for row in frame.sample}
    once_each = len(students) > 0.9 * len(frame.sample)
    coded = mostly(re.compile(r"\S*( \S*)?[0-9]").match, [code for each in lists for code in each])
    heading = frame.headings[column].lower()
    if heading == "exam":  # as in our own files, where a code may hold any character
        coded = all(_USUAL_CODE.match(code) for each in lists for code in each)
    if heading.endswith(("s", "list")) or (coded and once_each):
        return "list"
    if not coded and (heading == "exam" or not once_each):
        return "long"
    frame.reading.ask(
        "layout",
        f"a cell could hold one exam or several, as in {', '.join(lists[0])[:60]!r}. Which is it?",
        Option("One exam in each cell", Choices(layout="long")),
        Option("A list of exams", Choices(layout="list")),
    )
    raise Unsettled


def _warn_of_names(frame: Frame, at: int) -> None:
    if mostly(re.compile(r"\D+ \D+$").match, frame.columns[at]):
        text = "students are told apart by name, so two with one name count as one. Use their ids."
        frame.reading.warn(None, text)


def _filters(
    frame: Frame, found: dict[str, list[int]], given: dict[str, list[int]]
) -> dict[str, list[int]]:
    """Whatever its heading, a column that says "dropped" or "teacher" is not passed over."""
    matrix = frame.reading.choices.matrix or ()
    free = [at for at in _free(frame, found) if at not in matrix]
    extra: dict[str, list[int]] = {}
    for name in ("status", "role"):
        if name in given:
            continue
        chosen = [
            at
            for at in found.get(name, [])
            if headings.meanings(frame.headings[at]).get(name) != headings.WEAK
            or statuses.speaks_of(name, frame.columns[at])
        ]
        chosen += [at for at in free if statuses.excludes(name, frame.columns[at])]
        if name == "status":
            chosen += [at for at in best(frame, "dropped") if at not in chosen]
        if name in found or chosen:
            extra[name] = chosen
    return extra
