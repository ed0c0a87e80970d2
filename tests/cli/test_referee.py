"""The command line agrees with an independent scorer, on good timetables and on bad."""

import csv
import json
import random
import subprocess
import sys

import pytest

CASES = {
    "exams": ("nottingham",),
    "toronto": ("toronto/ute-s-92.stu", "--periods=10"),
    "seats": ("toronto/kfu-s-93.stu", "--periods=21", "--seats=1955"),
    "itc2007": ("itc2007/exam_comp_set1.exam",),
    "tim": ("itc2002/competition01.tim",),
    "sections": ("rollins",),
    "roster": ("ward",),
}
# Our figures, by the referee's names. For a folder it counts them and has no weights.
FELT = {
    "back_to_back": "back_to_back",
    "same_day": "same_day_apart",
    "overnight": "overnight",
    "overload": "three_in_24_hours",
    "split": "exams_split",
}


def scramble(kind, path, seed):
    """Give a third of the rows the second column, or the whole line, of another, or drop them."""
    chance = random.Random(seed)
    with path.open(newline="") as file:
        dialect = {"delimiter": " " if kind in ("toronto", "seats", "tim") else ","}
        rows = list(csv.reader(file, **dialect))
    body = rows[1:] if kind in ("exams", "sections", "roster") else rows
    if kind == "roster":
        rows[1:] = [row for row in body if chance.random() < 2 / 3]
    elif kind in ("itc2007", "tim"):
        body[:] = [chance.choice(body) if chance.random() < 1 / 3 else row for row in body]
    else:
        moved = {row[0]: chance.choice(body)[1] for row in body if chance.random() < 1 / 3}
        for row in body:
            row[1] = moved.get(row[0], row[1])
    with path.open("w", newline="") as file:
        csv.writer(file, **dialect).writerows(rows)


@pytest.mark.parametrize("kind", CASES)
def test_check_agrees_with_the_referee(timetabler, shared, tmp_path, kind):
    name, *options = CASES[kind]
    instance, solution = shared / "data" / name, tmp_path / "solution"

    def agreed_exit_code():
        code, out, _ = timetabler("check", instance, solution, *options, "--json")
        referee = [sys.executable, shared / "referee/referee.py", kind, instance, solution]
        verdict = subprocess.run([*referee, *options], capture_output=True, check=False)
        ours, theirs = json.loads(out), json.loads(verdict.stdout)
        hard = ours["hard"]
        if kind == "sections":  # the published model only prices an instructor in two places
            hard -= sum(violation["rule"] == "clash" for violation in ours["violations"])
        assert (code, hard) == (verdict.returncode, theirs["hard"])
        if kind == "exams":
            counts = {figure["rule"]: figure["count"] for figure in ours["figures"]}
            assert [counts[rule] for rule in FELT] == [theirs["parts"][n] for n in FELT.values()]
        else:
            assert ours["cost"] == pytest.approx(theirs["cost"])
        return code

    timetabler("solve", instance, *options, "--moves=300000", "--threads=1", "--out", solution)
    assert agreed_exit_code() == 0
    scramble(kind, solution, seed=1)
    assert agreed_exit_code() == 1
