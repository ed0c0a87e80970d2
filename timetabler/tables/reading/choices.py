"""How a file is to be read: what a user can correct and an institution can remember."""

from datetime import date
from typing import Literal, Self

import msgspec

Shape = Literal[
    "long", "list", "numbered", "matrix", "roll", "no_ids", "exam_blocks", "student_blocks"
]
Blanks = Literal["above", "missing"]  # what a blank student or exam cell means
StandsFor = Literal["one", "many", "none"]  # how many students an id with too many exams is
DateOrder = Literal["dmy", "mdy"]

SHAPES: dict[Shape, str] = {
    "long": "One row for each student and {exam}",
    "list": "One row for each student, with the {exams} listed in one cell",
    "numbered": "One row for each student, with one {exam} in each of several columns",
    "matrix": "One row for each student, and a column of marks for each {exam}",
    "roll": "One row for each {exam}, with the students listed in one cell",
    "no_ids": "One line of {exams} for each student, with no id",
    "exam_blocks": "Each {exam} on a line of its own, with its students below",
    "student_blocks": "Each student on a line of their own, with their {exams} below",
}
BARE_SHAPES = ("no_ids", "exam_blocks", "student_blocks")  # which have no columns
EVERY_STUDENT = "*"  # as a key of `Choices.students`: all whose load is questioned
DATE_ORDERS: dict[DateOrder, str] = {"dmy": "Day first", "mdy": "Month first"}
SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1257": "Baltic (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp874": "Thai (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GB 18030)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean",
    "mac-roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
}
# The fields of an enrolments file whose values decide whether a row counts.
FILTERS = ("status", "role", "term")


class Choices(msgspec.Struct, kw_only=True, frozen=True):
    """Whatever is None or missing is guessed. Columns are given by position, from 0.

    `columns` maps a field to its columns, or to [] for a field that is not to be read. The
    cells of several columns are joined, except that in the numbered shape each column of
    `exam` is an exam of its own. `counted` says, for each of FILTERS, which values count.
    """

    version: int = 1
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None  # the line of the headings, from 1; 0 when there are none
    shape: Shape | None = msgspec.field(default=None, name="layout")  # as mappings store it
    columns: dict[str, list[int]] = {}
    matrix: list[int] | None = None  # the columns that are exams, in the matrix shape
    contacts: dict[str, list[int]] = {}  # as `columns`, for people's names and addresses
    every: dict[str, str] = {}  # the cell that every row has, for a field with no column
    first_day: date | None = None  # for days that are given without dates
    date_order: DateOrder | None = None
    counted: dict[str, dict[str, bool]] = {}
    blanks: Blanks | None = None
    students: dict[str, StandsFor] = {}

    def updated(self, other: "Choices") -> Self:
        """These choices, overridden by whatever `other` settles."""
        given = msgspec.structs.asdict(other)
        changes = {name: value for name, value in given.items() if value is not None}
        changes["columns"] = self.columns | other.columns
        changes["contacts"] = self.contacts | other.contacts
        changes["students"] = self.students | other.students
        changes["every"] = self.every | other.every
        changes["counted"] = {
            field: self.counted.get(field, {}) | other.counted.get(field, {})
            for field in self.counted | other.counted
        }
        return msgspec.structs.replace(self, **changes)

    def remembered(self) -> Self:
        """What holds for the next file with the same headings.

        Its sheet, encoding, separator and title rows are judged afresh, and so is its term.
        So are its blank cells and its students, whose ids must not outlive their plan.
        So are its first day and what all of its rows are said to hold.
        """
        counted = {field: values for field, values in self.counted.items() if field != "term"}
        return msgspec.structs.replace(
            self,
            sheet=None,
            encoding=None,
            separator=None,
            header_row=None,
            counted=counted,
            blanks=None,
            students={},
            every={},
            first_day=None,
        )
