"""Guess the shape of an enrolments file, from its headings and failing them its values."""

import re

from solver.core.words import plural_of
from timetabler.tables import cells, codes
from timetabler.tables.reading import headings, mapping, people, statuses
from timetabler.tables.reading.choices import SHAPES, Choices, Shape
from timetabler.tables.reading.class_lists import OF_STUDENTS
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found, best, mostly
from timetabler.tables.reading.result import Option, Unsettled
from timetabler.tables.reading.vocabulary import WEAK
from timetabler.tables.table import Table, TableError
from timetabler.wording import with_article

_ID = re.compile(r"[A-Za-z]{0,3}[0-9]{5,}[A-Za-z]?$|[0-9]+(\.0)?$")
_USUAL_CODE = re.compile(r"[A-Za-z]+[ -]?[0-9]{2}")
_EARLY_DIGIT = re.compile(r"\S*( \S*)?[0-9]")  # in the first two words
_NOT_AN_EXAM = re.compile(
    r"(part|full).?time|total|count\b|^(year|level|stage|sem|term)\b|gender|^sex|international$"
    r"|extra time|disab|resit|repeat|active|paid",
    re.IGNORECASE,
)
_STUDENTS = re.compile(r"students|candidates|student.?(ids|list|numbers)", re.IGNORECASE)
_LISTED_ID = re.compile(r"[A-Za-z_-]{0,8}[0-9]+[A-Za-z]?")
_THOUSANDS = re.compile(r"[1-9][0-9]?[, ][0-9]{3}")  # a head count, not a list of two ids
_MARKS = cells.YES | cells.NO | {"1.0", "0.0"}


def settle_shape(frame: Frame, table: Table) -> None:
    """Complete the reading's choices of shape and columns, or leave a question."""
    reading = frame.reading
    given = reading.choices
    shape = given.shape
    if shape is None and given.matrix:
        shape = "matrix"
    if shape in (None, "numbered") and "exam" not in given.columns:
        numbered = _numbered(frame)
        if numbered:
            shape = "numbered"
            reading.chose(columns={"exam": numbered})
    if shape == "numbered" and not frame.header_row and not reading.choices.columns:
        reading.chose(columns={"student": [0], "exam": list(range(1, frame.width))})
    if shape in (None, "roll") and "student" not in given.columns and (roll := _roll(frame)):
        reading.chose(columns={"student": roll})
    found = mapping.guess_columns(frame, table)
    mapping.ask_about_ties(frame, table, found)

    if shape == "matrix" or (shape is None and "exam" not in found):
        matrix = given.matrix or _matrix(frame, found)
        if matrix:
            shape = "matrix"
            found |= _take_matrix(frame, found, matrix)
        elif shape == "matrix":
            raise TableError(reading.name, None, "no column holds only marks such as 1 and 0.")
    if shape != "matrix" and not {"student", "exam"} <= set(found):
        found |= _by_values(frame, found)
        if shape is None and len(found.get("exam", ())) > 1 and _all_codes(frame, found["exam"]):
            shape = "numbered"
    if "exam" not in found and (headed := best(frame, "exam")) and not frame.columns[headed[0]]:
        found["exam"] = headed  # so that its blank cells are reported, and not a missing heading
    mapping.require(frame, found, ["student"] if shape == "matrix" else ["student", "exam"])
    if "student" not in given.columns:
        _warn_of_names(frame, found["student"][0])

    if shape is None and _lists_students(frame, found["student"][0]):
        shape = "roll"
    shape = shape or _long_or_list(frame, found)
    if shape not in SHAPES:
        raise TableError(reading.name, None, f"the layout is none of {', '.join(SHAPES)}.")
    if shape == "long" and "student" not in given.columns:
        found = people.confirmed(frame, found, "student")
    if shape == "long":
        found = people.without_honorifics(frame, found)
    if shape not in ("long", "roll"):  # a row has several exams, so no cell describes one of them
        found |= {column.name: [] for column in table.details if column.name in found}
    reading.chose(shape=shape, columns=found | _filters(frame, found, given.columns))


def shows_enrolments(frame: Frame) -> bool:
    """Whether the values alone show enrolments, whatever the file is called.

    They do in a matrix of marks beside students' ids, and in lists of students beside exams.
    """
    if _roll(frame) and mapping.exam_columns(frame):
        return True
    meanings = [headings.meanings(heading).keys() for heading in frame.headings]
    if not frame.header_row or any(each and not each & OF_STUDENTS for each in meanings):
        return False
    unknown = [at for at, each in enumerate(meanings) if not each and frame.columns[at]]
    marked = [at for at in unknown if all(map(_is_mark, frame.columns[at]))]
    has_ids = any(
        len(set(column)) == len(frame.sample) and mostly(_ID.match, column)
        for at, column in enumerate(frame.columns)
        if at not in marked
    )
    return len(marked) > 1 and has_ids


def _roll(frame: Frame) -> list[int]:
    """Return the column that is headed "Students" or the like, if it holds lists of ids."""
    for at, heading in enumerate(frame.headings):
        if _STUDENTS.search(heading) and _lists_students(frame, at):
            return [at]
    return []


def _lists_students(frame: Frame, at: int) -> bool:
    column = frame.columns[at]
    lists = [codes.split_exams(cell) for cell in column if not _THOUSANDS.fullmatch(cell)]
    several = [each for each in lists if len(each) > 1]
    if len(column) < 2 or 2 * len(several) < len(column):
        return False
    return mostly(_LISTED_ID.fullmatch, [code for each in several for code in each])


def _take_matrix(frame: Frame, found: Found, matrix: list[int]) -> Found:
    """Record a matrix's exams. Its students are often in a first column with no heading."""
    for at in matrix:
        mapping.check_position(frame, at)
    frame.reading.chose(matrix=matrix)
    if "student" not in found and 0 not in matrix and not frame.headings[0]:
        return {"exam": [], "student": [0]}
    return {"exam": []}


def _free(frame: Frame, found: Found) -> list[int]:
    used = mapping.used_columns(found)
    return [at for at in range(frame.width) if at not in used]


def _all_codes(frame: Frame, columns: list[int]) -> bool:
    return all(mostly(codes.looks_like_exam, frame.columns[at]) for at in columns)


def _is_mark(cell: str) -> bool:
    return cell.lower() in _MARKS


def _numbered(frame: Frame) -> list[int]:
    """Return the columns with headings such as Exam 1 and Exam 2, or under one heading."""
    by_stem: dict[str, list[int]] = {}
    for at, heading in enumerate(frame.headings):
        stem = headings.numbered(heading)
        holds_marks = frame.columns[at] and all(map(_is_mark, frame.columns[at]))
        if stem and not holds_marks:
            by_stem.setdefault(stem, []).append(at)
    if by_stem:
        stem = max(by_stem, key=lambda each: headings.meanings(each).get("exam", 0))
        # Some programs number a repeated heading from its second use: Exam, Exam.1, Exam.2.
        unnumbered = [
            at for at, each in enumerate(frame.headings) if "".join(headings.words(each)) == stem
        ]
        columns = sorted(unnumbered + by_stem[stem])
        if len(columns) > 1 or not best(frame, "exam"):
            return columns
    return _under_one_heading(frame)


def _under_one_heading(frame: Frame) -> list[int]:
    """Return several columns of codes that share a heading, either merged or repeated."""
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


def _matrix(frame: Frame, found: Found) -> list[int]:
    """Return the columns of marks that stand for exams."""
    marked = [
        at
        for at in _free(frame, found)
        if frame.headings[at] and (not frame.columns[at] or mostly(_is_mark, frame.columns[at]))
    ]
    if not any(frame.columns[at] for at in marked):
        return []
    exams = [at for at in marked if not _NOT_AN_EXAM.search(frame.headings[at])]
    coded = [at for at in exams if re.search(r"[0-9]", frame.headings[at])]
    if coded and len(coded) < len(exams):
        others = ", ".join(frame.headings[at] for at in exams if at not in coded)[:200]
        taken = frame.reading.word("exams")
        frame.reading.ask(
            "matrix",
            f"these columns hold marks, but are not headed by a code: {others}. Are they {taken}?",
            Option(f"They are not {taken}", Choices(shape="matrix", matrix=coded)),
            Option(f"They are {taken}", Choices(shape="matrix", matrix=exams)),
            line=frame.header_row,
        )
        raise Unsettled
    for at in marked:
        if exams and at not in exams:
            taken = with_article(frame.reading.taken)
            text = f"the column {frame.headings[at]} holds marks, but is not taken for {taken}."
            frame.reading.warn(frame.header_row, text)
    return exams


def _by_values(frame: Frame, found: Found) -> Found:
    """Guess the student's and the exam's columns, where one reading of their values stands out."""
    free = [at for at in _free(frame, found) if frame.columns[at]]
    free = [at for at in free if not headings.meanings(frame.headings[at])] or free
    varied = free
    if len(free) > 2:
        varied = [at for at in free if len(set(frame.columns[at])) > 1]
    ids = [at for at in varied if mostly(_ID.match, frame.columns[at])]
    exams = [at for at in varied if at not in ids and mostly(_lists_exams, frame.columns[at])]

    guess: Found = {}
    if "student" not in found and "exam" not in found and len(free) == 2 and len(exams) != 1:
        guess = _by_variety(frame, *free)
    else:
        if "exam" not in found:
            is_only_other_column = "student" in found and len(free) == 1 and frame.width == 2
            if is_only_other_column:
                guess["exam"] = free
            elif len(exams) == 1 or _ever_shorter(frame, exams):
                guess["exam"] = exams
        if "student" not in found:
            others = [at for at in free if at not in exams]
            if len(ids) == 1:
                guess["student"] = ids
            elif len(others) == 1 and len(free) <= 2:
                guess["student"] = others
    for name, columns in guess.items():
        labels = ", ".join(frame.reading.headings[at] for at in columns)
        frame.reading.warn(None, f"judging by its values, {labels} holds the {name}.")
    return guess


def _lists_exams(cell: str) -> bool:
    return all(map(codes.looks_like_exam, codes.split_exams(cell)))


def _ever_shorter(frame: Frame, columns: list[int]) -> bool:
    """Side by side and ever shorter, columns of codes are each student's exams."""
    return bool(columns) and len(frame.columns[columns[0]]) > len(frame.columns[columns[-1]])


def _by_variety(frame: Frame, first: int, second: int) -> Found:
    """There are far more students than exams. A sorted file shows that only as a whole."""
    distinct: dict[int, set[str]] = {first: set(), second: set()}
    for _, row in frame.source.lines():
        if len(row) > second:
            distinct[first].add(row[first])
            distinct[second].add(row[second])
    for student, exam in ((first, second), (second, first)):
        holds_lists = any(re.search(r"[;,| ]", cell) for cell in frame.columns[student])
        if len(distinct[student]) >= 3 * len(distinct[exam]) and not holds_lists:
            return {"student": [student], "exam": [exam]}
    return {}


def _long_or_list(frame: Frame, found: Found) -> Shape:
    """Tell whether the exam's column holds one exam in each cell, or lists."""
    if len(found["exam"]) > 1:
        return "long"
    column = found["exam"][0]
    lists = [each for each in map(codes.split_exams, frame.columns[column]) if len(each) > 1]
    if not lists:
        return "long"
    students = {tuple(row[at] for at in found["student"]) for row in frame.sample}
    once_each = len(students) > 0.9 * len(frame.sample)
    listed = [code for each in lists for code in each]
    heading = frame.headings[column].lower()
    if heading == "exam":  # as in our own files, where a code may hold any character
        coded = all(map(_USUAL_CODE.match, listed))
    else:
        coded = mostly(_EARLY_DIGIT.match, listed)
    if heading.endswith(("s", "list")) or (coded and once_each):
        return "list"
    if not coded and (heading == "exam" or not once_each):
        return "long"
    taken, example = frame.reading.taken, ", ".join(lists[0])[:60]
    frame.reading.ask(
        "shape",
        f"a cell could hold one {taken} or several, as in {example!r}. Which is it?",
        Option(f"One {taken} in each cell", Choices(shape="long")),
        Option(f"A list of {plural_of(taken)}", Choices(shape="list")),
    )
    raise Unsettled


def _warn_of_names(frame: Frame, at: int) -> None:
    if mostly(re.compile(r"\D+ \D+$").match, frame.columns[at]):
        text = "students are told apart by name, so two with one name count as one. Use their ids."
        frame.reading.warn(None, text)


def _filters(frame: Frame, found: Found, given: Found) -> Found:
    """Whatever its heading, a column that says "dropped" or "teacher" is not passed over."""
    matrix = frame.reading.choices.matrix or ()
    free = [at for at in _free(frame, found) if at not in matrix]
    extra: Found = {}
    for name in ("status", "role"):
        if name in given:
            continue
        chosen = [
            at
            for at in found.get(name, [])
            if headings.meanings(frame.headings[at]).get(name) != WEAK
            or statuses.speaks_of(name, frame.columns[at])
        ]
        chosen += [at for at in free if statuses.excludes(name, frame.columns[at])]
        if name == "status":
            chosen += [at for at in best(frame, "dropped") if at not in chosen]
        if name in found or chosen:
            extra[name] = chosen
    return extra
