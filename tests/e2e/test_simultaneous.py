"""Requests that arrive at the same moment, at a real server on each kind of database."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.error import HTTPError

import psycopg
import pytest

from benchmarks import web
from tests.e2e.cluster import Cluster, checkpoints, small_plan
from tests.e2e.server import wait_until
from tests.imports.pages import form_fields

WAITING_FOR_A_LOCK = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'"


def status_of_post(cluster, url, fields):
    try:
        cluster.browser.post(url, fields)
    except HTTPError as refusal:
        return refusal.code
    return 200


def at_once(cluster, *posts):
    """Send these (address, fields) together, and return the set of the answers' statuses."""
    ready = threading.Barrier(len(posts))

    def send(post):
        ready.wait()
        return status_of_post(cluster, *post)

    with ThreadPoolExecutor(len(posts)) as pool:
        return set(pool.map(send, posts))


def count(cluster, table):
    return cluster.query(f"SELECT count(*) FROM {table}")[0][0]


@pytest.mark.parametrize("on_postgresql", [False, True])
def test_the_same_request_twice_at_once_is_done_once(tmp_path, broker, request, on_postgresql):
    database = request.getfixturevalue("database") if on_postgresql else None
    with closing(Cluster(tmp_path, broker, database)) as cluster:
        plan = small_plan(cluster)
        start = (f"{plan}runs/new/", {"length": "other", "duration": "1 s", "threads": "1"})
        assert at_once(cluster, start, start, start) == {200}
        assert count(cluster, "runs_run") == 1

        cluster.worker()
        wait_until(lambda: cluster.query("SELECT state FROM runs_run") == [("finished",)], 240)
        _, page = cluster.browser.open(f"{plan}runs/1/")
        result = re.search(r'href="([^"]*/timetables/\d+/)"', page)[1]
        new_draft = f"{cluster.url}{result}draft/"
        for _ in range(3):
            editor, _ = cluster.browser.post(new_draft, {})
            draft = editor.removesuffix("edit/")
            deletion = (f"{draft}manage/", {"delete": "yes"})
            assert at_once(cluster, deletion, deletion, deletion) <= {200, 404}
            assert count(cluster, "timetables_timetable") == 1

        for tab, table in [("rooms", "plans_room"), ("exams", "plans_exam")]:
            before = count(cluster, table)
            ((row,),) = cluster.query(f"SELECT min(id) FROM {table}")
            address = f"{plan}{tab}/delete/?row={row}"
            deletion = (address, form_fields(cluster.browser.open(address)[1]))
            assert at_once(cluster, deletion, deletion, deletion) == {200}
            assert count(cluster, table) == before - 1

        longer = (f"{plan}runs/1/longer/", {"duration": "1 hour"})
        assert at_once(cluster, longer, longer) == {200}
        assert count(cluster, "runs_run") == 2

        wait_until(lambda: checkpoints(cluster))
        deletion = (f"{plan}delete/", {})
        others = [start, (new_draft, {}), (f"{plan}runs/2/stop/", {})]
        assert at_once(cluster, deletion, deletion, deletion, *others) <= {200, 404}
        assert count(cluster, "plans_plan") == count(cluster, "timetables_timetable") == 0
    assert "Traceback" not in (tmp_path / "log").read_text()


def test_deleting_a_plan_while_its_run_saves_does_not_deadlock(tmp_path, broker, database):
    """The deletion is held up half-way, until the worker wants to save."""
    with closing(Cluster(tmp_path, broker, database)) as cluster, ThreadPoolExecutor() as pool:
        cluster.worker()
        plan = small_plan(cluster)
        web.start_run(cluster.browser, plan, "1 hour", threads="1")
        wait_until(lambda: checkpoints(cluster), 240)
        with psycopg.connect(database.url) as obstacle:
            obstacle.execute("SELECT 1 FROM runs_checkpoint FOR SHARE")
            deletion = pool.submit(status_of_post, cluster, f"{plan}delete/", {})
            wait_until(lambda: len(cluster.query(WAITING_FOR_A_LOCK)) >= 2)
        assert deletion.result() == 200
        assert count(cluster, "plans_plan") == 0
    assert "deadlock" not in (database.folder / "log").read_text()
    assert "Traceback" not in (tmp_path / "log").read_text()
