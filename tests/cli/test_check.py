import json
import subprocess
import sys
from pathlib import Path

import pytest


def solution(period_of_a):
    path = Path("solution.csv")
    path.write_text(f"exam,period,room,seats\nA,{period_of_a},Hall,1\nB,P1,Hall,2\nC,P3,Hall,1\n")
    return path


def test_a_feasible_timetable_exits_0_with_its_figures(timetabler, folder):
    code, out, _ = timetabler("check", folder, solution("P2"), "--json")
    result = json.loads(out)
    assert (code, result["hard"], result["moves"], result["seconds"]) == (0, 0, 0, 0)
    people = {figure["rule"]: figure["people"] for figure in result["figures"]}
    assert (people["back_to_back"], people["same_day"], people["overnight"]) == (1, 1, 0)
    assert result["cost"] == sum(figure["cost"] for figure in result["figures"]) > 0


def test_a_clash_exits_1_and_names_its_student(timetabler, folder):
    code, out, _ = timetabler("check", folder, solution("P1"))
    assert code == 1
    assert "A and B share 1 student and are both on Mon 11 Jan at 09:00.\n  Students: ann\n" in out
    assert "NOT FEASIBLE: 1 hard violation." in out
    [violation] = json.loads(timetabler("check", folder, "solution.csv", "--json")[1])["violations"]
    assert (violation["exams"], violation["people"]) == (["A", "B"], ["ann"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("winter solution.csv", "solution.csv, line 2: there is no period P9"),
        ("winter absent.csv", "absent.csv: cannot be read"),
        ("summer solution.csv", "summer: there is no such file or folder"),
        ("winter/rooms.csv solution.csv", "give a folder of tables"),
        ("winter solution.csv --seats 5", "only to a .stu file"),
        ("bad.stu solution.csv", "Add --periods"),
        ("bad.stu solution.csv --periods 3", "bad.stu, line 2"),
    ],
)
def test_bad_input_exits_2_with_its_place_and_cause(timetabler, folder, arguments, message):
    solution("P9")
    Path("bad.stu").write_text("0001 0002\n0001 x\n")
    code, out, errors = timetabler("check", *arguments.split(), "--json")
    assert (code, out) == (2, "")
    assert message in errors


def test_checking_loads_neither_django_nor_the_compiler(folder):
    script = (
        "import sys, timetabler.cli.solve; from timetabler.cli.main import main; main();"
        "print({'django', 'numba'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, "check", folder, solution("P2")]
    assert subprocess.check_output(command, text=True).endswith("\nset()\n")
