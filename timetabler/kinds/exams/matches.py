"""The names in an exam plan that should be found in another of its tables."""

from collections.abc import Iterator
from functools import partial

from timetabler.kinds.exams.tables import ARRANGEMENTS, EXAMS, ROOMS
from timetabler.tables.matching import Match, named_in, respelt
from timetabler.tables.table import Tables


def _students(tables: Tables) -> Iterator[str]:
    """A folder's exams hold their students. An upload gives them apart, and a form not at all."""
    yield from (row["student"] for row in tables.get("enrolments", ()))
    for exam in tables["exams"]:
        yield from exam.get("students", ())


def _absent(role: str, tables: Tables) -> Iterator[str]:
    return (row["person"] for row in tables["absences"] if row["role"] == role)


MATCHES = (
    Match(
        names=partial(_absent, "staff"),
        among=named_in(EXAMS, "staff"),
        if_any=named_in(EXAMS, "exam"),
        warning="These staff are absent, but no exam names them: {}.",
    ),
    Match(
        names=partial(_absent, "student"),
        among=_students,
        if_any=_students,
        warning="These students are absent, but take no exam: {}.",
    ),
    Match(
        names=named_in(ARRANGEMENTS, "student"),
        among=_students,
        if_any=_students,
        warning="These have arrangements, but no exam: {}.",
    ),
    Match(
        names=named_in(EXAMS, "features"),
        among=named_in(ROOMS, "features"),
        if_any=named_in(ROOMS, "room"),
        warning="No room has these features, which exams need: {}.",
    ),
    respelt(named_in(EXAMS, "staff"), "staff"),
)
