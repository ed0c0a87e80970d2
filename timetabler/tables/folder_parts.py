"""The files and sheets of a folder, each with what is known of the table that it holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.files import TABLE_SUFFIXES, is_housekeeping, read_file
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.inspection import inspect_file, preview_file
from timetabler.tables.reading.later_tables import is_misnamed_file
from timetabler.tables.reading.mapping import named_table
from timetabler.tables.reading.result import Option, Reading, Unsettled
from timetabler.tables.reading.sources import filled_sheets, open_source
from timetabler.tables.schema import Schema, all_schemas
from timetabler.tables.table import TableError

_OTHER_TEXT_SUFFIXES = ("", ".dat", ".tab")  # which student systems also give their exports
# A file that raises one of these questions may well be no table of the plan at all.
_DOUBTS = {"report", "table", "timetable", "columns", "header_row", "sheet"}


class Answers:
    """What a user has said about a folder's files. This one has nothing.

    A `sheet` of None stands for the whole file.
    """

    def sheets(self, file: str) -> Sequence[str | None]:
        """Return the sheets of a file about which something was said."""
        return ()

    def table(self, file: str, sheet: str | None) -> str | None:
        return None

    def leaves_out(self, file: str, sheet: str | None) -> bool:
        return False

    def choices(self, part: "Part") -> Choices:
        return Choices(sheet=part.sheet)

    def how_to_give(self, part: "Part", options: Sequence[Option]) -> str:
        """Return the end of a message, which says how to take one of the options."""
        return ""


@dataclass(eq=False, kw_only=True)
class Part:
    """A file, or one sheet of a workbook."""

    schema: Schema
    answers: Answers
    path: Path
    data: bytes = field(repr=False)
    sheet: str | None = None
    stated_table: str | None = None  # by the file's name or by an answer
    is_named: bool = False  # the file is named after its table
    is_wanted: bool = False  # so named, or answered for, so that any fault in it is the plan's

    @property
    def name(self) -> str:
        """Where messages say that it is."""
        return f"{self.path}, sheet {self.sheet}" if self.sheet else str(self.path)

    @property
    def reader_name(self) -> str:
        """The reader takes a table from a file's name, which would mislead it for other sheets."""
        if self.sheet and not self.stated_table and own_table(self.schema, self.path):
            return str(self.path / self.sheet)
        return self.name

    @cached_property
    def preview(self) -> Reading:
        return preview_file(
            self.schema, self.data, self.reader_name, table=self.stated_table, choices=self._choices
        )

    @cached_property
    def reading(self) -> Reading:
        return inspect_file(
            self.schema,
            self.data,
            self.reader_name,
            table=self.stated_table,
            choices=self._choices,
            name_other_sheets=self.sheet is None,
        )

    @cached_property
    def _choices(self) -> Choices:
        return self.answers.choices(self)

    @property
    def table(self) -> str | None:
        return self.stated_table or self.preview.table

    @property
    def tables(self) -> set[str | None]:
        """Its table, and the others to which it adds rows."""
        return {self.table, *self.reading.implied} if self.may_add_to_others else {self.table}

    @property
    def stands_in_for(self) -> set[str]:
        """The needed tables that it makes needless."""
        return {
            name
            for name, stand_in in self.schema.stand_ins.items()
            if self.table == stand_in.table
            and any(stand_in.counts(row.values) for row in self.reading.rows)
        }

    @property
    def may_add_to_others(self) -> bool:
        described = self.schema.tables.get(self.table or "")
        return described is not None and described.spread is not None

    def _frame(self) -> Frame | None:
        reading = Reading(self.reader_name, choices=Choices(sheet=self.sheet))
        try:
            return Frame(reading, open_source(reading, self.data))
        except (TableError, Unsettled):
            return None

    @property
    def has_named_sheet(self) -> bool:
        """Whether its sheet is named after the table that it holds."""
        named = named_table(self.preview.choices.sheet or "", self.schema.tables)
        return named is not None and named == self.table

    @property
    def is_later_guess(self) -> bool:
        """Whether only its contents tell its table, by a guess that came with the later tables."""
        if self.is_wanted or self.table is None or self.has_named_sheet:
            return False
        frame = self._frame()
        return frame is not None and self.schema.guesser.is_later_guess(frame, self.table)

    @cached_property
    def is_timetable(self) -> bool:
        """Whether it is a timetable of this kind, or one that the product wrote for another."""
        frame = self._frame()
        if frame is None:
            return False
        has_own_headings = all(each.islower() and each.isidentifier() for each in frame.headings)
        schemas = all_schemas() if has_own_headings else [self.schema]
        return any(schema.is_timetable(frame) for schema in schemas)

    @property
    def is_recognised(self) -> bool:
        """Whether its table and columns are known, even if it has faults or other questions."""
        reading = self.reading
        if reading.questions:
            return _DOUBTS.isdisjoint(question.topic for question in reading.questions)
        if reading.counts:
            return any(reading.counts.values())
        return self.is_plain

    @property
    def is_plain(self) -> bool:
        """Whether headings vouch for the reading, so that it rests on more than one guess."""
        reading = self.reading
        if self.has_named_sheet:
            return True
        vouched = {
            at
            for name, columns in reading.choices.columns.items()
            for at in columns
            if headings.meanings(reading.headings[at]) or reading.headings[at].lower() == name
        }
        return len(vouched) > 1 or bool(vouched and reading.choices.shape not in (None, "long"))


@dataclass
class Listing:
    parts: list[Part] = field(default_factory=list)
    passed_over: list[Path] = field(default_factory=list)  # which are no tables by their names
    unread: list[str] = field(default_factory=list)  # messages about what cannot be opened


def list_folder(schema: Schema, folder: Path, answers: Answers) -> Listing:
    """Sort out everything in the folder, but for what the user has left out."""
    listing = Listing()
    for path in entries(folder):
        if answers.leaves_out(path.name, None):
            continue
        is_wanted = bool(answers.sheets(path.name) or own_table(schema, path))
        if not is_wanted and not _may_be_table(path):
            listing.passed_over.append(path)
            continue
        try:
            listing.parts += _parts(schema, path, answers, listing)
        except TableError as error:
            if is_wanted:
                raise
            listing.unread.append(f"{path} is not read: {error.cause}")
    return listing


def entries(folder: Path) -> list[Path]:
    return sorted(folder.glob("*"))


def own_table(schema: Schema, path: Path) -> str | None:
    """Return the table that a file is named after."""
    is_table = path.suffix.lower() in TABLE_SUFFIXES
    return named_table(path.name, schema.tables) if is_table else None


def _may_be_table(path: Path) -> bool:
    has_suffix = path.suffix.lower() in (*TABLE_SUFFIXES, *_OTHER_TEXT_SUFFIXES)
    return has_suffix and path.is_file() and not is_housekeeping(path.name)


def _parts(schema: Schema, path: Path, answers: Answers, listing: Listing) -> Iterator[Part]:
    data, file = read_file(path), path.name
    named = own_table(schema, path)
    answered = answers.sheets(file)
    if named and not answered and is_misnamed_file(schema, data, str(path)):
        named = None
    whole_table = answers.table(file, None) or named

    def part(sheet: str | None, table: str | None, *, is_wanted: bool) -> Part:
        return Part(
            schema=schema,
            answers=answers,
            path=path,
            data=data,
            sheet=sheet,
            stated_table=table,
            is_named=named is not None and table == named,
            is_wanted=is_wanted,
        )

    visible, hidden = filled_sheets(data, str(path))
    for sheet in filter(None, answered):
        if sheet not in visible + hidden:
            raise TableError(str(path), None, f"it has no sheet {sheet} with anything on it.")
    chosen = [sheet for sheet in answered if sheet and not answers.leaves_out(file, sheet)]
    if len(visible) < 2 and not any(answered):
        yield part(None, whole_table, is_wanted=bool(whole_table or answered))
        return

    tables = {sheet: answers.table(file, sheet) or whole_table for sheet in chosen}
    if whole_table and whole_table not in tables.values():
        whole = part(None, whole_table, is_wanted=True)
        if not whole.preview.choices.sheet:
            yield whole  # which asks for its sheet
            return
        tables[whole.preview.choices.sheet] = whole_table
    for sheet, table in tables.items():
        yield part(sheet, table, is_wanted=True)
    for sheet in visible:
        if sheet not in tables and sheet not in answered:
            yield part(sheet, None, is_wanted=False)
    for sheet in hidden:
        if sheet not in answered:
            listing.unread.append(f"{path}, sheet {sheet} is not read: it is hidden.")
