"""Read enrolments column by column, so that each distinct cell is judged only once."""

import re
from array import array
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import compress, filterfalse, islice
from operator import eq, itemgetter
from typing import Any

from solver.core.words import plural_of
from timetabler.tables import cells, codes, limits
from timetabler.tables.reading import bare_lists, groups, statuses
from timetabler.tables.reading.choices import FILTERS
from timetabler.tables.reading.cross_listings import warn_of_shared_codes
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.loads import settle_loads
from timetabler.tables.reading.result import (
    MOST_PROBLEMS,
    Cell,
    Columns,
    Enrolments,
    Reading,
    parts_of,
)
from timetabler.tables.reading.rows import cell_text, fault, parsers
from timetabler.tables.reading.sources import Source
from timetabler.tables.table import Line, Table, TableError
from timetabler.wording import with_article

_BATCH = 200  # rows; few enough that they are freed before the garbage collector looks at them
_MOST_REPEATS_NAMED = MOST_PROBLEMS // 10  # which leaves room for warnings that matter more
_PLAIN_ID = re.compile(r"[A-Za-z]{0,8}[0-9]{1,20}")
_LIKE_A_LIST = re.compile(r"[0-9] ?[;,|]|[0-9] [A-Z]+[0-9]")

Statement = tuple[str, Cell]  # an exam, and what a row says of it


def read_enrolments(frame: Frame, table: Table, progress: Callable[[float], None] | None) -> None:
    reading = frame.reading
    lines, found = _gather(frame, table, progress)
    if keep := groups.fill_groups(frame, lines, found):
        lines, found = _only(lines, found, keep)
    lines, found = _without_empty_lists(reading, lines, found)
    lines, found = _rows_that_count(reading, lines, found)
    lines, found = _with_codes(reading, table, lines, found)
    _keep(reading, table, lines, found, details=_details(frame, table, lines, found))


def read_bare_lists(reading: Reading, source: Source, table: Table) -> None:
    lines, found = bare_lists.gather(reading, source, most=table.most)
    lines, found = _with_codes(reading, table, lines, found)
    _keep(reading, table, lines, found, details={})


def _with_codes(
    reading: Reading, table: Table, lines: Sequence[int], found: Columns
) -> tuple[Sequence[int], Columns]:
    """Turn students' and exams' cells into codes, and drop the rows that are reported."""
    for name in ("student", "exam"):
        found[name] = _codes(reading, name, found[name], lines)
    lines, found = _only_complete(lines, found)
    noun = plural_of(table.columns[1].name)
    found["student"] = settle_loads(reading, lines, found["student"], found["exam"], noun=noun)
    return _only_complete(lines, found)


def _only_complete(lines: Sequence[int], found: Columns) -> tuple[Sequence[int], Columns]:
    if all(found["student"]) and all(found["exam"]):
        return lines, found
    pairs = zip(found["student"], found["exam"], strict=True)
    return _only(lines, found, list(map(all, pairs)))


def _keep(
    reading: Reading,
    table: Table,
    lines: Sequence[int],
    found: Columns,
    *,
    details: dict[str, dict[str, Any]],
) -> None:
    lines, found = _without_repeats(reading, lines, found["student"], found["exam"])
    students, exams = found["student"], found["exam"]
    reading.rows = Enrolments(reading.name, students, exams, lines, details)
    reading.counts = {
        "students": len(set(students)),
        "exams": len(set(exams)),
        table.name: len(students),
    }
    for what, most in (("exams", limits.MOST_EVENTS), (table.name, table.most)):
        if reading.counts[what] > most:
            raise TableError(reading.name, None, limits.too_many(reading.word(what), most))


def _without_empty_lists(
    reading: Reading, lines: Sequence[int], found: Columns
) -> tuple[Sequence[int], Columns]:
    """Leave out, with one warning, the rows that could list several enrolments but list none."""
    if reading.choices.shape == "long":
        return lines, found
    listed = _listed_field(reading)
    keep = list(map(bool, found[listed]))
    if all(keep):
        return lines, found
    text = f"a row with no {reading.word(listed)} is not read ({keep.count(False):,} in all)."
    reading.warn(lines[keep.index(False)], text)
    return _only(lines, found, keep)


def _listed_field(reading: Reading) -> str:
    return "student" if reading.choices.shape == "roll" else "exam"


def _rows_that_count(
    reading: Reading, lines: Sequence[int], found: Columns
) -> tuple[Sequence[int], Columns]:
    """Leave out rows by their status, role and term. All are tallied before any row is dropped."""
    verdicts = []
    for name in FILTERS:
        if name in found:
            column = found.pop(name)
            counted = statuses.counted_values(reading, name, column)
            verdicts.append([cell in counted for cell in column])
    if not verdicts:
        return lines, found
    return _only(lines, found, list(map(all, zip(*verdicts, strict=True))))


def _gather(
    frame: Frame, table: Table, progress: Callable[[float], None] | None
) -> tuple[Sequence[int], Columns]:
    """Return the line and the mapped cells of each enrolment. Equal cells share one string."""
    choices = frame.reading.choices
    mapped = {name: columns for name, columns in choices.columns.items() if columns}
    if choices.shape == "long":
        rows = frame.rows(mapped["student"] + mapped["exam"], progress)
    elif choices.shape == "roll":
        rows = _one_student_each(frame, frame.rows(mapped["exam"], progress))
        mapped["student"] = [-1]
    else:
        rows = _one_exam_each(frame, frame.rows(mapped["student"], progress))
        mapped["exam"] = [-1]
    lines = array("I")
    found: Columns = {name: [] for name in mapped}
    seen: dict[str, dict[Any, Any]] = {name: {} for name in mapped}
    filtered = any(name in mapped for name in FILTERS)
    while batch := list(islice(rows, _BATCH)):
        batch_lines, batch_rows = zip(*batch, strict=True)
        lines.extend(batch_lines)
        for name, columns in mapped.items():
            picked = list(map(itemgetter(*columns), batch_rows))
            found[name].extend(map(seen[name].setdefault, picked, picked))
        # Stop early, but leave room for rows that are repeated or will not count.
        if len(lines) > table.most * (3 if filtered else 1.1):
            raise TableError(frame.reading.name, None, limits.too_many(table.name, table.most))
        if len(seen["exam"]) > 3 * limits.MOST_EVENTS:
            cause = limits.too_many(frame.reading.word("exams"), limits.MOST_EVENTS)
            raise TableError(frame.reading.name, None, cause)
    return lines, found


def _one_exam_each(frame: Frame, rows: Iterable[Line]) -> Iterator[Line]:
    """Yield each row once for each of its exams, or a blank, which is added as its last cell."""
    choices = frame.reading.choices
    needed = max(at for name, each in choices.columns.items() if name != "exam" for at in each)
    for line, row in rows:
        if choices.shape == "matrix":
            exams = [frame.reading.headings[at] for at in _marked(frame, line, row)]
        else:
            exams = [row[at].strip() for at in choices.columns["exam"]]
            if choices.shape == "list":
                exams = [code for cell in exams for code in codes.split_exams(cell)]
            exams = [code for code in exams if code.lower() not in cells.NOTHING]
        for exam in exams or [""]:
            yield line, [*row[: needed + 1], exam]


def _one_student_each(frame: Frame, rows: Iterable[Line]) -> Iterator[Line]:
    """Yield each row once for each of its students, or a blank, which is added as its last cell."""
    columns = frame.reading.choices.columns["student"]
    for line, row in rows:
        listed = [code for at in columns for code in codes.split_exams(row[at].strip())]
        students = [code for code in listed if code.lower() not in cells.NOTHING]
        for student in students or [""]:
            yield line, [*row, student]


def _marked(frame: Frame, line: int, row: list[str]) -> Iterator[int]:
    """Yield the columns of a matrix in which this row has a mark."""
    for at in frame.reading.choices.matrix or ():
        if row[at] in ("", "0"):
            continue
        mark = cells.plain(row[at]).lower()
        if mark in cells.YES:
            yield at
        elif mark not in cells.NO and mark not in cells.NOTHING:
            remedy = f"mark {with_article(frame.reading.taken)} with 1 or 0"
            problem = fault(frame.reading.headings[at], row[at], remedy)
            frame.reading.error(line, problem)


def _only(lines: Sequence[int], found: Columns, keep: list[bool]) -> tuple[Sequence[int], Columns]:
    kept = {name: list(compress(column, keep)) for name, column in found.items()}
    return array("I", compress(lines, keep)), kept


def _codes(reading: Reading, name: str, column: list[Any], lines: Sequence[int]) -> list[str]:
    """Return each cell's code in its commonest spelling, or a blank where the cell is reported."""
    word = reading.word(name)
    if name == "student" and _are_plain_ids(distinct := dict.fromkeys(column)):
        _warn_of_lookalikes(reading, word, distinct)
        return column
    meant: dict[Cell, str] = {}
    faults: dict[Cell, str] = {}
    spellings: dict[str, str] = {}
    respelt: dict[Cell, str] = {}
    for cell, _ in Counter(column).most_common():
        try:
            code = _code(name, cell, word)
        except ValueError as error:
            faults[cell] = str(error)
            meant[cell] = ""
            continue
        key = codes.listing_key(code) if name == "exam" else codes.key(code)
        meant[cell] = spellings.setdefault(key, code)
        if meant[cell] != code:
            respelt[cell] = f"the {word} {code} is read as {meant[cell]}."
    if faults or respelt:
        for line, cell in zip(lines, column, strict=True):
            if cell in faults:
                reading.error(line, faults[cell])
            elif cell in respelt:
                reading.warn(line, respelt.pop(cell))
    _warn_of_lookalikes(reading, word, set(spellings.values()))
    if name == "exam":
        warn_of_shared_codes(reading, spellings.values())
    if all(map(eq, meant, meant.values())):
        return column
    return list(map(meant.__getitem__, column))


def _are_plain_ids(distinct: Collection[Any]) -> bool:
    """Say whether the cells are codes as they stand, and no two differ only in letter case."""
    if not all(isinstance(cell, str) and _PLAIN_ID.fullmatch(cell) for cell in distinct):
        return False
    return len(set(map(str.casefold, distinct))) == len(distinct)


def _code(name: str, cell: Cell, word: str) -> str:
    if isinstance(cell, str) and _PLAIN_ID.fullmatch(cell):
        return cell  # as nearly every id is, and the full check would slow a large file
    text = cell_text(name, parts_of(cell))
    if not text:
        raise ValueError(f"the {word} cell is blank.")
    try:
        return cells.code(text)
    except ValueError as error:
        raise ValueError(fault(word, " ".join(parts_of(cell)), error)) from None


def _warn_of_lookalikes(reading: Reading, name: str, found: Collection[str]) -> None:
    padded = [code for code in found if code.startswith("0") and code.lstrip("0") in found]
    if padded:
        code = min(padded)
        text = f"{code} and {code.lstrip('0')} are read as different {plural_of(name)}."
        reading.warn(None, f"{text} Were zeros lost?")
    lists = list(filter(_LIKE_A_LIST.search, filterfalse(str.isalnum, found)))
    if lists:
        reading.warn(None, f"{min(lists)!r} is read as one {name}, though it looks like a list.")


def _details(
    frame: Frame, table: Table, lines: Sequence[int], found: Columns
) -> dict[str, dict[str, Any]]:
    """Return what most of an exam's rows say of it. The first row to say otherwise is reported."""
    details: dict[str, dict[str, Any]] = {}
    parse = parsers(frame, table.details)
    for name in [column.name for column in table.details if column.name in found]:
        statements = Counter(zip(found["exam"], found[name], strict=True))
        agreed, objections = _vote(name, parse[name], statements)
        if name == "department":  # often the student's, in which case it is not the exam's
            for exam, _ in objections:
                agreed.pop(exam, None)
        else:
            rows = zip(lines, found["exam"], found[name], strict=True)
            _warn_of_objections(frame.reading, rows, agreed, objections)
        for exam, value in agreed.items():
            details.setdefault(exam, {})[name] = value
    return details


def _vote(
    name: str, parse: Callable[[str], Any], statements: Counter[Statement]
) -> tuple[dict[str, Any], dict[Statement, str]]:
    """Return each exam's commonest value, and what is wrong with each other statement."""
    votes: dict[str, Counter[Any]] = {}
    values: dict[Statement, Any] = {}
    objections: dict[Statement, str] = {}
    for (exam, cell), count in statements.items():
        text = " ".join(parts_of(cell))
        if text.strip().lower() in cells.NOTHING:
            continue
        try:
            value = parse(cells.plain(text))
        except ValueError as error:
            objections[exam, cell] = fault(f"for {exam}, {name}", text, error)
            continue
        values[exam, cell] = value
        votes.setdefault(exam, Counter())[value] += count

    agreed = {}
    for exam, tally in votes.items():  # in a tie, the longer length is the safer
        agreed[exam] = max(tally, key=lambda value: (tally[value], value))
    for (exam, cell), value in values.items():
        if value != agreed[exam]:
            objections[exam, cell] = f"for {exam}, {name} is {value!r} here."
    return agreed, objections


def _warn_of_objections(
    reading: Reading,
    rows: Iterable[tuple[int, str, Cell]],
    agreed: dict[str, Any],
    objections: dict[Statement, str],
) -> None:
    for line, exam, cell in rows:
        if not objections:
            break
        text = objections.pop((exam, cell), None)
        if text and agreed.get(exam):
            used = agreed[exam]
            reading.warn(line, f"{text} It disagrees with other rows, whose {used!r} is used.")
        elif text:
            reading.warn(line, f"{text} It is not used.")


def _without_repeats(
    reading: Reading, lines: Sequence[int], students: list[str], exams: list[str]
) -> tuple[Sequence[int], Columns]:
    found = {"student": students, "exam": exams}
    listed = Enrolments(students=students, exams=exams).by_exam()
    if all(len(set(each)) == len(each) for each in listed.values()):
        return lines, found

    taking: dict[str, set[str]] = {exam: set() for exam in listed}
    keep = [True] * len(lines)
    repeats = 0
    for at, (student, exam) in enumerate(zip(students, exams, strict=True)):
        if student in taking[exam]:
            keep[at] = False
            repeats += 1
            if repeats <= _MOST_REPEATS_NAMED:
                reading.warn(lines[at], f"{student} is in {exam} already, and counts once.")
        else:
            taking[exam].add(student)
    if repeats > _MOST_REPEATS_NAMED:
        reading.warn(None, f"in all, {repeats:,} repeated enrolments count once each.")
    return _only(lines, found, keep)
