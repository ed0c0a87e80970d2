"""Small plans whose timetables were once wrongly called right."""

import json
import shutil
from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"
NIGHT = CASES / "night-into-unavailable-day"


def test_a_night_does_not_run_into_an_unavailable_day(timetabler, tmp_path):
    out = tmp_path / "roster.csv"
    code, _, _ = timetabler("solve", NIGHT, "--moves=2000", "--threads=1", "--out", out)
    assert (code, out.read_text().splitlines()[1].split(",")[1]) == (0, "N2")


def test_which_wishes_count_the_day_that_a_night_runs_into(timetabler, tmp_path):
    folder, roster = shutil.copytree(NIGHT, tmp_path / "ward"), tmp_path / "roster.csv"
    roster.write_text("date,person\n2027-03-01,N1\n")

    def scored(wish, end):
        (folder / "wishes.csv").write_text(f"person,wish,values\nN1,{wish},2027-03-02\n")
        (folder / "duties.csv").write_text(f"date,needed,start,end\n2027-03-01,1,22:00,{end}\n")
        result = json.loads(timetabler("check", folder, roster, "--json")[1])
        return result["hard"], result["cost"]

    assert scored("unavailable", end="06:00") == (1, 0)
    assert scored("unavailable", end="00:00") == (0, 0)
    assert scored("off", end="06:00") == (0, 1)
    assert scored("on", end="06:00") == (0, 1)


def test_the_check_names_teachers_who_have_no_slot_in_common(timetabler, tmp_path):
    folder = CASES / "co-teachers-no-common-slot"
    code, _, errors = timetabler("solve", folder, "--moves=100", "--out", tmp_path / "out.csv")
    assert code == 1
    assert "T1 and T2 have no slot in common for C1." in errors
