"""The commands, flags, files and environment variables of release 0.1 keep working."""

import json
import re
import shlex
import shutil
import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path
from pkgutil import resolve_name

import pytest

from tests.released.corrections import CLASHES

RELEASE = Path(__file__).with_name("0.1")
FLAGS = json.loads((RELEASE / "commands.json").read_text())
PROJECT = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
SCORE_KEYS = {"hard", "cost", "moves", "seconds", "figures", "violations"}


@pytest.fixture
def timetabler(tmp_path, monkeypatch, capsys):
    """Run a line of the `timetabler` command beside the exported folders, and return its output."""
    main = resolve_name(PROJECT["scripts"]["timetabler"])
    monkeypatch.chdir(shutil.copytree(RELEASE / "exports", tmp_path / "exports"))

    def run(line):
        monkeypatch.setattr("sys.argv", ["timetabler", *shlex.split(line)])
        try:
            status = main()
        except SystemExit as ending:
            status = ending.code
        printed = capsys.readouterr()
        assert status in (0, 1), printed.err  # 1 is a timetable that breaks a hard rule
        return printed.out

    return run


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_has_its_flags_and_takes_their_choices(timetabler, command):
    offered = set(re.findall(r"--[a-z-]+", timetabler(f"{command} --help")))
    assert offered >= set(FLAGS[command])
    for flag, choices in FLAGS[command].items():
        for choice in choices:
            timetabler(f"{command} {flag} {shlex.quote(choice)} --help")


@pytest.mark.parametrize("kind", ["exams", "classes", "sections", "roster"])
def test_an_exported_folder_scores_as_it_did_and_can_be_solved(timetabler, data_folder, kind):
    query = """SELECT hard, cost FROM timetables_timetable t JOIN plans_plan p ON plan_id = p.id
        WHERE kind = ? ORDER BY t.id"""
    with closing(sqlite3.connect(data_folder / "timetabler.sqlite3")) as database:
        stored = database.execute(query, [kind]).fetchone()
    checked = json.loads(timetabler(f"check {kind} {kind}.csv --json"))
    overlooked = len(CLASHES) if kind == "sections" else 0
    assert (checked["hard"] - overlooked, checked["cost"]) == stored
    assert set(checked) >= SCORE_KEYS
    solved = json.loads(timetabler(f"solve {kind} --moves 2000 --from {kind}.csv --json"))
    assert set(solved) >= SCORE_KEYS | {"findings", "moved", "reseated", "out", "stopped"}
    assert solved["out"] == f"{kind}-timetable.csv"


def test_solve_takes_its_flags_and_the_weights_from_tune(timetabler):
    Path("tiny.stu").write_text("0001 0002\n0002 0003\n")
    problem = "tiny.stu --periods 3 --seats 9"
    timetabler(f"tune {problem} --time 0.1 --method beam --seed 1 --out weights.txt")
    solved = timetabler(
        f"solve {problem} --time 0.1 --method deluge --start-with beam --options weights.txt "
        "--option queue=2 --seed 1 --threads 1 --target 0 --out tiny.sol --json"
    )
    checked = timetabler(f"check {problem} tiny.sol --json")
    assert json.loads(solved)["hard"] == json.loads(checked)["hard"] == 0


def test_generate_takes_its_flags(timetabler):
    timetabler("generate sections sections.csv --sections 5 --seed 1 --out small")
    checked = json.loads(timetabler("check small small/schedule.csv --json"))
    broken = [violation["message"] for violation in checked["violations"]]
    assert broken == ["S0 and S2 need x at the same time."]  # as they do in sections.csv


def test_inspect_takes_its_flags(timetabler):
    Path("odd.csv").write_text("Report\nwho;what;state\n1;A1;ZQ\n2;A1;RE\n")
    printed = timetabler(
        "inspect odd.csv --json --rows --kind exams --table enrolments --encoding utf-8 "
        "--separator semicolon --header-row 2 --layout long --date-order dmy --column student=who "
        "--column exam=2 --column status=3 --count status=ZQ --skip status=RE"
    )
    assert json.loads(printed)["rows"] == [{"student": "1", "exam": "A1"}]


def test_reset_password_prints_a_link(python, data_folder):
    python("manage.py", "prepare")
    arguments = ["reset-password", "registrar@example.edu", "--data-dir", data_folder]
    assert "/password/reset/" in python("-m", "timetabler.cli", *arguments)


def test_the_environment_variables_reach_the_settings(python, data_folder):
    """Reading the settings connects to none of these."""
    program = """
import json
from celery.app.utils import find_app
celery = find_app("timetabler.runs.celery").conf
from django.conf import settings as s
print(json.dumps([
    s.DATABASES["default"]["NAME"], celery.broker_url, s.SECRET_KEY, s.ALLOWED_HOSTS,
    s.SESSION_COOKIE_SECURE, s.EMAIL_PORT, s.DEFAULT_FROM_EMAIL, s.LEASE.seconds,
    celery.broker_transport_options["visibility_timeout"],
]))"""
    printed = python(
        "-c",
        program,
        DATABASE_URL="postgres://user@127.0.0.1:1/exams",
        REDIS_URL=f"unix://{data_folder}/socket",
        TIMETABLER_SECRET_KEY="another key",
        TIMETABLER_URL="https://timetable.example.edu",
        TIMETABLER_HOSTS="a.example.edu,b.example.edu",
        TIMETABLER_EMAIL_URL="smtps://127.0.0.1",
        TIMETABLER_EMAIL_FROM="exams@example.edu",
        TIMETABLER_LEASE_SECONDS="7",
        TIMETABLER_VISIBILITY_SECONDS="11",
    )
    database, broker, key, hosts, secure, mail_port, sender, lease, visibility = json.loads(printed)
    assert (database, broker, key) == (
        "exams",
        f"redis+socket://{data_folder}/socket",
        "another key",
    )
    assert set(hosts) >= {"timetable.example.edu", "a.example.edu", "b.example.edu"}
    assert (secure, mail_port, sender) == (True, 465, "exams@example.edu")
    assert (lease, visibility) == (7, 11)
