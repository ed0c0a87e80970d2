"""The tables and files of course sections."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from solver.core.errors import ProblemError
from solver.core.settings import Settings
from solver.sections.diagnosis import diagnose
from solver.sections.itc2019 import problems
from solver.sections.offers import offers_of
from solver.sections.placements import placed
from solver.sections.rules import RULE_TYPES
from solver.sections.scorer import score
from solver.solving import open_search
from timetabler.kinds.sections import cells
from timetabler.kinds.sections.schema import SCHEMA
from timetabler.tables import edits
from timetabler.tables.folders import read_folder, write_folder
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.inspection import inspect_file
from timetabler.tables.writer import cells_of, values_of

CASES = Path(__file__).parents[1] / "cases"
FACULTY = SCHEMA.sample()
GRID = "days,start,end\nMon-Fri,9:00,12:00\n"
SECTIONS = "section,course,part,length\nL,BIO 1,Lecture,1h\nT,BIO 1,Tutorial,90 min\n"
EXPORT = """CRN,Course,Days,Start,End,Start Date,End Date,Building,Room,Room Capacity,\
Max Enrollment,Cross List,Instructor
40001,GEO 410,MW,09:00,09:50,2027-01-11,2027-04-23,North,10,40,20,X1,T1
40001,GEO 410,MW,09:00,09:50,2027-01-11,2027-04-23,North,10,40,20,X1,T2
40001,GEO 410,F,14:00,17:00,2027-04-30,2027-04-30,North,10,40,20,X1,T1
40002,GEO 510,MW,09:00,09:50,2027-01-11,2027-04-23,North,10,40,10,X1,T1
40003,ART 120,TR,11:00,11:50,2027-01-11,2027-02-26,South,10,25,25,,T3
40004,ART 130,F,11:00,13:00,2027-03-01,2027-04-23,South,12,90,80,,T3
40005,ART 140,TBA,TBA,TBA,2027-03-01,2027-04-23,,TBA,,80,,T3
"""


def plan_of(folder, warnings=None, **tables):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    return read_folder(SCHEMA, folder, ([] if warnings is None else warnings).append)


def first_choices(problem):
    """Give each section its first pattern and room, and everybody who asks for its course."""
    timetable = {}
    for members, offer in zip(problem.members, offers_of(problem), strict=True):
        courses = {section.course for section in members}
        students = [name for name, own in problem.asked.items() if courses & set(own)]
        pattern, room = next(iter(offer.patterns.weights)), next(iter(offer.rooms.weights), "")
        timetable[members[0].code] = placed(members[0], pattern, room, students)
    return timetable


@pytest.mark.parametrize(
    ("parse", "cell", "tidy"),
    [
        (cells.weeks, "8, 1 - 6", "1-6, 8"),
        (cells.weeks, "Weeks 1 to 3 and 4", "1-4"),
        (cells.weeks, "Odd weeks", "odd"),
        (cells.weeks, "2 4 6", "even 2-6"),
        (cells.weeks, "1-8 (odd)", "odd 1-7"),
        (cells.days, "Mon-Fri", "MTWRF"),
        (cells.days, "Sun to Thu", "MTWRU"),
        (cells.days, "M-W-F", "MWF"),
        (cells.day_sets, "MW TR", "MW; TR"),
        (cells.day_sets, "Mon, Wed or TU FR", "MW; TF"),
    ],
)
def test_cells_in_a_registrars_words(parse, cell, tidy):
    assert parse(cell) == parse(tidy) == tidy


@pytest.mark.parametrize("cell", ["0", "6-1", "61", "06-Jan", "odd 2", "1,,2"])
def test_weeks_that_make_no_sense(cell):
    with pytest.raises(ValueError, match="write weeks"):
        cells.weeks(cell)


def test_a_rule_goes_by_its_name_or_its_label():
    parse = SCHEMA.tables["rules"].column("rule").parse
    for name, rule in RULE_TYPES.items():
        assert parse(name) == parse(rule.label) == parse(rule.competition_name) == name


def test_the_faculty_survives_storage_and_a_folder(tmp_path):
    stored = {
        name: [values_of(table, cells_of(table, row)) for row in SCHEMA.rows(FACULTY)[name]]
        for name, table in SCHEMA.tables.items()
    }
    assert SCHEMA.problem(stored) == FACULTY
    write_folder(FACULTY, tmp_path)
    warnings = []
    assert (plan_of(tmp_path, warnings), warnings) == (FACULTY, [])


def test_a_short_run_lowers_the_facultys_cost_and_ends_feasible():
    assert diagnose(FACULTY).findings == ()
    results = []
    for moves in (1, 100_000):
        search = open_search(FACULTY, Settings(moves=moves, threads=1))
        while not search.finished:
            search.advance(60)
        results.append(score(FACULTY, search.best()))
    first, last = results
    assert last.feasible
    assert last.cost < first.cost


def test_a_competitions_problem_survives_a_folder(shared, tmp_path):
    path = shared / "data/itc2019/yach-fal17.xml"
    problem = problems.read(path.read_text(), path.name)
    write_folder(problem, tmp_path)
    assert plan_of(tmp_path) == problem


def test_odd_weeks_run_to_the_end_of_the_term(tmp_path):
    sections, terms = "section,length,weeks\nA,2h,odd\n", "first,last\n2027-01-11,2027-02-19\n"
    problem = plan_of(tmp_path, sections=sections, grid=GRID, terms=terms)
    assert problem.events[0].weeks == (1, 3, 5)


def test_a_grid_lets_sections_be_back_to_back_unless_a_setting_says_no(tmp_path):
    assert not read_folder(SCHEMA, CASES / "half-term-sections").weights.back_to_back
    assert plan_of(tmp_path, sections=SECTIONS, grid=GRID).weights.back_to_back
    strict = plan_of(tmp_path, settings="setting,value\nback_to_back,no\n")
    assert not SCHEMA.problem(SCHEMA.rows(strict)).weights.back_to_back


@pytest.mark.parametrize(
    ("table", "text", "fault"),
    [
        ("rules", "rule,course\nmost hours,each", "line 2: .* needs a limit, such as 4h"),
        ("rules", "rule,course,limit\nmost days,each,4h", "line 2: .* up to 7 days"),
        ("rules", "rule,course\nleast gap,each", "line 2: .* needs a gap"),
        ("rules", "rule,weight\nsame room,3", "line 2: say which sections"),
        ("rules", "rule,sections\nsame room,L X", "line 2: there is no section X"),
        ("preferences", "instructor,weight\nT1,2", "line 2: give the days"),
        ("closures", "room,start,end\nR1,14:00,13:00", "line 2: end must come after start"),
        ("sections", "section,length\nA,1h\nB,", "line 3: B needs patterns, or a length"),
        ("sections", "section,length,parent\nA,1h,\nB,1h,A", "line 3: the parent of B is A"),
        ("sections", "section,merged_into\nA,B\nB,A", "line 2: A is merged into B, which"),
    ],
)
def test_refusals_have_a_place_and_a_cause(tmp_path, table, text, fault):
    with pytest.raises(ProblemError, match=f"{table}.csv, {fault}"):
        plan_of(tmp_path, **{"sections": SECTIONS, "grid": GRID, table: text})


def test_names_that_match_nothing_are_warned_of(tmp_path):
    warnings = []
    rules = "rule,course,parts,limit,weight\nmost hours,bio1,Lectures,4,#N/A\n"
    cohorts = "cohort,size,courses\nYear 1,5,BIO 1; BIO 2\n"
    problem = plan_of(
        tmp_path, warnings, sections=SECTIONS, grid=GRID, rules=rules, cohorts=cohorts
    )
    assert problem.rules[0].course == "BIO 1"
    assert "weight is '#N/A': it is read as a blank, so this must hold" in " ".join(warnings)
    for words in ("For hours, write 4h", "“Lectures” (did you mean “Lecture”?)", "“BIO 2”"):
        assert words in " ".join(warnings)


def test_what_names_a_deleted_section_does_not_come_to_be_about_all(tmp_path):
    problem = plan_of(
        tmp_path,
        sections=SECTIONS,
        grid=GRID,
        rules="rule,sections,course,limit\nmost days,T,BIO 1,2\nmost days,L T,,2\n",
        preferences="sections,days\nT,Fri\n",
    )
    tables = SCHEMA.rows(problem)
    after = edits.drop(SCHEMA, tables, "sections", tables["sections"][1:]).tables
    assert [row["sections"] for row in after["rules"]] == [("L",)]
    assert after["preferences"] == []


def test_a_renamed_course_keeps_its_students():
    tables = SCHEMA.rows(FACULTY)
    own = [row for row in tables["sections"] if row["course"] == "CHM101"]
    after, _ = edits.change(SCHEMA, tables, "sections", own, lambda row: {"course": "CHM111"})
    problem = SCHEMA.problem(after)
    assert sum("CHM111" in courses for courses in problem.asked.values()) == 60
    assert problem.preferences[-1].course == "CHM111"


@pytest.mark.parametrize(
    "text",
    [
        "Student,Course,Status\nS1,BIO1,Active\nS1,ART2,Active\nS2,ART2,Dropped\nS2,BIO1,Active",
        "Student,Courses\nS1,BIO1; ART2\nS2,BIO1",
        "Student,BIO1,ART2\nS1,x,x\nS2,x,",
        "Student,Course 1,Course 2\nS1,BIO1,ART2\nS2,BIO1,",
    ],
)
@pytest.mark.parametrize("name", ["requests", "download"])
def test_requests_come_in_the_shapes_of_enrolments(tmp_path, name, text):
    problem = plan_of(tmp_path, sections=SECTIONS, grid=GRID, **{name: text})
    asked = {student: set(courses) for student, courses in problem.requests}
    assert (asked, problem.past) == ({"S1": {"BIO 1", "ART2"}, "S2": {"BIO 1"}}, ())


def test_an_old_file_may_use_a_new_heading_for_something_else(tmp_path):
    problem = plan_of(
        tmp_path,
        sections="section,patterns,parent,limit,First,size\nA,P,Science,open,Ann,30\n",
        patterns="pattern,days,start,end,weeks\nP,M,9:00,9:50,whole year\n",
    )
    assert (problem.events[0].parent, offers_of(problem)[0].needs_room) == ("", False)


def test_two_halves_of_a_term_share_a_time_and_a_room():
    problem = read_folder(SCHEMA, CASES / "half-term-sections")
    result = score(problem, first_choices(problem))
    assert (result.hard, result.cost) == (0, 0)


def test_cross_listed_sections_have_one_pattern_and_room():
    problem = read_folder(SCHEMA, CASES / "cross-listed-sections")
    lines = SCHEMA.write_timetable(problem, first_choices(problem)).splitlines()
    assert [line.split(",")[:3] for line in lines[1:]] == [
        ["GEO410-A", "A", "R1"],
        ["GEO510-A", "A", "R1"],
    ]


def test_a_timetable_is_read_back_whole():
    timetable = first_choices(FACULTY)
    lab = FACULTY.sections["CHM101-LAB2"]
    timetable[lab.code] = placed(lab, "@T-0900-1100-even", "Wet Lab 1", ["Nursing 1 #1"])
    text = SCHEMA.write_timetable(FACULTY, timetable)
    assert SCHEMA.read_timetable(FACULTY, text.encode(), "t.csv") == timetable
    by_time = text.replace("section,pattern,", "section,note,", 1)
    assert SCHEMA.read_timetable(FACULTY, by_time.encode(), "t.csv") == timetable


def test_a_timetables_students_must_be_the_plans_unless_it_is_outdated():
    text = SCHEMA.write_timetable(FACULTY, first_choices(FACULTY)).encode()
    fewer = replace(FACULTY, requests=FACULTY.requests[1:])
    with pytest.raises(ProblemError, match=r"line \d+: there is no student S001"):
        SCHEMA.read_timetable(fewer, text, "t.csv")
    assert SCHEMA.read_timetable(fewer, text, "t.csv", outdated=True) == first_choices(fewer)


def test_an_export_is_the_data_and_a_timetable_of_it(tmp_path):
    problem = plan_of(tmp_path, spring=EXPORT)
    main, half, _ = problem.events
    assert (main.patterns, main.instructors) == (("MW-0900-0950",), ("T1", "T2"))
    assert (problem.joint[0].merged_into, problem.limit_of(0)) == ("40001", 30)
    assert half.last == date(2027, 2, 26)
    assert (problem.rooms[0].seats, problem.rooms[0].building) == (40, "North")
    weekly = "\n".join(line for line in EXPORT.splitlines() if "04-30" not in line)
    assert SCHEMA.read_timetable(problem, weekly.encode(), "t.csv") == first_choices(problem)


def test_an_exports_sections_can_be_freed():
    choices = Choices(every={"free": "both"})
    rows = inspect_file(SCHEMA, EXPORT.encode(), "spring.csv", choices=choices).rows
    assert rows[0].values["patterns"] == ("MW-0900-0950", "TR-1100-1150")
    assert rows[0].values["rooms"] == ("North 10", "South 12")
    assert rows[3].values["patterns"] == ("F-1100-1300",)
