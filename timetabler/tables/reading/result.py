"""What the reader made of one file."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

import msgspec

from solver.core.words import plural_of
from timetabler.tables.contacts import Name
from timetabler.tables.reading.choices import SHAPES, Choices, Shape
from timetabler.tables.table import Row, TableError

MOST_PROBLEMS = 100  # that are kept, of errors and of warnings

T = TypeVar("T")
Cell = str | tuple[str, ...]  # what a row holds for a field; a tuple where it has several columns
Columns = dict[str, list[Any]]  # of cells, by field


def parts_of(cell: Cell) -> tuple[str, ...]:
    return cell if isinstance(cell, tuple) else (cell,)


class Unsettled(Exception):
    """Reading cannot go on until the question just asked is answered."""


@dataclass(frozen=True, slots=True)
class Problem:
    """`line` is None when it concerns the whole file."""

    line: int | None
    message: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.message}" if self.line else self.message


@dataclass(frozen=True, slots=True)
class Option:
    """To take it, read again with `choices.updated(option.choices)` and any `table`."""

    label: str
    choices: Choices = field(default_factory=Choices)
    table: str | None = None
    leaves_out: bool = False  # the file is not to be read at all


LEAVE_OUT = Option("None of these: leave the file out", leaves_out=True)


@dataclass(frozen=True, slots=True)
class Question:
    """`topic` is "table" or the name of the attribute of Choices that settles it."""

    topic: str
    text: str
    options: tuple[Option, ...]
    line: int | None = None


@dataclass(frozen=True, slots=True)
class Value:
    """A value of a status, role or term column. `counted` is None until somebody decides."""

    text: str
    rows: int
    counted: bool | None


@dataclass
class Enrolments(Sequence[Row]):
    """Distinct pairs, in parallel lists of shared strings. Indexing makes a Row, which is slow.

    `details` has what the rows repeat about each exam: any of title, minutes and department.
    """

    file: str = "table"
    students: list[str] = field(default_factory=list)
    exams: list[str] = field(default_factory=list)
    lines: Sequence[int] = ()
    details: dict[str, dict[str, Any]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.students)

    def __getitem__(self, at: int) -> Row:  # type: ignore[override]
        values = {"student": self.students[at], "exam": self.exams[at]}
        return Row(self.lines[at], values, self.file)

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Enrolments":
        return cls(
            students=[row.values["student"] for row in rows],
            exams=[row.values["exam"] for row in rows],
            lines=[row.line for row in rows],
        )

    def by_exam(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for student, exam in zip(self.students, self.exams, strict=True):
            found[exam].append(student)
        return dict(found)


class Stated(NamedTuple, Generic[T]):
    """A value, with the first line that has it."""

    line: int
    value: T


@dataclass
class Contacts:
    """The names and addresses in a file. Only the columns that are `kept` have been read."""

    columns: dict[str, list[int]]  # all that were found, by field
    code_is_personal: bool  # its people are known by their names or addresses
    kept: dict[str, list[int]] = field(default_factory=dict)
    names: dict[str, Stated[Name]] = field(default_factory=dict)  # by code
    addresses: dict[str, Stated[str]] = field(default_factory=dict)


@dataclass
class Reading:
    """Filled as far as the reader got. Store `rows` only when `ready`.

    `choices` are those in use, given or guessed. What an open question concerns is left out of
    them, so reading again with them never answers it. `rows` is an Enrolments for that table.
    """

    name: str
    table: str | None = None
    choices: Choices = field(default_factory=Choices)
    signature: str = ""  # equal for files with the same headings; blank without headings
    sheets: list[str] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)  # "Column 1" and so on, where there is none
    samples: list[tuple[int, list[str]]] = field(default_factory=list)  # line and cells
    values: dict[str, list[Value]] = field(default_factory=dict)  # by status, role or term
    counts: dict[str, int] = field(default_factory=dict)  # by plural noun
    unread_columns: list[str] = field(default_factory=list)  # by heading
    unread_sheets: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    error_count: int = 0  # including those beyond MOST_PROBLEMS
    warning_count: int = 0
    rows: Sequence[Row] = ()
    implied: dict[str, list[Row]] = field(default_factory=dict)  # what it adds to other tables
    placements: list[Row] = field(default_factory=list)  # of a timetable that it gives as well
    contacts: Contacts | None = None  # if they were looked for, in a file that is about people
    taken: str = "exam"  # the kind's word for what a student enrols in

    def word(self, field: str) -> str:
        """Return the kind's word for a field. The reader calls whatever is taken an exam."""
        return {"exam": self.taken, "exams": plural_of(self.taken)}.get(field, field)

    def layout(self, shape: Shape) -> str:
        """Describe a shape of enrolments in the kind's words."""
        return SHAPES[shape].format(exam=self.word("exam"), exams=self.word("exams"))

    @property
    def ready(self) -> bool:
        return not self.errors and not self.questions

    def error(self, line: int | None, message: str) -> None:
        self.error_count += 1
        if self.error_count <= MOST_PROBLEMS:
            self.errors.append(Problem(line, message))

    def warn(self, line: int | None, message: str) -> None:
        self.warning_count += 1
        if self.warning_count <= MOST_PROBLEMS:
            self.warnings.append(Problem(line, message))

    def ask(self, topic: str, text: str, *options: Option, line: int | None = None) -> None:
        self.questions.append(Question(topic, text, options, line))

    def chose(self, **choices: Any) -> None:
        self.choices = self.choices.updated(Choices(**choices))

    def forget_column(self, name: str) -> None:
        """Take back the guess at a field's column."""
        columns = {field: at for field, at in self.choices.columns.items() if field != name}
        self.choices = msgspec.structs.replace(self.choices, columns=columns)

    def must_be_ready(self) -> None:
        """Raise the first open question, or else the first error."""
        if self.questions:
            question = self.questions[0]
            remedy = "Run timetabler inspect on the file to see the choices, and make it say which."
            raise TableError(self.name, question.line, f"{question.text} {remedy}")
        if self.errors:
            error = self.errors[0]
            raise TableError(self.name, error.line, error.message)
