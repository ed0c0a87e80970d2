"""The XML of ITC2019, as a benchmark format."""

from collections.abc import Iterator
from contextlib import contextmanager

from solver.core.placements import Timetable
from solver.sections.itc2019 import document, problems, solutions
from solver.sections.problem import SectionProblem
from timetabler.kinds.teaching.tables import coming_term
from timetabler.tables.benchmarks import BenchmarkFormat, Effort
from timetabler.tables.table import TableError


@contextmanager
def _as_table_errors(name: str) -> Iterator[None]:
    """Raise a fault in the form from which an upload's page takes its line."""
    try:
        yield
    except document.XmlError as error:
        raise TableError(name, error.line, error.cause) from None


def _decode(data: bytes, name: str) -> str:
    with _as_table_errors(name):
        return document.decode(data, name)


def _read_solution(problem: SectionProblem, text: str, name: str) -> Timetable:
    with _as_table_errors(name):
        return solutions.read_solution(problem, text, name)


def _counts(data: bytes, name: str) -> dict[str, int]:
    text = _decode(data, name)
    if document.holds(data) == "solution":
        return solutions.solution_counts(text, name)
    problem = problems.read(text, name)
    return {
        "courses": len(problem.courses),
        "sections": len(problem.events),
        "patterns": len(problem.slots),
        "weeks": len(problem.all_weeks),
        "rooms": len(problem.rooms),
        "rules": len(problem.rules),
        "students": len(problem.requests),
        "requests": sum(len(courses) for _, courses in problem.requests),
    }


def _write_signed(
    problem: SectionProblem, timetable: Timetable, source: str, effort: Effort
) -> str:
    return solutions.write_solution(
        problem, timetable, source=source, seconds=effort.seconds, threads=effort.threads
    )


ITC2019 = BenchmarkFormat(
    name="ITC2019",
    suffix=".xml",
    solution_suffix=".xml",
    decode=_decode,
    holds=document.holds,
    counts=_counts,
    read=problems.read,
    read_solution=_read_solution,
    write_solution=solutions.write_solution,
    write_signed=_write_signed,
    for_plan=lambda problem: problems.on_dates(problem, monday=coming_term()[0].first),
)
