"""The names in an exam plan that should be found in another of its tables."""

from collections.abc import Iterator
from functools import partial

from solver.core.words import name_key
from timetabler.kinds.exams import availability
from timetabler.kinds.exams.rule_table import RULES, describes_exams, rule_of, rule_words
from timetabler.kinds.exams.tables import ARRANGEMENTS, EXAMS, PERIODS, ROOMS, period_of
from timetabler.tables.matching import Match, named_in, respelt
from timetabler.tables.table import Tables


def _students(tables: Tables) -> Iterator[str]:
    """A folder's exams hold their students. An upload gives them apart, and a form not at all."""
    yield from (row["student"] for row in tables.get("enrolments", ()))
    for exam in tables["exams"]:
        yield from exam.get("students", ())


def _absent(role: str, tables: Tables) -> Iterator[str]:
    return (row["person"] for row in tables["absences"] if row["role"] == role)


def _chosen_by(rule_column: str, exam_column: str, plural: str) -> Match:
    """Return the match of the names by which rules choose exams, whatever their letter case."""
    among = named_in(EXAMS, exam_column)

    def unknown(tables: Tables) -> list[str]:
        known = set(map(name_key, among(tables)))
        names = named_in(RULES, rule_column)(tables)
        return [name for name in names if name_key(name) not in known]

    return Match(
        names=unknown,
        among=among,
        if_any=named_in(EXAMS, "exam"),
        warning=f"Rules name these {plural}, which no exam has: {{}}.",
    )


def _listing_and_choosing(tables: Tables) -> Iterator[str]:
    for row in tables.get("rules", ()):
        if row["exams"] and describes_exams(row):
            yield rule_words(rule_of(row))


def _limited(tables: Tables) -> Iterator[str]:
    """Who can attend only at certain times."""
    return (row["person"] for row in tables["absences"] if row["only"])


def _left_a_period(tables: Tables) -> Iterator[str]:
    meant = availability.meaning_among([period_of(row) for row in tables["periods"]])
    return (row["person"] for row in tables["absences"] if row["only"] and meant(row))


def _journey_ends(tables: Tables) -> Iterator[str]:
    return (row[end] for row in tables["travel"] for end in ("from", "to"))


def _places(tables: Tables) -> Iterator[str]:
    return (row[name] for row in tables["rooms"] for name in ("building", "campus") if row[name])


KNOWN_PLACES = Match(
    names=_journey_ends,
    among=_places,
    if_any=named_in(ROOMS, "room"),
    warning="These have travel times, but are no room's building or campus: {}.",
)
MATCHES = (
    Match(
        names=_limited,
        among=_left_a_period,
        if_any=named_in(PERIODS, "period"),
        warning="These can attend only at times when the plan has no period, so their exams "
        "cannot be held: {}.",
        suggests=False,
    ),
    Match(
        names=partial(_absent, "cohort"),
        among=named_in(EXAMS, "cohorts"),
        if_any=named_in(EXAMS, "exam"),
        warning="These cohorts are absent, but no exam names them: {}.",
    ),
    _chosen_by("department", "department", "departments"),
    _chosen_by("tag", "tags", "tags"),
    Match(
        names=_listing_and_choosing,
        among=lambda tables: (),
        warning="These rules list their exams, so any department, tag, prefix or size that they "
        "also give is ignored: {}.",
    ),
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
    KNOWN_PLACES,
)
