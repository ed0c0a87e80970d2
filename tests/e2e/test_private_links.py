"""Secret links stay out of the logs, and a deleted plan out of the database's files."""

import re
import shlex
import sqlite3
import subprocess
from contextlib import closing
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest

from tests.e2e.cluster import ROOT, Cluster, small_plan
from tests.e2e.server import wait_until
from tests.e2e.steps import SECRET_LINKS, SECRETS
from timetabler.cli.launcher.port_and_lock import free_port, listening


def visit_secret_links(url):
    statuses = set()
    for path in SECRET_LINKS:
        try:
            with urlopen(url + path) as response:
                statuses.add(response.status)
        except HTTPError as refusal:
            statuses.add(refusal.code)
    return statuses


def test_the_documented_server_logs_no_secret_link(tmp_path, broker):
    manual = (ROOT / "docs/install.md").read_text()
    command = shlex.split(re.search(r"^uvicorn .*", manual, re.MULTILINE)[0], comments=True)
    port = free_port(0)
    with closing(Cluster(tmp_path, broker)) as cluster:
        cluster.start([*command, "--port", str(port)])
        wait_until(lambda: listening(port))
        assert 404 in visit_secret_links(f"http://127.0.0.1:{port}")
        for table in ("publishing_personallink", "accounts_invitation", "accounts_setuplink"):
            cluster.query(f"DROP TABLE {table}")
        assert 500 in visit_secret_links(f"http://127.0.0.1:{port}")
    log = (tmp_path / "log").read_text()
    assert [secret for secret in SECRETS if secret in log] == []
    assert '"GET /my/[hidden]/calendar.ics HTTP/1.1" 404' in log
    assert "Internal Server Error: /my/[hidden]/" in log
    assert "no such table" in log


def files_holding(folder, text):
    """In another process, since closing a file here would drop this one's SQLite locks."""
    command = ["grep", "--files-with-matches", text, *folder.glob("*.sqlite3*")]
    return subprocess.run(command, capture_output=True, text=True).stdout.split()


@pytest.mark.parametrize("reader", ["a backup", "another program"])
def test_a_plan_deleted_during_a_long_read_leaves_no_trace(tmp_path, broker, reader):
    with closing(Cluster(tmp_path, broker)) as cluster:
        path = tmp_path / "timetabler.sqlite3"
        with closing(sqlite3.connect(path)) as other:  # while it is open, the log is kept
            other.execute("SELECT 1 FROM plans_plan").fetchall()
            plan = small_plan(cluster)
            ((student,),) = cluster.query("SELECT max(code) FROM plans_student")
            if reader == "a backup":
                backup = cluster.start(["python", "-c", SLOW_BACKUP, tmp_path])
                wait_until((tmp_path / "reading").exists)
            else:
                other.execute("BEGIN")
                other.execute("SELECT 1 FROM plans_plan").fetchall()
            cluster.browser.post(f"{plan}delete/", {})
            assert files_holding(tmp_path, student)
            if reader == "a backup":
                (tmp_path / "reading").unlink()
                assert backup.wait() == 0
                assert files_holding(tmp_path, student) == []
            else:
                other.rollback()
                cluster.worker()
                wait_until(lambda: not files_holding(tmp_path, student), 60)


# A real backup, which waits after its first table for as long as the file "reading" exists.
SLOW_BACKUP = """
import pathlib, sys, time
import django
django.setup()
from timetabler import backups

folder = pathlib.Path(sys.argv[1])
copy_table = backups._copy_table

def copy_and_wait(*args, **kwargs):
    backups._copy_table = copy_table
    rows = copy_table(*args, **kwargs)
    (folder / "reading").touch()
    while (folder / "reading").exists():
        time.sleep(0.05)
    return rows

backups._copy_table = copy_and_wait
backups.back_up(folder / "backup")
"""
