"""The field's benchmark files, each of which is a whole plan."""

from pathlib import PurePath

from solver.errors import ProblemError
from solver.exams import records
from solver.formats import itc2007, toronto
from timetabler.tables.reader import decode


def read_benchmark(
    name: str, data: bytes, periods: int | None, seats: int | None
) -> records.ExamProblem:
    match PurePath(name).suffix.lower():
        case ".stu" if periods:
            return toronto.read(decode(data, name), name, periods, seats)
        case ".stu":
            raise ProblemError(f"{name} does not say how many periods there are. Give a number.")
        case ".exam" if periods or seats:
            raise ProblemError(f"{name} has its own periods and rooms. Leave both numbers blank.")
        case ".exam":
            return itc2007.read(decode(data, name), name)
    raise ProblemError(f"{name} is neither a Toronto .stu file nor an ITC2007 .exam file.")
