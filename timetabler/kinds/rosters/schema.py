"""The tables of a roster."""

from collections import defaultdict
from datetime import date, time

from solver.rosters.records import NOBODY, WISHES, Duty, Person, RosterProblem, Weights, Wish
from timetabler.kinds.rosters.sample import sample_ward
from timetabler.tables import cells, codes, typed
from timetabler.tables.schema import Schema, Tables, code, settings_rows, settings_table, weights_of
from timetabler.tables.table import Column, Row, Table, Values


def _check_people(rows: list[Row]) -> None:
    for row in (row for row in rows if row.values["person"] == NOBODY):
        raise row.error(f"{NOBODY} stands for nobody. Give the person a code.")


def _check_duties(rows: list[Row]) -> None:
    seen: dict[tuple[object, ...], Values] = {}
    for row in rows:
        given = row.values
        if (given["start"] is None) != (given["end"] is None):
            raise row.error("give both a start and an end, or neither for a whole day.")
        if seen.setdefault(_duty_key(given), given)["end"] != given["end"]:
            raise row.error(
                "another row of this duty has another end. Give the two different names."
            )


def _check_wishes(rows: list[Row]) -> None:
    for row in (row for row in rows if row.values["wish"] != "with"):
        try:
            row.values["values"] = tuple(str(typed.day(each)) for each in row.values["values"])
        except ValueError as error:
            raise row.error(f"list dates such as 2027-12-24 2027-12-31: {error}.") from None


def _duty_key(row: Values) -> tuple[date, str, time | None]:
    return row["date"], row["duty"], row["start"]


TABLES = (
    Table(
        "people",
        (
            code("person"),
            Column("skill", cells.codes, default=(), about="One or several."),
            Column("senior", cells.yes_or_no, default=False, about="Yes, or blank."),
        ),
        key=("person",),
        check=_check_people,
        about="Who can be given duties, with their skills, and whether they are senior.",
    ),
    Table(
        "duties",
        (
            Column("date", typed.day, required=True),
            Column("skill", cells.code, default="", about="Blank means anybody."),
            Column("needed", cells.whole(0, 1000), required=True, about="How many people."),
            Column(
                "duty", cells.text, default="", about="Its name or place, if a day has several."
            ),
            Column("start", typed.clock, about="Blank means the whole day."),
            Column("end", typed.clock, about="Before the start, it is on the next day."),
            Column("holiday", cells.text, default="", about="Such as Christmas Day."),
        ),
        key=("date", "start", "duty", "skill"),
        check=_check_duties,
        about="A row for each skill that a duty needs.",
    ),
    Table(
        "wishes",
        (
            code("person", "people"),
            Column(
                "wish", cells.choice(WISHES), True, about="On, off, fixed, unavailable or with."
            ),
            Column(
                "values",
                cells.codes,
                required=True,
                refers=lambda row: "people" if row["wish"] == "with" else "",
                about="Dates such as 2027-12-24 or, for with, colleagues of whom any one will do.",
            ),
        ),
        key=("person", "wish", "values"),
        check=_check_wishes,
        about="Days that people want, avoid, must have or cannot have, and chosen colleagues.",
    ),
    Table(
        "holidays",
        (code("person", "people", loose=True), Column("holiday", cells.text, default="")),
        key=("person", "holiday"),
        about="Who had which holiday last year. Last year's downloaded roster will do as it is.",
    ),
    settings_table(Weights),
)


def build(tables: Tables) -> RosterProblem:
    duties, holidays = defaultdict(list), defaultdict(list)
    spelt: dict[str, str] = {}
    for row in tables["duties"]:
        skill = spelt.setdefault(codes.key(row["skill"]), row["skill"])
        duties[_duty_key(row)].append(row | {"skill": skill})
    skills = codes.Codes(spelt.values())
    for row in (row for row in tables["holidays"] if row["holiday"]):
        holidays[row["person"]].append(row["holiday"])
    return RosterProblem(
        tuple(
            Person(r["person"], skills.mend(r["skill"]), r["senior"], tuple(holidays[r["person"]]))
            for r in tables["people"]
        ),
        tuple(map(_duty, duties.values())),
        tuple(Wish(row["person"], row["wish"], row["values"]) for row in tables["wishes"]),
        weights=weights_of(Weights, tables),
    )


def _duty(rows: list[Values]) -> Duty:
    start, end = rows[0]["start"], rows[0]["end"]
    minutes = (
        (60 * (end.hour - start.hour) + end.minute - start.minute - 1) % 1440 + 1 if start else 0
    )
    needs = tuple((row["skill"], row["needed"]) for row in rows)
    return Duty(
        rows[0]["date"], needs, rows[0]["duty"], start, minutes, max(row["holiday"] for row in rows)
    )


def duty_rows(duties: tuple[Duty, ...]) -> list[Values]:
    return [
        {"date": each.day, "skill": skill, "needed": many, "duty": each.name, "start": each.start}
        | {"end": each.start and each.span[1].time(), "holiday": each.holiday}
        for each in duties
        for skill, many in each.needs
    ]


def wish_rows(wishes: tuple[Wish, ...] | list[Wish]) -> list[Values]:
    return [{"person": each.person, "wish": each.kind, "values": each.values} for each in wishes]


def rows(problem: RosterProblem) -> Tables:
    return {
        "people": [
            {"person": p.code, "skill": p.skills, "senior": p.senior} for p in problem.people
        ],
        "duties": duty_rows(problem.duties),
        "wishes": wish_rows(problem.wishes),
        "holidays": [{"person": p.code, "holiday": h} for p in problem.people for h in p.holidays],
        "settings": settings_rows(problem.weights),
    }


ROSTER = Schema(
    "roster",
    {table.name: table for table in TABLES},
    ("duties", "people"),
    Weights,
    {
        "Hard rules": {
            "by_skill": ("Cover by skill", "A post goes only to somebody with its skill."),
            "no_overlap": ("No overlapping duties", "A duty without times takes the whole day."),
            "no_consecutive_days": ("No consecutive days", "Nobody is on duty two days running."),
            "most_per_week": ("Most duties in a week", "Monday to Sunday. 0 means no limit."),
            "senior_needed": ("A senior on every duty", "At least one."),
            "unavailability": ("Unavailability", "Nobody has a day on which they are unavailable."),
            "fixed_duties": ("Fixed duties", "People have the days that are fixed for them."),
            "rotate_holidays": (
                "Holidays rotate",
                "Nobody has the holiday that they had last year.",
            ),
        },
        "Wishes": {
            "wanted": ("A wanted day missed", "Each time."),
            "unwanted": ("An unwanted day on duty", "Each time."),
            "colleague": ("A duty without a chosen colleague", "Each time."),
            "uneven": ("An uneven load", "For each duty above or below a person's fair share."),
        },
    },
    build,
    rows,
    sample_ward,
)
