"""What a check before solving says about a problem of any kind."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Finding:
    """A fault in a problem, and what to do about it.

    `certain` means that no timetable can obey every hard rule. Otherwise it is a warning.
    A `private` one comes of somebody's special arrangements, which not everybody may know of.
    """

    cause: str
    remedy: str
    events: tuple[str, ...] = ()
    people: tuple[str, ...] = ()
    certain: bool = True
    private: bool = False
    question: bool = False  # it asks for something that the problem leaves unsaid


@dataclass(frozen=True, slots=True)
class Diagnosis:
    """The findings, and how many periods are needed if the kind can tell.

    The counts weigh clashes, rules and seats, but not lengths or dates.
    """

    findings: tuple[Finding, ...]
    fewest_periods: int | None = None  # into which the check itself fitted the exams
    least_periods: int = 0  # below which nothing can
