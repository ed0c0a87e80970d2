import json
import os
import signal
from pathlib import Path

import pytest

from solver.search.runner import HeuristicSearch

QUICK = ("--moves", 20_000, "--threads", 1)


def test_solve_writes_the_timetable_that_it_reports(timetabler, folder):
    code, out, errors = timetabler("solve", folder, *QUICK, "--out", "t.csv", "--json")
    solved = json.loads(out)
    checked = json.loads(timetabler("check", folder, "t.csv", "--json")[1])
    assert (code, errors, solved["hard"], solved["stopped"]) == (0, "", 0, False)
    assert solved["moves"] >= 20_000
    assert (solved["cost"], solved["figures"]) == (checked["cost"], checked["figures"])


def test_the_default_file_never_replaces_another(timetabler, folder):
    Path("winter-timetable.csv").write_text("precious")
    _, out, _ = timetabler("solve", folder, *QUICK)
    assert "The timetable is in winter-timetable-2.csv" in out
    assert Path("winter-timetable.csv").read_text() == "precious"
    assert timetabler("check", folder, "winter-timetable-2.csv")[0] == 0


def test_impossible_rules_exit_1_and_the_file_is_still_written(timetabler, folder):
    (folder / "rules.csv").write_text("rule,exams,values\nsame_period,A B,\n")
    code, out, errors = timetabler("solve", folder, *QUICK, "--out", "t.csv")
    assert code == 1
    assert "A and B must be in the same period, but 1 student" in errors
    assert "NOT FEASIBLE" in out and "Students: ann" in out
    assert json.loads(timetabler("check", folder, "t.csv", "--json")[1])["hard"] == 1


def test_ctrl_c_keeps_the_best(timetabler, folder, monkeypatch):
    advance = HeuristicSearch.advance
    handler = signal.getsignal(signal.SIGINT)  # a shell's background jobs ignore the signal

    def interrupted(search, seconds, stop_asked):
        os.kill(os.getpid(), signal.SIGINT)
        advance(search, seconds, stop_asked)

    monkeypatch.setattr(HeuristicSearch, "advance", interrupted)
    code, out, _ = timetabler("solve", folder, "--time", 30, "--threads", 1, "--out", "t.csv")
    assert code == 0 and "Stopped after" in out
    assert timetabler("check", folder, "t.csv")[0] == 0
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--time 9 --out nowhere/t.csv", "nowhere/t.csv: cannot be written"),
        ("--time 9 --out winter", "winter: cannot be written"),
        ("--time 9 --out winter/rooms.csv", "part of the input"),
        ("--time 0", "above 0"),
        ("--time nan", "above 0"),
        ("--time 9 --threads 0", "0 threads"),
        ("--time 9 --moves 9", "not allowed with"),
        ("--seed 1", "--time --moves is required"),
    ],
)
def test_bad_options_are_refused_before_the_search(
    timetabler, folder, monkeypatch, arguments, message
):
    monkeypatch.delattr(HeuristicSearch, "advance")
    code, out, errors = timetabler("solve", folder, *arguments.split())
    assert (code, out) == (2, "")
    assert message in errors
    assert [path.name for path in folder.parent.iterdir()] == ["winter"]


def test_from_mends_a_timetable_that_the_data_have_left_behind(timetabler, folder):
    Path("old.csv").write_text(
        "exam,period,room,seats\nA,P1,Hall,1\nB,P2,Annexe,2\nC,P1,Hall,1\nGONE,P9,Hall,1\n"
    )
    with (folder / "enrolments.csv").open("a") as file:
        file.write("ann,C\n")
    code, out, _ = timetabler("solve", folder, *QUICK, "--from", "old.csv", "--json")
    solved = json.loads(out)
    assert (code, solved["moved"], solved["reseated"]) == (0, 1, 1)


def test_solve_counts_and_writes_the_alternative_sittings(timetabler, folder):
    (folder / "settings.csv").write_text("setting,value\nclash,500\n")
    (folder / "pins.csv").write_text("exam,period\nA,P1\nB,P1\nC,P3\n")
    code, out, _ = timetabler("solve", folder, *QUICK, "--alternatives", "other.csv")
    assert code == 0
    assert "1 alternative sitting is offered. The list is in other.csv" in out
    assert "No student has a clash" not in out
    assert Path("other.csv").read_text().splitlines()[1].endswith("2027-01-11,12:00,14:00,Hall,1")


def test_the_alternative_sittings_never_replace_the_timetable(timetabler, folder):
    code, _, errors = timetabler(
        "solve", folder, *QUICK, "--out", "t.csv", "--alternatives", "t.csv"
    )
    assert code == 2
    assert "Choose another --alternatives" in errors


def test_only_a_stopped_search_settles(timetabler, folder, monkeypatch):
    advance, settled = HeuristicSearch.advance, []

    def terminated(search, *arguments):
        advance(search, *arguments)
        os.kill(os.getpid(), signal.SIGTERM)

    monkeypatch.setattr(HeuristicSearch, "settle", lambda search, seconds: settled.append(seconds))
    timetabler("solve", folder, *QUICK, "--out", "t.csv")
    assert settled == []
    monkeypatch.setattr(HeuristicSearch, "advance", terminated)
    timetabler("solve", folder, "--time", 30, "--threads", 1, "--out", "t.csv")
    assert len(settled) == 1
    assert 0 < settled[0] <= 2.5
