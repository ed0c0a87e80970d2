"""The tables of a roster, and how they become its problem."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from datetime import date, time

from solver.rosters.records import NOBODY, WISHES, Duty, Person, RosterProblem, Weights, Wish
from solver.rosters.wishes import wish_kind
from timetabler.kinds.rosters import responses, timetable_csv
from timetabler.kinds.rosters.guesser import RosterGuesser
from timetabler.kinds.rosters.sample import sample_ward
from timetabler.tables import cells, codes, typed
from timetabler.tables.matching import Match, named_in
from timetabler.tables.reading.guesser import has_columns
from timetabler.tables.records import record_of, row_of
from timetabler.tables.schema import Schema
from timetabler.tables.settings import Counts, Setting, settings_of, settings_rows, settings_table
from timetabler.tables.table import Column, Row, Table, Tables, Values, code, code_list, text

MINUTES_IN_A_DAY = 24 * 60


def _check_people(rows: list[Row]) -> None:
    for row in rows:
        if row.values["person"] == NOBODY:
            raise row.error(f"{NOBODY} stands for nobody. Give the person a code.")


def _check_duties(rows: list[Row]) -> None:
    ends: dict[tuple[date, str, time | None], time | None] = {}
    for row in rows:
        given = row.values
        if (given["start"] is None) != (given["end"] is None):
            raise row.error("give both a start and an end, or neither for a whole day.")
        if ends.setdefault(_duty_key(given), given["end"]) != given["end"]:
            raise row.error(
                "another row of this duty has another end. Give the two different names."
            )


def _check_wishes(rows: list[Row]) -> None:
    """Also writes each date in one way, so that equal wishes have equal keys."""
    for row in rows:
        if _wish_target(row.values):
            continue
        try:
            row.values["values"] = typed.day_list(" ".join(row.values["values"]))
        except ValueError as error:
            raise row.error(f"list dates such as 2027-12-24 2027-12-31: {error}.") from None


def _wish_target(row: Values) -> str:
    """A wish lists either colleagues or dates. A row of a form's responses has no wish yet."""
    return "people" if row["wish"] and wish_kind(row["wish"]).refers_to == "people" else ""


def _duty_key(row: Values) -> tuple[date, str, time | None]:
    return row["date"], row["duty"], row["start"]


PEOPLE = Table(
    "people",
    (
        code("person", record_field="code", fallback_headings=("staff", "code", "name", "student")),
        code_list("skill", lists_of="skills", record_field="skills", about="One or several."),
        Column("senior", cells.yes_or_no, default=False),
    ),
    key=("person",),
    check=_check_people,
    most=3_000,
    about="Who can be given duties, with their skills, and whether they are senior.",
)

DUTIES = Table(
    "duties",
    (
        Column("date", typed.day, required=True, record_field="day"),
        Column("skill", cells.code, default="", lists_of="skills", about="Blank means anybody."),
        Column("needed", cells.Whole(0, 1000), required=True, about="How many people."),
        text("duty", record_field="name", about="Its name or place, if a day has several."),
        Column("start", typed.clock, about="Blank means the whole day."),
        Column("end", typed.clock, about="Before the start, it is on the next day."),
        text("holiday", about="Such as Christmas Day."),
    ),
    key=("date", "start", "duty", "skill"),
    check=_check_duties,
    most=5_000,
    about="A row for each skill that a duty needs.",
)

WISH_TABLE = Table(
    "wishes",
    (
        code("person", refers="people"),
        Column(
            "wish",
            cells.choice(WISHES),
            required=True,
            record_field="kind",
            about="On, off and with are preferences. The others must hold.",
        ),
        code_list(
            "values",
            required=True,
            refers=_wish_target,
            dates=True,
            about="Dates such as 2027-12-24 or, for with, colleagues of whom any one will do.",
        ),
    ),
    key=("person", "wish", "values"),
    check=_check_wishes,
    details=responses.DETAILS,
    spread=responses.spread,
    describe=lambda row: f"a wish of {row['person']}",
    per_term=True,
    about="Days that people want, avoid, must have or cannot have, and chosen colleagues.",
)

HOLIDAYS = Table(
    "holidays",
    (code("person", refers="people", may_be_unlisted=True), text("holiday")),
    key=("person", "holiday"),
    describe=lambda row: f"a holiday of {row['person']}",
    about="Who had which holiday last year. Last year's downloaded roster will do as it is.",
)

SETTINGS = {
    "Hard rules": (
        Setting("by_skill", "Cover by skill", "A post goes only to somebody with its skill."),
        Setting("no_overlap", "No overlapping duties", "A duty without times takes the whole day."),
        Setting(
            "no_consecutive_days", "No consecutive days", "Nobody is on duty two days running."
        ),
        Setting("most_per_week", "Most duties in a week", "Monday to Sunday. 0 means no limit."),
        Setting("senior_needed", "A senior on every duty", "At least one."),
        Setting(
            "unavailability", "Unavailability", "Nobody has a day on which they are unavailable."
        ),
        Setting("fixed_duties", "Fixed duties", "People have the days that are fixed for them."),
        Setting(
            "rotate_holidays", "Holidays rotate", "Nobody has the holiday that they had last year."
        ),
    ),
    "Wishes": (
        Setting(
            "wanted",
            "A wanted day missed",
            "Each time.",
            counts=Counts("wanted day missed", "wanted days missed"),
        ),
        Setting(
            "unwanted",
            "An unwanted day on duty",
            "Each time.",
            counts=Counts("unwanted day on duty", "unwanted days on duty"),
        ),
        Setting(
            "colleague",
            "A duty without a chosen colleague",
            "Each time.",
            counts=Counts("duty without a chosen colleague", "duties without a chosen colleague"),
        ),
        Setting(
            "uneven",
            "An uneven load",
            "For each duty above or below a person's fair share.",
            counts=Counts("duty above or below a fair share", "duties above or below a fair share"),
        ),
    ),
}

TABLES = (PEOPLE, DUTIES, WISH_TABLE, HOLIDAYS, settings_table(SETTINGS))


def _skills_held(tables: Tables) -> Iterator[str]:
    """Yield the people's skills as the duties spell them, which is how `build` matches them."""
    needed = codes.Codes(row["skill"] for row in tables["duties"])
    held = {
        skill for row in tables["people"] for skill in (*row["skill"], *needed.mend(row["skill"]))
    }
    yield from sorted(held)
    keys = set(map(codes.key, held))
    yield from (skill for skill in needed if codes.key(skill) in keys)


MATCHES = (
    Match(
        names=named_in(DUTIES, "skill"),
        among=_skills_held,
        if_any=named_in(PEOPLE, "person"),
        warning="Nobody has these skills, which duties need: {}.",
    ),
    Match(
        names=named_in(HOLIDAYS, "person"),
        among=named_in(PEOPLE, "person"),
        if_any=named_in(PEOPLE, "person"),
        warning="These had holidays last year, but are not among the people: {}.",
    ),
)


def build(tables: Tables) -> RosterProblem:
    spellings: dict[str, str] = {}  # of each skill, as the duties first give it
    duties = defaultdict(list)
    for row in tables["duties"]:
        skill = spellings.setdefault(codes.key(row["skill"]), row["skill"])
        duties[_duty_key(row)].append(row | {"skill": skill})
    skills = codes.Codes(spellings.values())

    holidays = defaultdict(list)
    for row in tables["holidays"]:
        if row["holiday"]:
            holidays[row["person"]].append(row["holiday"])

    return RosterProblem(
        people=tuple(
            record_of(
                Person,
                PEOPLE,
                row,
                skills=skills.mend(row["skill"]),
                holidays=tuple(holidays[row["person"]]),
            )
            for row in tables["people"]
        ),
        duties=tuple(map(_duty, duties.values())),
        wishes=tuple(record_of(Wish, WISH_TABLE, row) for row in tables["wishes"]),
        weights=Weights(**settings_of(tables["settings"])),
    )


def rows(problem: RosterProblem) -> Tables:
    return {
        "people": [row_of(person, PEOPLE) for person in problem.people],
        "duties": duty_rows(problem.duties),
        "wishes": wish_rows(problem.wishes),
        "holidays": [
            {"person": person.code, "holiday": holiday}
            for person in problem.people
            for holiday in person.holidays
        ],
        "settings": settings_rows(asdict(problem.weights)),
    }


def duty_rows(duties: Iterable[Duty]) -> list[Values]:
    found = []
    for duty in duties:
        end = duty.span[1].time() if duty.start else None
        for skill, needed in duty.needs:
            found.append(row_of(duty, DUTIES, skill=skill, needed=needed, end=end))
    return found


def wish_rows(wishes: Iterable[Wish]) -> list[Values]:
    return [row_of(wish, WISH_TABLE) for wish in wishes]


def _duty(own_rows: list[Values]) -> Duty:
    """Make one duty from its row for each skill."""
    first = own_rows[0]
    return record_of(
        Duty,
        DUTIES,
        first,
        needs=tuple((row["skill"], row["needed"]) for row in own_rows),
        minutes=_minutes_between(first["start"], first["end"]) if first["start"] else 0,
        holiday=max(row["holiday"] for row in own_rows),
    )


def _minutes_between(start: time, end: time) -> int:
    """An end that is not after the start is on the next day."""
    minutes = 60 * (end.hour - start.hour) + end.minute - start.minute
    return minutes if minutes > 0 else minutes + MINUTES_IN_A_DAY


SCHEMA = Schema(
    kind="roster",
    problem_type=RosterProblem,
    tables={table.name: table for table in TABLES},
    needed=("duties", "people"),
    people={"people": "person", "wishes": "person"},
    settings=SETTINGS,
    default_settings=asdict(Weights()),
    matches=MATCHES,
    guesser=RosterGuesser(),
    build=build,
    rows=rows,
    sample=sample_ward,
    read_timetable=timetable_csv.read_timetable,
    is_timetable=has_columns(("date", "person", "duty"), ("date", "person", "skill")),
    by_person_holds="timetable",
    write_timetable=timetable_csv.write_timetable,
)
