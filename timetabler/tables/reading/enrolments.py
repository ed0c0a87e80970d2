"""Read enrolments column by column, so that each distinct cell is judged only once."""

import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, islice
from operator import itemgetter
from typing import Any

from timetabler.tables import cells, codes, limits
from timetabler.tables.reading import statuses
from timetabler.tables.reading.choices import FILTERS
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.result import MOST_PROBLEMS, Enrolments, Reading
from timetabler.tables.reading.rows import cell_text, fault, parsers
from timetabler.tables.table import Line, Table, TableError

_BATCH = 200  # rows; few enough that they are freed before the garbage collector looks at them
Columns = dict[str, list[Any]]  # of cells, or of tuples where a field has several columns


def read_enrolments(frame: Frame, table: Table, progress: Callable[[float], None] | None) -> None:
    reading = frame.reading
    lines, found = _gather(frame, table, progress)
    for name in FILTERS:
        if name in found:  # all are tallied before any row is dropped
            counted = statuses.counted_values(reading, name, found[name])
            found[name] = list(map(counted.__contains__, found[name]))
    if verdicts := [found.pop(name) for name in FILTERS if name in found]:
        lines, found = _only(lines, found, list(map(all, zip(*verdicts, strict=True))))

    for name in ("student", "exam"):
        found[name] = _codes(reading, name, found[name], lines)
    if reading.errors:
        pairs = zip(found["student"], found["exam"], strict=True)
        lines, found = _only(lines, found, list(map(all, pairs)))
    details = _details(frame, table, lines, found)
    lines, found = _without_repeats(reading, lines, found["student"], found["exam"])

    students, exams = found["student"], found["exam"]
    reading.rows = Enrolments(reading.name, students, exams, lines, details)
    reading.counts = {
        "students": len(set(students)),
        "exams": len(set(exams)),
        "enrolments": len(students),
    }
    for what, most in (("exams", limits.MOST_EVENTS), ("enrolments", table.most)):
        if reading.counts[what] > most:
            raise TableError(reading.name, None, limits.too_many(what, most))


def _gather(
    frame: Frame, table: Table, progress: Callable[[float], None] | None
) -> tuple[Sequence[int], Columns]:
    """The line and the mapped cells of each enrolment. Equal cells share one string."""
    choices = frame.reading.choices
    mapped = {name: columns for name, columns in choices.columns.items() if columns}
    if choices.layout == "long":
        rows = frame.rows(mapped["student"] + mapped["exam"], progress)
    else:
        rows = _one_exam_each(frame, frame.rows(mapped["student"], progress))
        mapped["exam"] = [-1]
    lines = array("I")
    found: Columns = {name: [] for name in mapped}
    seen: dict[str, dict[Any, Any]] = {name: {} for name in mapped}
    filtered = any(name in mapped for name in FILTERS)
    while batch := list(islice(rows, _BATCH)):
        numbers, listed = zip(*batch, strict=True)
        lines.extend(numbers)
        for name, columns in mapped.items():
            picked = list(map(itemgetter(*columns), listed))
            found[name].extend(map(seen[name].setdefault, picked, picked))
        # Stop early, but leave room for rows that are repeated or will not count.
        if len(lines) > table.most * (3 if filtered else 1.1):
            raise TableError(frame.reading.name, None, limits.too_many("enrolments", table.most))
        if len(seen["exam"]) > 3 * limits.MOST_EVENTS:
            raise TableError(frame.reading.name, None, limits.too_many("exams", limits.MOST_EVENTS))
    return lines, found


def _one_exam_each(frame: Frame, rows: Iterable[Line]) -> Iterator[Line]:
    """Each row once for each of its exams, which is added as its last cell."""
    choices = frame.reading.choices
    needed = max(at for name, each in choices.columns.items() if name != "exam" for at in each)
    for line, row in rows:
        if choices.layout == "matrix":
            exams = [frame.reading.headings[at] for at in _marked(frame, line, row)]
        else:
            exams = [row[at].strip() for at in choices.columns["exam"]]
            if choices.layout == "list":
                exams = [code for cell in exams for code in codes.split_exams(cell)]
            exams = [code for code in exams if code.lower() not in cells.NOTHING]
        for exam in exams:
            yield line, [*row[: needed + 1], exam]


def _marked(frame: Frame, line: int, row: list[str]) -> Iterator[int]:
    for at in frame.reading.choices.matrix or ():
        if row[at] not in ("", "0"):
            mark = cells.plain(row[at]).lower()
            if mark in cells.YES:
                yield at
            elif mark not in cells.NO and mark not in cells.NOTHING:
                problem = fault(frame.reading.headings[at], row[at], "mark an exam with 1 or 0")
                frame.reading.error(line, problem)


def _only(lines: Sequence[int], found: Columns, keep: list[bool]) -> tuple[Sequence[int], Columns]:
    kept = {name: list(compress(column, keep)) for name, column in found.items()}
    return array("I", compress(lines, keep)), kept


def _codes(reading: Reading, name: str, column: list[Any], lines: Sequence[int]) -> list[str]:
    """Each cell's code in its commonest spelling, or blank where the cell is reported."""
    meant: dict[Any, str] = {}
    faults: dict[Any, str] = {}
    spellings: dict[str, str] = {}
    respelt: dict[Any, str] = {}
    for raw, _ in Counter(column).most_common():
        try:
            text = cell_text(name, raw if isinstance(raw, tuple) else (raw,))
            code = cells.code(text) if text else ""
        except ValueError as error:
            faults[raw], code = (
                fault(name, raw if isinstance(raw, str) else " ".join(raw), error),
                "",
            )
        if not code:
            faults.setdefault(raw, f"the {name} cell is blank.")
        meant[raw] = spellings.setdefault(codes.key(code), code)
        if meant[raw] != code:
            respelt[raw] = f"the {name} {code} is read as {meant[raw]}."
    if faults or respelt:
        for line, raw in zip(lines, column, strict=True):
            if raw in faults:
                reading.error(line, faults[raw])
            elif raw in respelt:
                reading.warn(line, respelt.pop(raw))
    _warn_of_lookalikes(reading, name, set(spellings.values()))
    return list(map(meant.__getitem__, column))


def _warn_of_lookalikes(reading: Reading, name: str, found: set[str]) -> None:
    padded = (code for code in found if code[:1] == "0" and code.lstrip("0") in found)
    if code := min((code for code in padded if code.strip("0")), default=None):
        text = f"{code} and {code.lstrip('0')} are read as different {name}s. Were zeros lost?"
        reading.warn(None, text)
    if code := min(
        filter(re.compile(r"[0-9] ?[;,|]|[0-9] [A-Z]+[0-9]").search, found), default=None
    ):
        reading.warn(None, f"{code!r} is read as one {name}, though it looks like a list.")


def _details(
    frame: Frame, table: Table, lines: Sequence[int], found: Columns
) -> dict[str, dict[str, Any]]:
    """What most of an exam's rows say of it. The first row to say otherwise is reported."""
    details: dict[str, dict[str, Any]] = {}
    parse = parsers(frame, table.details)
    for name in [column.name for column in table.details if column.name in found]:
        votes: dict[str, Counter[Any]] = {}
        said: dict[tuple[str, Any], Any] = {}
        odd: dict[tuple[str, Any], str] = {}
        for (exam, raw), count in Counter(zip(found["exam"], found[name], strict=True)).items():
            text = " ".join(raw) if isinstance(raw, tuple) else raw
            try:
                if text.strip().lower() not in cells.NOTHING:
                    said[exam, raw] = parse[name](cells.plain(text))
                    votes.setdefault(exam, Counter())[said[exam, raw]] += count
            except ValueError as error:
                odd[exam, raw] = fault(f"for {exam}, {name}", text, error)
        for exam, tally in votes.items():  # in a tie, the longer length is the safer
            details.setdefault(exam, {})[name] = max(tally, key=lambda each: (tally[each], each))
        for (exam, raw), value in said.items():
            if value != details[exam][name]:
                odd[exam, raw] = f"for {exam}, {name} is {value!r} here."
        if name == "department":  # often the student's, in which case it is not the exam's
            for exam in {exam for exam, _ in odd} & set(votes):
                del details[exam][name]
            continue
        for line, pair in zip(lines, zip(found["exam"], found[name], strict=True), strict=True):
            if not odd:
                break
            if text := odd.pop(pair, ""):
                used = details.get(pair[0], {}).get(name)
                other = f" It disagrees with other rows, whose {used!r} is used."
                frame.reading.warn(line, text + (other if used else " It is not used."))
    return details


def _without_repeats(
    reading: Reading, lines: Sequence[int], students: list[str], exams: list[str]
) -> tuple[Sequence[int], Columns]:
    taking: dict[str, set[str]] = {exam: set() for exam in set(exams)}
    keep = [True] * len(lines)
    repeats = 0
    for at, (student, exam) in enumerate(zip(students, exams, strict=True)):
        if student in taking[exam]:
            keep[at] = False
            repeats += 1
            if repeats <= MOST_PROBLEMS // 10:  # leave room for warnings that matter more
                reading.warn(lines[at], f"{student} is in {exam} already, and counts once.")
        else:
            taking[exam].add(student)
    if repeats > MOST_PROBLEMS // 10:
        reading.warn(None, f"in all, {repeats:,} repeated enrolments count once each.")
    found = {"student": students, "exam": exams}
    return _only(lines, found, keep) if repeats else (lines, found)
