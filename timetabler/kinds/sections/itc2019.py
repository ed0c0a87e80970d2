"""The XML of ITC2019, as a benchmark format."""

from solver.core.placements import Timetable
from solver.sections.itc2019 import document, problems, solutions
from solver.sections.problem import SectionProblem
from timetabler.kinds.teaching.tables import coming_term
from timetabler.tables.benchmarks import BenchmarkFormat, Effort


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
    decode=document.decode,
    read=problems.read,
    read_solution=solutions.read_solution,
    write_solution=solutions.write_solution,
    write_signed=_write_signed,
    for_plan=lambda problem: problems.on_dates(problem, monday=coming_term()[0].first),
)
