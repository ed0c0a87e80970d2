"""The files of presets, seating, rooms' positions and travel."""

import pytest

from solver.exams.records import Journey
from tests.kinds import EXAMS
from tests.tables.test_exams import PLAN, build
from timetabler.kinds.exams.presets import PRESETS
from timetabler.tables.folders import read_folder, write_folder
from timetabler.tables.reading.inspection import inspect_file
from timetabler.tables.table import TableError


def read(text, name="export.csv"):
    reading = inspect_file(EXAMS, text.encode(), name)
    reading.must_be_ready()
    return reading


def column(reading, name):
    return [row.values[name] for row in reading.rows]


def warnings(reading):
    return [f"{each.line}: {each.message}" for each in reading.warnings]


@pytest.mark.parametrize("rows", ["preset,UniTime\nclash,5", "clash,5\npreset,unitime"])
def test_a_preset_fills_in_what_no_row_states(rows):
    problem = build(settings=f"setting,value\n{rows}\n")
    weights = problem.weights
    assert (weights.clash, weights.staff_clash, weights.same_day) == (5, 1000, 0)
    assert not problem.share_rooms


def test_the_preset_unitime_has_no_other_weights():
    details = ("spread_periods", "overload_exams", "overload_hours", "large_exams", "late_periods")
    values = PRESETS["unitime"].values
    assert {name: value for name, value in values.items() if value and name not in details} == {
        "back_to_back": 10,
        "staff_back_to_back": 10,
        "far_back_to_back": 25,
        "staff_far_back_to_back": 25,
        "far_minutes": 10,
        "walking_speed": 67,
        "over_day_limit": 100,
        "staff_over_day_limit": 100,
        "day_limit": 2,
        "clash": 1000,
        "staff_clash": 1000,
        "split_squared": 10,
        "small_part_students": 10,
    }


def test_a_switch_takes_yes_and_no():
    problem = build(settings="setting,value\nshare_rooms,No\ntime_to_travel,yes\n")
    assert (problem.share_rooms, problem.time_to_travel) == (False, True)


@pytest.mark.parametrize(
    ("table", "text", "cause"),
    [
        (
            "settings",
            "setting,value\nsplit,1\npreset,uni",
            "balanced, rest, marking, rooms, unitime",
        ),
        ("settings", "setting,value\nsplit,1\nclash,yes", "clash is 'yes': use a whole number"),
        ("settings", "setting,value\nsplit,1\nshare_rooms,2", "write yes or no"),
        ("rooms", "room,seats,spaced_seats\nA,9,4\nB,9,10", "B has 9 seats, so it cannot have 10"),
        ("rooms", "room,seats,latitude,longitude\nA,9,4,5\nB,9,4,", "latitude but no longitude"),
        ("rooms", "room,seats,latitude,longitude\nA,9,4,5\nB,9,91,5", "from -90 to 90"),
        ("exams", "exam,seating\nA,spaced\nB,spcaed", "use one of ordinary, spaced, none"),
        ("travel", "from,to,minutes\nA,B,3\nA,C,far", "minutes is 'far'"),
        ("travel", ",A,B\nA,0,3\nB,far,0", "minutes is 'far'"),
    ],
)
def test_a_fault_has_its_line_and_cause(table, text, cause):
    with pytest.raises(TableError, match=f"{table}.csv, line 3: .*{cause}"):
        read(text, f"{table}.csv")


def test_seating_in_the_usual_words():
    text = "Exam,Seating Type,Max Rooms\nA,Normal,\nB,Alternate,9\nC,Take-home,\nD,none,\nE,n/a,\n"
    reading = read(text)
    assert column(reading, "seating") == ["", "spaced", "none", "none", ""]
    assert column(reading, "most_rooms") == [0, 9, 0, 0, 0]


def test_rooms_under_the_headings_of_an_export():
    reading = read(
        "Room;Capacity;Alternate Seating Capacity;Site;Lat;Lng;On request\n"
        "A1;90;40;North;40,5;86.9° W;Y\n"
    )
    names = ("seats", "spaced_seats", "campus", "latitude", "longitude", "reserved")
    assert [reading.rows[0].values[name] for name in names] == [90, 40, "North", 40.5, -86.9, True]
    assert not reading.warnings


@pytest.mark.parametrize(("heading", "seats", "spaced"), [("Seats", 90, 40), ("Capacity", 40, 0)])
def test_an_exam_capacity_stays_the_seats_where_it_was(heading, seats, spaced):
    reading = read(f"Room,{heading},Exam capacity\nA1,90,40\n")
    assert (column(reading, "seats"), column(reading, "spaced_seats")) == ([seats], [spaced])


@pytest.mark.parametrize(
    ("text", "unread", "cause"),
    [
        ("exam,Seating\nA,tiered\nB,flat", ["Seating"], "2: seating is 'tiered'"),
        ("exam,seating\nA,250", ["seating"], "2: seating is '250'"),
        ("exam,seating\nA,normal\nB,normal\nC,tiered", ["seating"], "4: seating is 'tiered'"),
        ("room,seats,Reserved\nA,9,no\nB,9,Law school", ["Reserved"], "3: reserved is 'Law"),
        ("room,seats,Alt capacity\nA,9,12", ["Alt capacity"], "2: the room A has 9 seats"),
        ("room,seats,latitude\nA,9,40.1", ["latitude"], "2: the room A has a latitude but no"),
        ("room,seats,Lat,Long\nA,9,40.1,12 m", ["Lat", "Long"], "2: longitude is '12 m'"),
        ("room,seats,Lat,Long\nA,9,40.1,5\nB,9,,5", ["Lat", "Long"], "3: the room B has a long"),
    ],
)
def test_an_old_file_with_such_a_heading_for_something_else_still_loads(text, unread, cause):
    reading = read(text)
    assert reading.unread_columns == unread
    assert any(each.startswith(cause) for each in warnings(reading)), warnings(reading)


def test_a_misfit_is_found_beyond_the_sample():
    rows = "".join(f"E{number},normal\n" for number in range(1100))
    assert read(f"exam,Seating\n{rows}Z1,tiered\n").unread_columns == ["Seating"]


def test_two_headings_for_a_later_column_raise_no_question():
    assert column(read("room,seats,Site name,Site code\nA,9,North,N\n"), "campus") == ["North"]


def test_journeys_are_in_minutes_and_count_both_ways():
    reading = read("Origin,Destination,Walking time\nA,B,5\nA,C,7.5\nB,C,0\nB,A,6\nC,A,8 min\n")
    assert (reading.table, column(reading, "minutes")) == ("travel", [6, 8, 0])
    assert warnings(reading) == [
        "5: the minutes from B to A are 6, and back they are 5. The longer time counts both ways."
    ]


def test_periods_from_one_time_to_another_are_no_journeys():
    assert read("Date,From,To\n2027-01-11,09:00,11:00\n").table == "periods"


@pytest.mark.parametrize("name", ["travel.csv", "Walking times.csv"])
def test_a_square_table_of_minutes(name):
    reading = read("Minutes on foot\n,Old,New,Farm\nOld,0,5,30\nNew,5,-,\nFarm,30,25,4\n", name)
    assert [tuple(row.values.values()) for row in reading.rows] == [
        ("Old", "New", 5),
        ("Old", "Farm", 30),
        ("Farm", "New", 25),
        ("Farm", "Farm", 4),
    ]
    assert not reading.warnings


def test_a_square_table_may_have_a_slip_and_a_total():
    reading = read(",A,B,C\nA,0,1,2\nB,1,0,\nSea,,3,\nTotal,1,4,2\n", "travel.csv")
    assert column(reading, "from") == ["A", "A", "Sea"]


def test_a_list_of_numbered_buildings_is_no_square_table():
    reading = read("from,to,minutes\n1,2,5\n2,3,4\n5,1,9\n", "travel.csv")
    assert column(reading, "minutes") == [5, 4, 9]


def test_a_total_of_longitudes_is_no_room():
    reading = read("room,seats,latitude,longitude\nA,5,4,-8\nB,6,4,-8\nTotal,11,8,-16\n")
    assert column(reading, "room") == ["A", "B"]


def test_a_folder_gives_back_all_of_it(tmp_path):
    problem = build(
        exams="exam,seating,most_rooms,tags\nA,none,,first year; core\nB,spaced,12,\n",
        rooms="room,seats,building,spaced_seats,reserved,campus,latitude,longitude\n"
        "Great Hall,50,Old,20,yes,City,-0.00001,0\nR,5,Annex\n",
        settings="setting,value\npreset,unitime\n",
    )
    assert (problem.exams[0].seating, problem.journeys) == ("none", (Journey("Old", "New", 5),))
    write_folder(problem, tmp_path)
    (tmp_path / "enrolments.csv").write_text(PLAN["enrolments"])
    said = []
    assert read_folder(EXAMS, tmp_path, said.append) == problem
    assert "These have travel times, but are no room's building or campus: “New”." in said
