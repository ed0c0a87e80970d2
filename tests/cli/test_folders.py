"""A folder's files are recognised as uploads are, and every one that goes unread is named."""

import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.kinds import SCHEMAS
from timetabler.cli import inputs

CASES = Path(__file__).parents[1] / "cases"
EXPORTS = Path(__file__).parents[1] / "released" / "0.1" / "exports"
TIMETABLE = "exam,period,room,seats\nA,P1,Hall,1\nB,P2,Hall,2\nC,P3,Hall,1\n"
UNDATED = "period,day,start,minutes\nP1,Mon,9:00,120\nP2,Tue,9:00,120\nP3,Wed,9:00,120\n"


@pytest.fixture
def load(capsys):
    """Returns a folder's problem, and what was said while reading it."""
    return lambda path: (inputs.load(path).problem, capsys.readouterr().err)


@pytest.fixture
def check(timetabler, folder):
    Path("t.csv").write_text(TIMETABLE)
    return lambda *flags: timetabler("check", folder, "t.csv", *flags)


def exported(kind, tmp_path):
    return Path(shutil.copytree(EXPORTS / kind, tmp_path / kind))


def offered(errors, words):
    """The flags on the line of a message that has these words."""
    line = next(each for each in errors.splitlines() if each.startswith("  --") and words in each)
    return shlex.split(line.split("   ")[0])


def write_workbook(path, hidden=(), **sheets):
    book = openpyxl.Workbook()
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(path)


def test_rooms_are_read_under_another_name(load):
    problem, said = load(CASES / "rooms-file-ignored")
    assert [(room.code, room.seats) for room in problem.rooms] == [("Hut", 2)]
    assert "venues.csv is read as the rooms" in said


@pytest.mark.parametrize("kind", SCHEMAS)
def test_a_plan_is_the_same_whatever_its_files_are_called(load, tmp_path, kind):
    plan = exported(kind, tmp_path)
    expected, _ = load(plan)
    for number, file in enumerate(sorted(plan.iterdir())):
        file.rename(plan / f"export {number}.csv")
    assert load(plan)[0] == expected


@pytest.mark.parametrize("kind", SCHEMAS)
def test_stray_files_are_named_and_change_nothing(load, tmp_path, kind):
    plan = exported(kind, tmp_path)
    expected, _ = load(plan)
    strays = {f"{each}-timetable.csv": (EXPORTS / f"{each}.csv").read_bytes() for each in SCHEMAS}
    strays |= {
        ".rooms.csv": b"room,seats\nX,1\n",
        "~$rooms.xlsx": b"lock",
        "README.txt": b"room,seats\nX,1\n",
        "map.pdf": b"%PDF",
        "broken.xlsx": b"PK\x03\x04",
        "empty.csv": b"",
        "notes.txt": b"Ask the registry about the late entries.\n",
        "weights.txt": b"degree=1.5 size=2\n",
        "students.csv": b"Student ID,Programme\n1001,BA1\n1002,BA2\n",
        "Invigilator.csv": (CASES / "row-id-as-student" / "Invigilator.csv").read_bytes(),
    }
    for name, data in strays.items():
        (plan / name).write_bytes(data)
    (plan / "old").mkdir()
    problem, said = load(plan)
    assert problem == expected
    assert [name for name in [*strays, "old/"] if name not in said] == []


def test_a_timetable_with_only_periods_is_no_pins(load, folder):
    (folder / "draft.csv").write_text("exam,period\nA,P1\nB,P2\n")
    (folder / "fixed.csv").write_text("exam,period\nC,P3\n")
    problem, said = load(folder)
    assert [pin.event for pin in problem.pins] == ["C"]
    assert "draft.csv is not read: it looks like a timetable" in said


def test_last_years_roster_is_input_under_the_name_of_the_holidays(load, tmp_path):
    plan = exported("roster", tmp_path)
    (plan / "holidays.csv").unlink()
    without, _ = load(plan)
    shutil.copy(EXPORTS / "roster.csv", plan)
    assert load(plan)[0] == without
    (plan / "roster.csv").rename(plan / "holidays.csv")
    assert load(plan)[0] != without


def test_the_timetable_that_is_checked_may_lie_in_the_folder(timetabler, folder):
    (folder / "t.csv").write_text(TIMETABLE)
    code, _, errors = timetabler("check", folder, folder / "t.csv")
    assert (code, errors) == (0, "")


def test_several_files_of_one_table_are_joined(load, folder):
    (folder / "enrolments.csv").rename(folder / "arts.csv")
    (folder / "science.csv").write_text("Student ID,Course\nANN,b\ncy,C\n")
    (folder / "rooms.csv").rename(folder / "north.csv")
    (folder / "south.csv").write_text("Venue,Capacity\nHall,10\nHut,2\n")
    problem, _ = load(folder)
    assert [exam.students for exam in problem.exams] == [("ann",), ("ann", "bo"), ("bo", "cy")]
    assert [room.code for room in problem.rooms] == ["Hall", "Hut"]


def test_a_file_beside_the_tables_own_is_read_only_when_asked_for(check, folder):
    (folder / "late.csv").write_text("student,exam\ncy,C\n")
    _, summary, errors = check()
    assert "2 students" in summary
    assert "3 students" in check(*offered(errors, "more enrolments"))[1]


def test_a_fault_in_one_of_a_needed_tables_files_stops_the_command(check, folder):
    (folder / "enrolments.csv").rename(folder / "arts.csv")
    (folder / "science.csv").write_text("student,exam,status\ncy,C,AU\n")
    code, _, errors = check()
    assert (code, "--file science.csv --count status=AU" in errors) == (2, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("rule,exams\nbefore,A Z\n", "there is no exam Z"),
        ("rule,exams\nbefore,A B\nsoon,A C\n", "line 3: rule is 'soon'"),
    ],
)
def test_a_stray_table_with_faults_is_named_and_left_out(load, folder, text, cause):
    (folder / "last year.csv").write_text(text)
    (folder / "rooms.csv").rename(folder / "venues.csv")
    problem, said = load(folder)
    assert (problem.rules, len(problem.rooms)) == ((), 1)
    assert cause in said


@pytest.mark.parametrize("name", ["plan.xlsx", "enrolments.xlsx"])
def test_each_sheet_of_a_workbook_is_a_table(load, folder, name):
    expected, _ = load(folder)
    texts = {file.stem: file.read_text() for file in folder.iterdir()}
    for file in list(folder.iterdir()):
        file.unlink()
    write_workbook(
        folder / name,
        hidden=["Old"],
        Cover="Winter exams",
        Enrolments=texts["enrolments"],
        Sittings=texts["periods"],
        Halls=texts["rooms"],
        Old="room,seats\nGone,5",
    )
    problem, said = load(folder)
    assert problem == expected
    assert "sheet Cover is not read" in said
    assert "sheet Old is not read: it is hidden" in said
    assert said.count("not read") == 2


def test_a_sheet_can_be_answered_for(check, folder):
    text = (folder / "enrolments.csv").read_text()
    (folder / "enrolments.csv").unlink()
    (folder / "periods.csv").unlink()
    write_workbook(folder / "enrolments.xlsx", Spring=text, Times=UNDATED)
    flags = offered(check()[2], "Spring")
    flags += offered(check(*flags)[2], "--first-day")
    assert check(*flags)[0] == 0


def test_each_question_shows_what_to_add_to_the_command(check, folder):
    (folder / "periods.csv").write_text(UNDATED)
    (folder / "enrolments.csv").rename(folder / "spring term.csv")
    (folder / "spring term.csv").write_text(
        "student,exam,status\nann,A,RE\nann,B,RE\nbo,B,RE\nbo,C,RE\ncy,C,AU\n"
    )
    code, _, errors = check()
    flags = offered(errors, "--first-day")
    assert (code, flags[:3]) == (2, ["--file", "periods.csv", "--first-day"])
    flags += offered(check(*flags)[2], "--skip")
    code, summary, _ = check(*flags)
    assert (code, "2 students" in summary) == (0, True)


def test_a_stray_files_question_can_be_answered(check, folder):
    (folder / "together.csv").write_text("group,exams\n1,A1; B1\n")
    code, _, errors = check()
    assert code == 0
    assert "there is no exam A1" in check(*offered(errors, "At the same time"))[2]


def test_a_file_can_be_left_out(check, folder):
    (folder / "rules.csv").write_text("rule,exams\nbefore,C A\n")
    assert check()[0] == 1
    code, _, errors = check("--file", "rules.csv", "--leave-out")
    assert (code, errors) == (0, "")


@pytest.mark.parametrize(
    ("command", "flags"), [("solve", ["--moves=1"]), ("tune", ["--time=1"])], ids=["solve", "tune"]
)
def test_a_recognised_file_is_not_overwritten(timetabler, folder, command, flags):
    (folder / "periods.csv").write_text(UNDATED)
    rooms = (folder / "rooms.csv").rename(folder / "venues.csv")
    answer = ["--file", "periods.csv", "--first-day", "2027-01-11"]
    code, _, errors = timetabler(command, folder, *flags, *answer, "--out", rooms)
    assert (code, "this file is part of the input" in errors) == (2, True)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--table", "rooms"], "put --file NAME before it"),
        (["--file", "nothing.csv"], "there is no such file"),
        (["--file", "rooms.csv", "--table", "halls"], "the table is none of"),
        (["--file", "rooms.csv", "--sheet", "One"], "rooms.csv: it has no sheet One"),
        (["--file", "rooms.csv", "--column", "seats=9"], "There is no column"),
        (["--file", "periods.csv", "--first-day", "soon"], "is not a date"),
        (["--kind", "roster"], "duties.csv: the file is missing"),
    ],
)
def test_a_wrong_answer_is_explained(check, flags, message):
    code, _, errors = check(*flags)
    assert (code, message in errors) == (2, True), errors
