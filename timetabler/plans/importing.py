"""The field's benchmark files, each of which is a whole plan."""

from dataclasses import replace
from pathlib import PurePath

from solver.classes import tim
from solver.core.errors import ProblemError
from solver.exams.formats import itc2007, toronto
from timetabler.kinds.teaching.tables import coming_term
from timetabler.tables.reading.files import decode


def read_benchmark(name: str, data: bytes, periods: int | None, seats: int | None) -> object:
    match PurePath(name).suffix.lower():
        case ".stu" if periods:
            return toronto.read(decode(data, name), name, periods, seats)
        case ".stu":
            raise ProblemError(f"{name} does not say how many periods there are. Give a number.")
        case ".exam" | ".tim" if periods or seats:
            raise ProblemError(f"{name} has its own periods and rooms. Leave both numbers blank.")
        case ".exam":
            return itc2007.read(decode(data, name), name)
        case ".tim":
            return replace(tim.read(decode(data, name), name), term=coming_term())
    raise ProblemError(
        f"{name} is neither a Toronto .stu, an ITC2007 .exam nor an ITC2002 .tim file."
    )
