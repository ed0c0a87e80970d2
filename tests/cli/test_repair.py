import json
from pathlib import Path

from tests.cli.test_solve import QUICK


def test_from_says_what_it_has_split(timetabler, folder):
    (folder / "rooms.csv").write_text("room,seats\nHall,2\nLab,1\n")
    (folder / "enrolments.csv").write_text("student,exam\nann,A\nbo,A\ncy,A\n")
    Path("old.csv").write_text("exam,period,room,seats\nA,P1,Hall,2\n")
    repair = ("solve", folder, *QUICK, "--from", "old.csv")
    assert "A is now split 2 + 1 over Hall and Lab." in timetabler(*repair)[1]
    assert json.loads(timetabler(*repair, "--json")[1])["split"] == ["A"]
