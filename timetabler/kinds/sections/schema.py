"""All that a plan of course sections says about its data."""

from collections.abc import Iterable

from solver.sections.problem import SectionProblem
from timetabler.kinds.sections import timetable_csv
from timetabler.kinds.sections.building import build
from timetabler.kinds.sections.guesser import SectionGuesser
from timetabler.kinds.sections.itc2019 import ITC2019
from timetabler.kinds.sections.matches import IMPLIED, MATCHES
from timetabler.kinds.sections.sample import sample_faculty
from timetabler.kinds.sections.tables.rooms import CLOSURES, ROOMS, TRAVEL
from timetabler.kinds.sections.tables.rules import PINS, PREFERENCES, RULES
from timetabler.kinds.sections.tables.sections import SECTIONS
from timetabler.kinds.sections.tables.settings import SETTINGS, usual_settings
from timetabler.kinds.sections.tables.students import COHORTS, CONFLICTS, ENROLMENTS, REQUESTS
from timetabler.kinds.sections.tables.times import GRID, PATTERNS
from timetabler.kinds.sections.unbuilding import rows
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.guesser import has_columns
from timetabler.tables.schema import Schema, StandIn
from timetabler.tables.settings import settings_table
from timetabler.tables.table import Tables

TABLES = (
    SECTIONS,
    GRID,
    PATTERNS,
    ROOMS,
    CLOSURES,
    TRAVEL,
    REQUESTS,
    COHORTS,
    RULES,
    PREFERENCES,
    PINS,
    CONFLICTS,
    ENROLMENTS,
    teaching.TERMS,
    settings_table(SETTINGS),
)
# For the templates of the tables in which the sample has no rows.
EXAMPLES = {
    "patterns": ("MWF9,MWF,09:00,09:50", "TR11,TR,11:00,12:15", "F2-odd,F,14:00,16:00,odd"),
    "pins": ("BIO101-LEC,MWF9,Theatre",),
    "conflicts": ("BIO101-LEC,CHM101-LEC,heavy,40",),
    "enrolments": ("S001,BIO101", "S001,CHM101", "S002,BIO101"),
}


def _implied_codes(tables: Tables, target: str) -> Iterable[str]:
    return IMPLIED[target](tables) if target in IMPLIED else ()


def _is_timetable(frame: Frame) -> bool:
    """Sections with their times are input too, where the file says more about them than that."""
    if has_columns(("section", "pattern"), ("section", "when"))(frame):
        return True
    timed = has_columns(("section", "days", "start"), ("section", "day", "start"))
    described = has_columns(("instructor",), ("instructors",), ("course",), ("seats",), ("term",))
    return timed(frame) and not described(frame)


SCHEMA = Schema(
    kind="sections",
    problem_type=SectionProblem,
    tables={table.name: table for table in TABLES},
    needed=("sections", "patterns"),
    stand_ins={"patterns": StandIn(table="grid", counts=lambda row: True)},
    people={
        "requests": "student",
        "sections": "instructor",
    },  # its enrolments are an earlier term's
    contacts_beside=("sections",),
    also_needed_in_plans=("terms",),
    settings=SETTINGS,
    default_settings=usual_settings({}),
    usual_settings=usual_settings,
    implied_codes=_implied_codes,
    followed=tuple(IMPLIED),
    examples=EXAMPLES,
    matches=MATCHES,
    guesser=SectionGuesser(),
    build=build,
    rows=rows,
    sample=sample_faculty,
    read_timetable=timetable_csv.read_timetable,
    benchmarks=(ITC2019,),
    is_timetable=_is_timetable,
    write_timetable=timetable_csv.write_timetable,
)
