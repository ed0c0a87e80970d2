"""All that a kind of plan says about its data, for the pages and the command line alike."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Protocol, TypeVar

from solver.core.errors import ProblemError
from solver.core.findings import Finding
from solver.core.placements import Timetable
from solver.core.problem import Problem
from solver.core.words import plural_of
from solver.kinds import parts_of
from timetabler import registry
from timetabler.tables.alternatives import AlternativeList
from timetabler.tables.benchmarks import BenchmarkFormat
from timetabler.tables.matching import Match
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import Guesser, has_columns
from timetabler.tables.reading.result import Enrolments, Reading
from timetabler.tables.settings import Presets, Sections
from timetabler.tables.table import ENROLMENTS, Column, Row, Table, Tables, Values

P = TypeVar("P", bound=Problem)
Given = TypeVar("Given", bound=Problem, contravariant=True)
Warn = Callable[[str], None]
FileRows = Mapping[str, Sequence[Row]]  # the rows that files hold, by table


class TimetableReader(Protocol[Given]):
    def __call__(
        self,
        problem: Given,
        data: bytes,
        name: str,
        outdated: bool = False,
        reading: Reading | None = None,
    ) -> Timetable:
        """Read a timetable's file. An `outdated` one may name what has since gone.

        The first fault is raised. A `reading` gives choices, and receives every fault and warning.
        """


@dataclass(frozen=True, kw_only=True)
class StandIn:
    """A table that makes a needed one needless, if any of its rows `counts`."""

    table: str
    counts: Callable[[Values], bool]
    words: str = ""  # for what such rows have. With none, the table is as good as the needed one.


@dataclass(frozen=True, kw_only=True)
class Schema(Generic[P]):
    """A kind's tables, and how they become its problem."""

    kind: str  # its name in `timetabler.registry`
    problem_type: type[P]
    tables: Mapping[str, Table]
    needed: tuple[str, ...]  # the tables without which there is no problem
    settings: Sections
    default_settings: Mapping[str, int | None]  # a bool is a switch, and None may stay blank
    build: Callable[[Tables], P]
    rows: Callable[[P], Tables]  # undoes `build`
    sample: Callable[[], P]
    read_timetable: TimetableReader[P]
    write_timetable: Callable[[P, Timetable], str]

    # By table, the column that holds the codes of people who may have a name and an address.
    people: Mapping[str, str] = field(default_factory=dict)
    # The defaults in a plan with these tables, where they depend on which of them have rows.
    usual_settings: Callable[[Tables], Values] | None = None
    followed: tuple[str, ...] = ()  # of the `implied_codes`, those whose renaming is followed
    contacts_beside: tuple[str, ...] = ()  # those of them that list people, and may give addresses
    presets: Presets = field(default_factory=dict)  # its settings table is given them too
    stand_ins: Mapping[str, StandIn] = field(default_factory=dict)  # by the needed table
    also_needed_in_plans: tuple[str, ...] = ()  # by the web application, but not by `solve`
    examples: Mapping[str, Sequence[str]] = field(default_factory=dict)  # lines for templates
    matches: Sequence[Match] = ()  # names that should agree between tables, though they need not
    open_questions: Callable[[Tables], Sequence[Finding]] = lambda tables: ()  # as in `Parts`
    alternatives: Callable[[P, Timetable], AlternativeList] | None = None  # if clashes get them
    benchmarks: Sequence[BenchmarkFormat] = ()
    guesser: Guesser = field(default_factory=Guesser)
    is_timetable: Callable[[Frame], bool] = field(default_factory=has_columns)  # so is no input
    by_person_holds: str = ""  # what its report by person is read as: "enrolments" or "timetable"

    # A kind may keep its enrolments out of `Tables`, since a row for each of millions would be too
    # slow. It then folds a folder's enrolments into its other rows, and gives the codes implied.
    bulk_table: str = ""
    join_enrolments: Callable[[FileRows, Warn], FileRows] | None = None
    implied_codes: Callable[[Tables, str], Iterable[str]] | None = None

    @property
    def row_tables(self) -> dict[str, Table]:
        """The tables that `Tables` holds."""
        return {name: table for name, table in self.tables.items() if name != self.bulk_table}

    @property
    def listed_subjects(self) -> set[str]:
        """What its columns of lists name, such as teachers."""
        columns = (column for table in self.row_tables.values() for column in table.columns)
        return {column.fixed_subject for column in columns if column.is_list} - {""}

    @property
    def tables_of_people(self) -> dict[str, str]:
        """Those of `people` in which each row is about one person, whose name a file may give."""
        return {
            name: column
            for name, column in self.people.items()
            if self.tables[name].columns[0].name == column
        }

    @property
    def tables_with_contacts(self) -> dict[str, str]:
        """The tables whose files may give names and addresses, each with its column of people."""
        return self.tables_of_people | {name: self.people[name] for name in self.contacts_beside}

    def likely_enrolments(self, has_rows: Callable[[str], bool]) -> str:
        """Return the table for a file of enrolments that does not say which it is."""
        for name, table in self.tables.items():
            if any(map(has_rows, table.likelier_with)):
                return name
        return ENROLMENTS

    def people_in(self, tables: Tables) -> set[str]:
        """Return the codes of the people in these tables."""
        found: set[str] = set()
        for name, column_name in self.people.items():
            column = self.tables[name].column(column_name)
            found.update(code for row in tables.get(name, ()) for code in column.codes(row))
        return found

    def problem(self, tables: Tables) -> P:
        """Build the problem, or raise ProblemError with the next step if a table is missing."""
        self.require(tables, [name for name in self.needed if name != self.bulk_table])
        return self.build({name: tables.get(name, []) for name in self.row_tables})

    def require(self, tables: Tables, names: Iterable[str]) -> None:
        for name in names:
            if not tables.get(name) and not self.is_needless(tables, name):
                usual = f"This plan has no {name} yet. Upload or add them first."
                raise ProblemError(self.tables[name].if_missing or usual)

    def defaults_in(self, tables: Tables) -> Mapping[str, int | None]:
        """Return the value of each setting that a plan with these tables does not state."""
        return self.usual_settings(tables) if self.usual_settings else self.default_settings

    def is_needless(self, tables: Tables, name: str) -> bool:
        """Return whether another table stands in for this needed one."""
        stand_in = self.stand_ins.get(name)
        return stand_in is not None and any(map(stand_in.counts, tables.get(stand_in.table, ())))

    def codes(self, tables: Tables, target: str) -> list[str]:
        """Return every code that a column which refers to `target` may hold."""
        found = []
        if target in self.tables:
            found += self.tables[target].codes_of(tables.get(target, []))
        if self.implied_codes:
            found += self.implied_codes(tables, target)
        return found

    def times_named_by(self, column: Column) -> Table | None:
        """Return the table of periods, slots or patterns whose codes the column lists, if any."""
        table = self.tables.get(column.fixed_subject)
        return table if table and table.time_of and column.is_list else None

    def own_name(self, field: str) -> str:
        """Return this kind's word for a field. The reader calls whatever is taken an exam."""
        if field not in ("exam", "exams") or "enrolments" not in self.tables:
            return field
        taken = self.tables["enrolments"].columns[1].name
        return taken if field == "exam" else plural_of(taken)

    def own_rows(self, table: str, rows: Sequence[Row]) -> Sequence[Row]:
        """Return rows under the table's own column names. The reader of enrolments has its own."""
        if not isinstance(rows, Enrolments) or table == self.bulk_table:
            return rows
        student, taken = (column.name for column in self.tables[table].columns)
        pairs = zip(rows.lines, rows.students, rows.exams, strict=True)
        return [Row(line, {student: who, taken: what}, rows.file) for line, who, what in pairs]

    def benchmark_of(self, data: bytes) -> BenchmarkFormat | None:
        """Return the benchmark format that a file's contents show it to be in, if any."""
        return next((each for each in self.benchmarks if each.holds(data)), None)

    def template_rows(self, table: str) -> list[Values]:
        """Return a few rows to overwrite: the table's examples, or the start of the sample."""
        if table not in self.examples:
            return self.rows(self.sample())[table][:3]
        names = [column.name for column in self.tables[table].columns]
        return [dict(zip(names, line.split(","), strict=False)) for line in self.examples[table]]


def schema_named(kind: str) -> Schema[Any]:
    return registry.part_of(kind, "schema:SCHEMA", Schema)


def all_schemas() -> list[Schema[Any]]:
    return [schema_named(kind) for kind in registry.KINDS]


def schema_of(problem: P) -> Schema[P]:
    problem_type = parts_of(problem).problem_type
    return next(each for each in all_schemas() if each.problem_type is problem_type)


def benchmark_formats() -> dict[str, BenchmarkFormat]:
    """Return every kind's benchmark formats, by suffix."""
    return {each.suffix: each for schema in all_schemas() for each in schema.benchmarks}
