"""`timetabler backup` and `restore`, beside servers that are running."""

import json
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from benchmarks import web
from tests.e2e.cluster import Cluster, checkpoints, small_plan
from tests.e2e.server import own_environment, wait_until

RELEASED = sorted((Path(__file__).parents[1] / "released").glob("*.sql"))
RENAMED_TABLES = {"runs_strand": "runs_search"}
ENROLMENTS = """
SELECT student.code, exam.code FROM plans_enrolment
JOIN plans_student student ON student.id = student_id JOIN plans_exam exam ON exam.id = exam_id
"""
MAILING = """
INSERT INTO mail_mailing (institution_id, purpose, created, urgent, state, is_written, error)
VALUES (1, 'Reminders', '2030-01-01 00:00:00', FALSE, 'sending', TRUE, '')
"""


def rows(path):
    with closing(sqlite3.connect(path)) as held:
        tables = [
            name for (name,) in held.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        ]
        held.row_factory = sqlite3.Row
        return {
            table: [dict(row) for row in held.execute(f"SELECT * FROM {table} ORDER BY 1")]
            for table in tables
            if not re.match("django_|auth_|axes_|sqlite_", table)
        }


def timetabler(*arguments):
    command = [sys.executable, "-m", "timetabler.cli", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=own_environment())


def revision(cluster):
    """The field by which a form says which data of the first plan it was shown."""
    ((number,),) = cluster.query("SELECT revision FROM plans_plan WHERE id = 1")
    return {"revision": str(number)}


def from_dump(dump, path):
    with closing(sqlite3.connect(path)) as made:
        made.executescript(dump.read_text())
    return path


def test_a_live_sqlite_backup_restores_into_live_postgresql(tmp_path, broker, database):
    for name in ("old", "new"):
        (tmp_path / name).mkdir()
    with closing(Cluster(tmp_path / "old", broker)) as old:
        old.worker()
        web.start_run(old.browser, small_plan(old), "6 seconds", threads="1")
        wait_until(lambda: checkpoints(old), 240)
        enrolments = old.query(ENROLMENTS)
        old.browser.post(f"{old.url}/plans/1/exams/delete/?row=1", revision(old))
        with closing(sqlite3.connect(old.folder / "timetabler.sqlite3")) as held, held:
            held.execute(MAILING)
        old.run("timetabler", "backup", tmp_path / "first")
    assert (tmp_path / "first").stat().st_mode & 0o077 == 0
    with closing(Cluster(tmp_path / "new", broker, database)) as new:
        with pytest.raises(subprocess.CalledProcessError):
            new.run("timetabler", "restore", tmp_path / "first")
        new.run("timetabler", "restore", tmp_path / "first", "--replace")
        new.run("timetabler", "backup", tmp_path / "second")
        first, second = rows(tmp_path / "first"), rows(tmp_path / "second")
        assert len(first.pop("runs_search")) == len(second.pop("runs_search")) == 1
        assert first["mail_mailing"][0].pop("state") == "sending"
        assert second["mail_mailing"][0].pop("state") == "restored"
        for each in (*first["imports_mapping"], *second["imports_mapping"]):
            each["remembered"] = json.loads(each["remembered"])  # PostgreSQL sorts its keys
        for each in (*first["plans_plan"], *second["plans_plan"]):
            each["settings"] = json.loads(each["settings"])
        for each in (*first["plans_step"], *second["plans_step"]):
            each.update(digests=json.loads(each["digests"]), counts=json.loads(each["counts"]))
        assert first == second
        assert len(first["plans_enrolment"]) > 1000

        new.worker()
        wait_until(lambda: new.query("SELECT state FROM runs_run") == [("finished",)])
        sign_in, _ = new.browser.open(new.url)
        new.browser.post(sign_in, {"username": web.EMAIL, "password": old.browser.password})
        assert new.browser.post(f"{new.url}/plans/new/", {"name": "Next"})[0].endswith("/plans/2/")

        assert len(new.query(ENROLMENTS)) < len(enrolments)
        deletion = first["plans_step"][-1]["number"]
        new.browser.post(f"{new.url}/plans/1/history/{deletion}/undo/", revision(new))
        assert sorted(new.query(ENROLMENTS)) == sorted(enrolments)


@pytest.mark.parametrize("dump", RELEASED, ids=lambda dump: dump.stem)
def test_what_a_release_stored_opens_whole(tmp_path, dump):
    """As a backup, and as the database of an installation that is upgraded."""
    stored = rows(from_dump(dump, tmp_path / "stored"))
    assert timetabler("restore", tmp_path / "stored", "--data-dir", tmp_path / "a").returncode == 0
    (tmp_path / "b").mkdir()
    shutil.copy(tmp_path / "stored", tmp_path / "b" / "timetabler.sqlite3")
    for name in "ab":
        opened = subprocess.run(
            [sys.executable, "-m", "tests.released.open"],
            env=own_environment()
            | {
                "TIMETABLER_DATA_DIR": str(tmp_path / name),
                "DJANGO_SETTINGS_MODULE": "timetabler.settings",
            },
            capture_output=True,
            text=True,
        )
        assert opened.stdout == dump.with_suffix(".txt").read_text(), opened.stderr
        now = rows(tmp_path / name / "timetabler.sqlite3")
        for table, before in stored.items():
            assert len(now[RENAMED_TABLES.get(table, table)]) == len(before), table


def test_a_released_run_resumes_after_its_tables_are_migrated_on_postgresql(tmp_path, database):
    environment = own_environment() | {
        "DATABASE_URL": database.url,
        "TIMETABLER_DATA_DIR": str(tmp_path),
        "DJANGO_SETTINGS_MODULE": "timetabler.settings",
    }

    def run(*arguments):
        command = [sys.executable, "-m", *arguments]
        return subprocess.check_output(command, env=environment, text=True)

    dump = RELEASED[0]
    run("timetabler.cli", "restore", from_dump(dump, tmp_path / "stored"))
    # The dump is SQLite's, so going back is how PostgreSQL comes to hold the release's tables.
    assert "Unapplying runs.0002" in run("django", "migrate", "runs", "0001")
    assert run("tests.released.open") == dump.with_suffix(".txt").read_text()


def test_what_is_no_backup_is_refused_and_changes_nothing(tmp_path):
    def refusal(*arguments):
        ended = timetabler(*arguments, "--data-dir", tmp_path / "data")
        assert ended.returncode == 2
        return ended.stderr

    (tmp_path / "text").write_text("student,exam\n" * 100)
    newer = from_dump(RELEASED[0], tmp_path / "newer")
    with closing(sqlite3.connect(newer)) as held, held:
        held.execute("INSERT INTO django_migrations VALUES (999, 'plans', '9999_x', '2099-01-01')")
    assert "not a Timetabler backup" in refusal("restore", tmp_path / "text")
    assert "No such file" in refusal("restore", tmp_path / "absent")
    assert "newer release" in refusal("restore", newer)
    assert "exists already" in refusal("backup", newer)
    assert "holds no Timetabler data" in refusal("backup", tmp_path / "empty")
