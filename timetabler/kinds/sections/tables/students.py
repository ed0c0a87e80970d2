"""Who takes what: this term's students and cohorts, and what an earlier term suggests."""

from solver.sections.records import SEVERITIES
from timetabler.tables import cells, limits, lists
from timetabler.tables.table import Column, Row, Table, code, code_list

MOST_IN_A_COHORT = 10_000

REQUESTS = Table(
    "requests",
    (code("student"), code("course", refers="courses", may_be_unlisted=True)),
    key=("student", "course"),
    most=limits.MOST_ENROLMENTS,
    may_be_empty=False,
    per_term=True,
    enrolments_of="This term's students",
    likelier_with=("grid", "requests", "cohorts"),
    describe=lambda row: f"the request of {row['student']} for {row['course']}",
    about="The courses that students ask for. A run puts each student into their sections.",
)

COHORTS = Table(
    "cohorts",
    (
        code("cohort", record_field="code", fallback_headings=("programme", "code", "name")),
        Column("size", cells.Whole(1, MOST_IN_A_COHORT), required=True, label="Students"),
        code_list(
            "courses",
            lists.NAMES,
            required=True,
            refers="courses",
            may_be_unlisted=True,
            about="They all take these.",
        ),
    ),
    key=("cohort",),
    most=2_000,
    about="Students who take the same courses, where they are not yet known by name.",
)


def _check_pairs(rows: list[Row]) -> None:
    seen: dict[frozenset[str], Row] = {}
    for row in rows:
        pair = frozenset((row.values["section_a"], row.values["section_b"]))
        if len(pair) == 1:
            raise row.error("a section cannot conflict with itself.")
        first = seen.setdefault(pair, row)
        if any(first.values[name] != row.values[name] for name in ("severity", "students")):
            raise row.error(f"{' and '.join(sorted(pair))} are listed twice, with other details.")


CONFLICTS = Table(
    "conflicts",
    (
        code("section_a", refers="sections", record_field="a"),
        code("section_b", refers="sections", record_field="b"),
        Column("severity", cells.choice(SEVERITIES), required=True),
        Column("students", cells.Whole(0, 100_000), default=0, about="How many may take both."),
    ),
    key=("section_a", "section_b"),
    check=_check_pairs,
    about="Pairs that should not overlap. They override those derived from past enrolments.",
)

ENROLMENTS = Table(
    "enrolments",
    (
        code("student"),
        code("course", refers="sections", may_be_unlisted=True, about="A course, or a section."),
    ),
    key=("student", "course"),
    most=limits.MOST_ENROLMENTS,
    may_be_empty=False,
    per_term=True,
    enrolments_of="An earlier term's students",
    about="An earlier term's enrolments. What students took together becomes conflicts.",
)
