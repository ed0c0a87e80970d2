"""Days, patterns and dates as other systems write them, and files that fill several tables."""

from datetime import date, time
from pathlib import Path

import pytest

from tests.kinds import SCHEMAS
from timetabler.kinds.teaching.tables import day, days
from timetabler.tables.folders import read_folder
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.inspection import inspect_file

CASES = Path(__file__).parents[1] / "cases"
RESPONSES = (CASES / "availability-form/responses.csv").read_text()


def read(kind, text, name="file.csv", **given):
    return inspect_file(SCHEMAS[kind], text.encode(), name, **given)


def read_case(kind, path):
    return read(kind, (CASES / path).read_text(), Path(path).name)


def column(rows, name):
    return [row.values[name] for row in rows]


def warnings(reading):
    return " ".join(map(str, reading.warnings))


def test_th_is_thursday():
    assert column(read_case("sections", "days-th/patterns.csv").rows, "days") == ["TR", "MWRF", "R"]


@pytest.mark.parametrize(
    ("cell", "letters"),
    [
        ("TTh", "TR"),
        ("tth", "TR"),
        ("TUTH", "TR"),
        ("T/TH", "TR"),
        ("TU FR", "TF"),
        ("MOWEFR", "MWF"),
        ("MTWTHF", "MTWRF"),
        ("MH", "MR"),
        ("FR", "F"),
        ("SA", "S"),
        ("TueSat", "TS"),
        ("MondaysThurs", "MR"),
        ("Tues & Thurs", "TR"),
        ("MTWRFSU", "MTWRFSU"),
    ],
)
def test_other_ways_to_write_days(cell, letters):
    assert days(cell) == letters


def test_two_capitals_name_a_slots_day_but_are_questioned_in_a_pattern():
    assert (day("TU"), day("TH"), day("SU")) == ("Tue", "Thu", "Sun")
    reading = read("sections", "pattern,days,start,end\nA,TU,9:00,9:50")
    assert "TU is read as Tuesday and Sunday" in warnings(reading)


@pytest.mark.parametrize("name", ["patterns.csv", "times.csv"])
def test_patterns_without_codes_are_numbered_and_end_after_their_lengths(name):
    rows = read("sections", (CASES / "patterns-without-codes/patterns.csv").read_text(), name).rows
    assert column(rows, "pattern") == ["P01", "P02", "P03"]
    assert column(rows, "end") == [time(9, 20), time(10, 20), time(9, 45)]


@pytest.mark.parametrize("text", ["Day,Start,Length\nMon,9:00,50", "Day,Time\nMon,9:00-9:50"])
def test_slots_need_no_code_or_end_either(text):
    (row,) = read("classes", text, "slots.csv").rows
    assert row.values == {"slot": "S01", "day": "Mon", "start": time(9), "end": time(9, 50)}


def test_a_list_of_sections_gives_their_patterns_and_rooms():
    reading = read_case("sections", "section-export-as-rooms/spring.csv")
    assert reading.counts == {"sections": 3, "patterns": 3, "rooms": 3}
    assert reading.rows[0].values == SCHEMAS["sections"].tables["sections"].defaults | {
        "section": "40001",
        "instructor": ("T1",),
        "patterns": ("MWF-0900-0950",),
        "rooms": ("North 10",),
        "title": "",
        "course": "GEO 110",
    }


def test_a_folder_needs_no_more_than_a_list_of_sections():
    problem = read_folder(SCHEMAS["sections"], CASES / "section-export-as-rooms")
    assert [room.code for room in problem.rooms] == ["North 10", "North 12", "South 10"]
    assert problem.pattern(problem.events[1].patterns[0]).label.startswith("Tue Thu 09:30")


def test_a_sections_rows_are_one_pattern_and_those_without_times_are_named():
    reading = read(
        "sections",
        "Subject,Course Number,Section,Days,Time,Location,Instructor\n"
        "GEO,110,01,MW,9:00-9:50,Hall 1,Staff\n"
        "GEO,110,01,F,13:00-15:00,Lab 2,Ann Lee\n"
        "GEO,110,02,MW,9:00-9:50,TBA,\n"
        "ART,120,01,TBA,TBA,Online,\n",
    )
    assert column(reading.rows, "section") == ["GEO 110 01", "GEO 110 02"]
    assert column(reading.rows, "patterns") == [("MW-0900-0950+F-1300-1500",), ("MW-0900-0950",)]
    assert column(reading.rows, "rooms") == [("Hall 1",), ()]
    assert "line 5: ART 120 01 has no days and times" in warnings(reading)


def test_a_list_of_several_terms_is_refused():
    text = "Term,CRN,Days,Start,End\nFall,40001,M,9:00,9:50\nSpring,40002,M,9:00,9:50"
    assert "the term is Spring, but Fall above" in str(read("sections", text).errors[0])


def test_dates_in_a_list_follow_the_order_of_the_file():
    problem = read_folder(SCHEMAS["roster"], CASES / "wish-dates-day-first")
    assert problem.wishes[0].values == ("2027-03-04", "2027-03-15")
    text = 'person,wish,values\nA,off,3/4/2027\nB,off,"March 5, 2027, 3/15/2027"\nA,with,40001'
    assert column(read("roster", text).rows, "values") == [
        ("2027-03-04",),
        ("2027-03-05", "2027-03-15"),
        ("40001",),
    ]


def test_listed_dates_that_could_be_swapped_are_asked_about():
    text = "person,wish,values\nA,off,04/03/2027 05/03/2027"
    assert [each.topic for each in read("roster", text).questions] == ["date_order"]
    reading = read("roster", text, choices=Choices(date_order="mdy"))
    assert column(reading.rows, "values") == [("2027-04-03", "2027-05-03")]


def test_a_terms_dates_follow_the_order_of_the_file():
    (row,) = read("classes", "first,last\n04/01/2027,26/03/2027").rows
    assert str(row.values["first"]) == "2027-01-04"


def test_a_forms_responses_are_people_and_wishes_once_the_dates_are_explained():
    asked = read("roster", RESPONSES)
    assert asked.counts == {"people": 3, "dates": 3}
    *meanings, neither = asked.questions[0].options
    for option, wish in zip(
        meanings, ["unavailable", "available", "off", "on", "fixed"], strict=True
    ):
        reading = read("roster", RESPONSES, choices=option.choices)
        assert reading.ready
        assert column(reading.implied["people"], "person") == ["N1", "N2", "N3"]
        assert [row.values for row in reading.rows] == [
            {"person": "N1", "wish": wish, "values": ("2027-03-14", "2027-03-15")},
            {"person": "N3", "wish": wish, "values": ("2027-03-20",)},
        ]
    people = read("roster", RESPONSES, table=neither.table)
    assert column(people.rows, "person") == ["N1", "N2", "N3"]


def test_each_column_of_dates_has_its_own_meaning():
    text = "First name,Surname,Unavailable,Preferred days\nAnn,Lee,2027-03-04,2027-03-05"
    wanted = read("roster", text).questions[0].options[3].choices
    rows = read("roster", text, choices=wanted).rows
    assert [tuple(row.values.values()) for row in rows] == [
        ("Ann Lee", "unavailable", ("2027-03-04",)),
        ("Ann Lee", "on", ("2027-03-05",)),
    ]


def test_a_date_of_joining_is_no_wish():
    reading = read("roster", "person,skill,joined\nN1,nurse,2020-01-05")
    assert (reading.table, reading.ready) == ("people", True)


@pytest.mark.parametrize("headings", ["start,end", "Start date,End date"])
def test_a_terms_days_may_be_headed_start_and_end(headings):
    (row,) = read("sections", f"{headings}\n2027-01-11,2027-04-23", "terms.csv").rows
    assert row.values == {"first": date(2027, 1, 11), "last": date(2027, 4, 23)}
