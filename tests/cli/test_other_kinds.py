"""Classes, sections and rosters on the command line, and the commands that only they need."""

import json

import pytest

from tests.kinds import OTHER_SCHEMAS
from timetabler.tables.folders import write_folder

QUICK = ("--moves=200000", "--threads=1", "--json")


@pytest.fixture
def sample(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(kind):
        (tmp_path / kind).mkdir()
        write_folder(OTHER_SCHEMAS[kind].sample(), tmp_path / kind)
        return kind

    return write


@pytest.mark.parametrize("kind", OTHER_SCHEMAS)
def test_check_reads_what_solve_writes_and_from_keeps_it(timetabler, sample, kind):
    code, out, _ = timetabler("solve", sample(kind), *QUICK, "--out=first.csv")
    solved = json.loads(out)
    checked = json.loads(timetabler("check", kind, "first.csv", "--json")[1])
    assert (code, checked["hard"], checked["cost"]) == (0, 0, solved["cost"])
    again = json.loads(timetabler("solve", kind, *QUICK, "--from=first.csv")[1])
    assert (again["hard"], again["moved"]) == (0, 0)


def test_a_generated_problem_keeps_a_valid_timetable_that_exact_is_no_worse_than(
    timetabler, sample
):
    timetabler("solve", sample("sections"), *QUICK, "--out=real.csv")
    generate = ("generate", "sections", "real.csv", "--sections=15", "--out=small")
    assert timetabler(*generate)[0] == 0
    code, out, _ = timetabler("check", "small", "small/schedule.csv", "--json")
    exact = json.loads(timetabler("solve", "small", "--time=20", "--method=exact", "--json")[1])
    assert (code, exact["hard"]) == (0, 0)
    assert exact["bound"] == exact["cost"] <= json.loads(out)["cost"]

    code, _, errors = timetabler(*generate)
    assert (code, "small: cannot be made" in errors) == (2, True)


def test_only_sections_are_generated(timetabler, folder):
    code, _, errors = timetabler("generate", folder, "any.csv", "--out=new")
    assert (code, "sections.csv" in errors) == (2, True)


def test_tuned_weights_are_used_again(timetabler, sample):
    code, _, progress = timetabler("tune", sample("sections"), "--time=1", "--out=weights.txt")
    reuse = ("--method=one-pass", "--options=weights.txt", "--time=60", "--json")
    cost = json.loads(timetabler("solve", "sections", *reuse)[1])["cost"]
    assert (code, progress.splitlines()[-1].split()[1]) == (0, f"{cost:,g}")


def test_tuning_saves_the_options_that_it_was_given(timetabler, sample, tmp_path):
    saved = tmp_path / "weights.txt"
    flags = ("--method=beam", "--option=remaining=2 slots=2", "--time=0.01", f"--out={saved}")
    assert timetabler("tune", sample("sections"), *flags)[0] == 0
    assert {"slots=2", "remaining=2.0"} <= set(saved.read_text().split())


def test_an_unknown_option_is_refused_with_the_known_ones(timetabler, folder):
    code, _, errors = timetabler("solve", folder, "--time=1", "--method=guided", "--option=x=1")
    assert (code, "no option x. It takes order, selection" in errors) == (2, True)


def test_a_misnamed_table_is_read_and_a_missing_one_is_named(timetabler, sample, tmp_path):
    plan = tmp_path / sample("roster")
    (plan / "wishes.csv").rename(plan / "wishs.csv")
    assert "wishs.csv is read as the wishes" in timetabler("solve", plan, *QUICK)[2]
    (plan / "duties.csv").unlink()
    assert "duties.csv: the file is missing" in timetabler("solve", plan, *QUICK)[2]
