"""The backup of release 0.1 restores, and its documented commands finish its unfinished runs."""

import gzip
import shutil
import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from socket import create_server

from tests.e2e.server import wait_until
from tests.released.corrections import CLASHES
from tests.services import Redis

RELEASE = Path(__file__).with_name("0.1")
NOT_IN_A_BACKUP = ("django_", "auth_", "axes_", "sqlite_", "imports_upload")
# A search that began again, and not from its checkpoint, would report less time or fewer moves.
NOTE_RESTARTS = """
CREATE TABLE restarted (run_id);
CREATE TRIGGER note_restart AFTER UPDATE ON runs_search
WHEN new.elapsed < old.elapsed OR new.moves < old.moves
BEGIN INSERT INTO restarted VALUES (new.run_id); END;
"""


def database_of(folder):
    return closing(sqlite3.connect(folder / "timetabler.sqlite3", timeout=60))


def tables_of(folder):
    with database_of(folder) as database:
        database.row_factory = sqlite3.Row
        names = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {
            name: [dict(row) for row in database.execute(f"SELECT * FROM {name} ORDER BY 1")]
            for (name,) in names
            if not name.startswith(NOT_IN_A_BACKUP)
        }


@contextmanager
def running(line, environment):
    process = subprocess.Popen([sys.executable, "-m", *line.split()], env=environment)
    try:
        yield process
    finally:
        process.terminate()
        process.wait(60)


def is_healthy(port):
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
        except ConnectionError:
            return False


def test_the_backup_restores_all_that_its_data_folder_holds(python, data_folder, tmp_path):
    backup, elsewhere = tmp_path / "backup", tmp_path / "elsewhere"
    backup.write_bytes(gzip.decompress((RELEASE / "backup.gz").read_bytes()))
    python("-m", "timetabler.cli", "restore", backup, "--replace", "--data-dir", elsewhere)
    python("manage.py", "prepare")
    restored, upgraded = tables_of(elsewhere), tables_of(data_folder)
    for search in upgraded["runs_search"] + restored["runs_search"]:
        if search["state"] in ("queued", "compiling"):  # a restore takes it from its worker
            search.update(state="queued", lease=None, due=None)
    assert restored == upgraded
    assert len(restored["runs_checkpoint"]) >= 14


def test_upgrading_closes_only_the_roster_that_follows_arrangements(python, data_folder):
    with database_of(data_folder) as database, database:
        # The plan “Mapped” has no arrangements, so its roster gives nothing away.
        database.execute(
            "INSERT INTO examday_invigilation (exams_id, roster_id, students_each, least) "
            "SELECT exams.id, roster.id, 50, 2 FROM plans_plan exams, plans_plan roster "
            "WHERE exams.name = 'Mapped' AND roster.name = 'Roster'"
        )
    python("manage.py", "prepare")
    upgraded = tables_of(data_folder)
    assert len(upgraded["examday_invigilation"]) == 2
    closed = [plan["name"] for plan in upgraded["plans_plan"] if plan["schedulers_only"]]
    assert closed == ["Invigilation of Exams"]


def test_upgrading_counts_instructors_clashes_and_keeps_every_cost(python, data_folder):
    before = tables_of(data_folder)
    kinds = {plan["id"]: plan["kind"] for plan in before["plans_plan"]}
    python("manage.py", "prepare")
    upgraded = tables_of(data_folder)["timetables_timetable"]
    for old, new in zip(before["timetables_timetable"], upgraded, strict=True):
        overlooked = len(CLASHES) if kinds[old["plan_id"]] == "sections" else 0
        assert (new["hard"], new["cost"]) == (old["hard"] + overlooked, old["cost"])
        assert new["placements"] == old["placements"]


def test_unfinished_runs_resume_and_finish(python, data_folder, environment, need):
    need(shutil.which("redis-server"), "install redis-server")
    python("manage.py", "prepare")
    with create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    with ExitStack() as stack:
        database = stack.enter_context(database_of(data_folder))
        database.executescript(NOTE_RESTARTS)
        unfinished = "SELECT method FROM runs_run WHERE ended IS NULL"
        methods = {method for (method,) in database.execute(unfinished)}
        assert methods >= {"auto", "deluge", "guided", "evolution", "exact"}

        environment["REDIS_URL"] = stack.enter_context(closing(Redis())).url
        web = f"uvicorn timetabler.asgi:application --lifespan off --port {port}"
        stack.enter_context(running(web, environment))
        stack.enter_context(running("celery --app timetabler.runs.celery worker", environment))
        wait_until(lambda: not database.execute(unfinished).fetchall(), 600)
        wait_until(lambda: is_healthy(port))

        endings = database.execute("SELECT DISTINCT state, failure FROM runs_run").fetchall()
        assert endings == [("finished", "")]
        assert database.execute("SELECT * FROM restarted").fetchall() == []
