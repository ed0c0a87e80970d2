"""How a kind describes one of the field's benchmark formats, in which a file is a whole plan."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from solver.core.placements import Timetable
from solver.core.problem import Problem
from timetabler.tables.reading import files

P = TypeVar("P", bound=Problem)


class Effort(NamedTuple):
    """What went into a solution, which some formats record."""

    seconds: float = 0
    threads: int = 1


@dataclass(frozen=True, kw_only=True)
class BenchmarkFormat(Generic[P]):
    name: str
    suffix: str
    read: Callable[..., P]  # takes the text and the file's name, and any `periods` and `seats`
    read_solution: Callable[[P, str, str], Timetable]
    write_solution: Callable[[P, Timetable], str]
    # In its place, where a solution states its effort or something from the problem's own text.
    write_signed: Callable[[P, Timetable, str, Effort], str] | None = None
    solution_suffix: str = ".sol"
    decode: Callable[[bytes, str], str] = field(default=files.decode)  # takes the file's name too
    # Where its files can be told from tables: whether one holds a "problem", a "solution" or "",
    # and what there is in it, by plural noun. The second takes the file's contents and name.
    holds: Callable[[bytes], str] = field(default=lambda data: "")
    counts: Callable[[bytes, str], dict[str, int]] = field(default=lambda data, name: {})
    needs_periods: bool = False  # the file does not state them, so a user gives their number
    for_plan: Callable[[P], P] | None = None  # adds what the web application needs

    def __str__(self) -> str:
        return f"{self.name} {self.suffix}"

    def problem(self, text: str, name: str, *, periods: int | None, seats: int | None) -> P:
        sizes: dict[str, Any] = {"periods": periods, "seats": seats} if self.needs_periods else {}
        return self.read(text, name, **sizes)
