"""Enrolments that are not a table: a line of exams for each student, or blocks under a code."""

import hashlib
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from sys import intern

from timetabler.tables import codes, limits
from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import BARE_SHAPES, Choices, Shape
from timetabler.tables.reading.mapping import mostly
from timetabler.tables.reading.result import Columns, Option, Reading, Unsettled
from timetabler.tables.reading.sources import Source
from timetabler.tables.table import Line, TableError

_DIGIT = re.compile(r"[0-9]")
_STUDENT = re.compile(r"([a-z]{0,3}[0-9]{5,}[a-z]?|(s|st|stu|student)?[-_ ]?[0-9]+)$", re.I)
_EXAM = re.compile(r"[^\W\d_]{2,8}[-_. ]?[0-9]{1,4}(?![0-9])")
_LONGEST_HEADING = 30
_MOST_TITLES = 40

Block = list[Line]  # the line of a code, and then those of its list
Enrolment = tuple[int, str, str]  # its line, student and exam


def bare_shape(reading: Reading, source: Source) -> Shape | None:
    """Return the shape of a file that is bare lists, or None if it is a table."""
    choices = reading.choices
    if choices.shape:
        return choices.shape if choices.shape in BARE_SHAPES else None
    if choices.columns or choices.matrix:
        return None
    head = source.head
    if reading.table and _only_exam_headings(head[0][1]):
        lists = [_listed(cells) for _, cells in head[1:]]
        has_lists = any(len(each) > 1 for each in lists)
        return "no_ids" if has_lists and _all_exams(lists) else None
    if choices.header_row or any(headings.known(cells) for _, cells in head[:_MOST_TITLES]):
        return None
    return _block_shape(reading, head) or _no_ids_shape(reading, head)


def gather(reading: Reading, source: Source, *, most: int) -> tuple[Sequence[int], Columns]:
    """Return the line, the student and the exam of each enrolment."""
    if reading.choices.shape == "no_ids":
        enrolments = _read_without_ids(reading, source)
    else:
        enrolments = _read_blocks(reading, source)
    lines = array("I")
    found: Columns = {"student": [], "exam": []}
    for line, student, exam in enrolments:
        lines.append(line)
        found["student"].append(intern(student))
        found["exam"].append(intern(exam))
        if len(lines) > 1.1 * most:  # which leaves room for repeats
            raise TableError(reading.name, None, limits.too_many("enrolments", most))
    return lines, found


def _listed(cells: Sequence[str]) -> list[str]:
    return codes.split_exams(",".join(filter(None, cells)).replace("\t", ","))


def _filled_lines(source: Source) -> Iterator[Line]:
    for line, cells in source.lines():
        stripped = [cell.strip() for cell in cells]
        if any(stripped):
            yield line, stripped


def _ask(reading: Reading, text: str, shapes: dict[Shape, str]) -> None:
    options = [Option(label, Choices(shape=shape)) for shape, label in shapes.items()]
    reading.table = reading.table or "enrolments"
    reading.ask("shape", text, *options)
    raise Unsettled


# A line for each student


def _only_exam_headings(cells: list[str]) -> bool:
    return all(
        headings.numbered(cell) or "exam" in headings.meanings(cell) for cell in cells if cell
    )


def _all_exams(lists: list[list[str]]) -> bool:
    return mostly(_EXAM.match, [code for each in lists for code in each])


def _no_ids_shape(reading: Reading, head: list[Line]) -> Shape | None:
    """The first codes of the lines are exams, not students, if they come later in other lines."""
    lists = [listed for _, cells in head if (listed := _listed(cells))]
    firsts = [each[0] for each in lists]
    later = {code for each in lists for code in each[1:]}
    if not later:
        return None
    is_ragged = len({len(each) for each in lists}) > 1
    come_later = 4 * sum(code in later for code in firsts) >= len(firsts)
    if _all_exams(lists) and not mostly(_STUDENT.match, firsts):
        if come_later and (is_ragged or reading.table):
            return "no_ids"
        subjects = {_DIGIT.split(code)[0] for code in firsts}
        is_doubtful = bool(reading.table) and is_ragged and len(subjects) > 1
    else:
        are_numbers = all(code.isdigit() for code in [*firsts, *later])
        is_doubtful = are_numbers and is_ragged and come_later
    if is_doubtful:
        has_columns = any(len(cells) > 1 for _, cells in head)
        shapes: dict[Shape, str] = {
            "no_ids": f"One {reading.taken}. Each line is a student with no id"
        }
        if not has_columns:
            return "no_ids" if len(set(firsts)) < len(firsts) else None
        shapes["numbered"] = f"A student, whose {reading.word('exams')} follow"
        _ask(reading, f"a line begins with a code such as {firsts[0][:40]}. What is it?", shapes)
    return None


def _read_without_ids(reading: Reading, source: Source) -> Iterator[Enrolment]:
    # The students of two such files must not be taken for the same people.
    digest = hashlib.sha256()
    for _, cells in _filled_lines(source):
        digest.update(repr(_listed(cells)).encode())
    prefix = f"L{digest.hexdigest()[:4]}"

    first_line, first_cells = source.head[0]
    header_row = reading.choices.header_row
    if header_row is None:
        header_row = first_line if _only_exam_headings(first_cells) else 0
    reading.chose(header_row=header_row)
    text = f"each line is read as one student with no id, so line 7 is the student {prefix}-7."
    reading.warn(None, text)
    for line, cells in _filled_lines(source):
        if line < header_row:
            reading.warn(line, "this line is above the headings, and is not read.")
        elif line > header_row:
            exams = _listed(cells)
            if not exams:
                reading.warn(line, f"this line lists no {reading.taken}.")
            for exam in exams:
                yield line, f"{prefix}-{line}", exam


# Blocks


def _has_gaps(head: list[Line]) -> bool:
    """Whether blank lines part the blocks, and do not merely stand between all the lines."""
    blocks = list(_blocks(head, parted_by_gaps=True))
    return 1 < len(blocks) < len(head)


def _blocks(lines: Iterable[Line], *, parted_by_gaps: bool) -> Iterator[Block]:
    """Without blank lines to part them, a block is two lines."""
    block: Block = []
    for line, cells in lines:
        if block:
            is_complete = line > block[-1][0] + 1 if parted_by_gaps else len(block) == 2
            if is_complete:
                yield block
                block = []
        block.append((line, cells))
    if block:
        yield block


def _heading(block: Block) -> str:
    """Return the one code on a block's first line, or else a blank."""
    listed = _listed(block[0][1])
    return listed[0].removesuffix(":") if len(listed) == 1 else ""


def _has_names(blocks: list[Block]) -> bool:
    """Whether each line of the lists is one code, with only words such as a name beside it."""
    rows = [cells for block in blocks for _, cells in block[1:]]
    beside = [cell for cells in rows for cell in cells[1:] if cell]
    has_codes = all(_DIGIT.search(cells[0]) for cells in rows)
    return has_codes and bool(beside) and not any(map(_DIGIT.search, beside))


def _block_shape(reading: Reading, head: list[Line]) -> Shape | None:
    parted_by_gaps = _has_gaps(head)
    blocks = list(_blocks(head, parted_by_gaps=parted_by_gaps))
    titles = [_heading(block) for block in blocks]
    if not all(0 < len(title) <= _LONGEST_HEADING for title in titles):
        return None
    rows = [cells for block in blocks for _, cells in block[1:]]
    lists = [cells[:1] for cells in rows] if _has_names(blocks) else list(map(_listed, rows))
    members = [code for each in lists for code in each]
    in_brackets = bool(rows) and all(cells[0].startswith("[") for cells in rows)
    if not in_brackets:
        are_lists = parted_by_gaps or any(len(each) > 1 for each in lists)
        are_codes = mostly(_DIGIT.search, titles) and mostly(_DIGIT.search, members)
        if len(blocks) < 2 or not are_lists or not are_codes or set(titles) & set(members):
            return None
    if not members:
        return None

    if _are_students(members) and _are_exams(titles):
        return "exam_blocks"
    if _are_students(titles) and _are_exams(members):
        return "student_blocks"
    text = f"the file has lists under codes, such as {members[0][:40]} under {titles[0]}."
    shapes: tuple[Shape, ...] = ("exam_blocks", "student_blocks", "no_ids")
    _ask(reading, f"{text} What are they?", {shape: reading.layout(shape) for shape in shapes})
    return None


def _are_students(found: list[str]) -> bool:
    return mostly(_STUDENT.match, found)


def _are_exams(found: list[str]) -> bool:
    return mostly(_EXAM.match, found) and not _are_students(found)


def _read_blocks(reading: Reading, source: Source) -> Iterator[Enrolment]:
    reading.chose(header_row=0)
    parted_by_gaps = _has_gaps(source.head)
    has_names = _has_names(list(_blocks(source.head, parted_by_gaps=parted_by_gaps)))
    if has_names:
        width = max(len(cells) for _, cells in source.head)
        reading.unread_columns = [f"Column {number}" for number in range(2, width + 1)]
    for block in _blocks(_filled_lines(source), parted_by_gaps=parted_by_gaps):
        first_line = block[0][0]
        heading = _heading(block)
        if not heading:
            reading.error(first_line, "a block must begin with one code on a line of its own.")
            continue
        if len(block) == 1:
            reading.warn(first_line, f"nothing is listed under {heading[:60]!r}.")
        for line, cells in block[1:]:
            members = _listed(cells[:1] if has_names else cells)
            if not members:
                reading.warn(line, f"this line lists nothing under {heading[:60]!r}.")
            for member in members:
                if reading.choices.shape == "exam_blocks":
                    yield line, member, heading
                else:
                    yield line, heading, member
