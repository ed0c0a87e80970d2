"""An uploaded timetable becomes a draft on the plan's data, as the upload leaves them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import PurePath

from solver.core.placements import Timetable as Placements
from solver.core.problem import Problem
from solver.core.words import counted
from timetabler.plans.kinds import Kind, kind_of
from timetabler.plans.models import Plan
from timetabler.tables.benchmarks import BenchmarkFormat
from timetabler.tables.reading.result import Reading
from timetabler.tables.reading.unread import warn_of_unread
from timetabler.tables.table import TableError
from timetabler.tables.writer import as_csv
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import save_placements, take_snapshot
from timetabler.timetables.working import offer


@dataclass(frozen=True)
class UploadedTimetable:
    reading: Reading
    data: bytes


@dataclass(frozen=True)
class Draft:
    """`made` has the codes of the rows that were made for its sake, by table."""

    name: str
    placements: Placements
    made: dict[str, list[str]] = field(default_factory=dict)


def read(kind: Kind, problem: Problem, file: UploadedTimetable) -> Draft | None:
    """Return the file's draft, or None with the faults in its reading."""
    reading, placements = file.reading, {}
    with suppress(TableError):
        if benchmark := kind.schema.benchmark_of(file.data):
            placements = _read_solution(benchmark, problem, file)
        else:
            read_timetable = kind.schema.read_timetable
            placements = read_timetable(problem, file.data, reading.name, reading=reading)
        warn_of_unread(reading)
        if not placements:
            reading.error(None, "this timetable places nothing.")
    return Draft(name_for(reading), placements) if placements else None


def name_for(reading: Reading) -> str:
    return PurePath(reading.name).stem[:200]


def beside_rows(kind: Kind, problem: Problem, reading: Reading) -> Draft:
    """Return the draft of the timetable that a table's file gives as well."""
    rows = [row.values for row in reading.placements]
    data = as_csv([list(rows[0]), *(row.values() for row in rows)]).encode()
    return Draft(name_for(reading), kind.schema.read_timetable(problem, data, reading.name))


def _read_solution(
    benchmark: BenchmarkFormat, problem: Problem, file: UploadedTimetable
) -> Placements:
    """Read a solution in a benchmark's format. A fault is noted in its reading, and raised."""
    name = file.reading.name
    try:
        if benchmark.holds(file.data) == "problem":
            cause = "this is a whole plan. Import it as a benchmark file, under New plan."
            raise TableError(name, None, cause)
        return benchmark.read_solution(problem, benchmark.decode(file.data, name), name)
    except TableError as error:
        file.reading.error(error.line, error.cause)
        raise


def in_words(kind: Kind, problem: Problem, draft: Draft) -> str:
    placed = f"{len(draft.placements):,} of {counted(len(problem.events), kind.parts.event)}"
    hard = kind.parts.score(problem, draft.placements).hard
    return f"“{draft.name}” places {placed}, and has {counted(hard, 'hard violation')}."


def names_of(drafts: Sequence[Draft]) -> str:
    """Return words such as "1 draft timetable: “June”"."""
    names = ", ".join(f"“{draft.name}”" for draft in drafts)
    return f"{counted(len(drafts), 'draft timetable')}: {names}"


def store(plan: Plan, drafts: Sequence[Draft]) -> Timetable:
    """Store the drafts on the plan's present data, and return the last. The plan must be locked."""
    kind = kind_of(plan)
    problem = kind.problem(plan)
    snapshot = take_snapshot(plan, problem)
    for draft in drafts:
        timetable = Timetable(
            plan=plan,
            snapshot=snapshot,
            use=Use.DRAFT,
            name=draft.name,
            uploaded=True,
            made=draft.made,
        )
        save_placements(timetable, draft.placements, kind.parts.score(problem, draft.placements))
    offer(timetable, begun=timetable.updated)
    return timetable
