"""The database restarts, and the disk fills up, under a healthy run."""

import json
import subprocess
import time
from contextlib import closing, suppress
from urllib.error import HTTPError

import psutil
import pytest

from benchmarks import web
from tests.e2e.cluster import Cluster, checkpoints, small_plan
from tests.e2e.server import wait_until

SEARCH = "SELECT state, interruptions, slices FROM runs_search"


def health(cluster):
    try:
        return 200, json.loads(cluster.browser.open(f"{cluster.url}/healthz")[1])
    except HTTPError as refusal:
        return refusal.code, json.load(refusal)


def start_searching(cluster, duration):
    plan = small_plan(cluster)
    run, _ = web.start_run(cluster.browser, plan, duration, threads="1")
    wait_until(lambda: checkpoints(cluster), 240)
    return plan, run


def test_restarts_of_postgresql_do_not_interrupt_a_run(tmp_path, broker, database):
    def elapsed():
        return cluster.query("SELECT elapsed FROM runs_search")[0][0]

    with closing(Cluster(tmp_path, broker, database)) as cluster:
        cluster.worker()
        cluster.worker()  # which is idle, and would take over a lease that had run out
        _, run = start_searching(cluster, "100 seconds")
        for seconds in (2, 2, 2, 8):  # the last is longer than the lease
            database.stop()
            time.sleep(seconds)
            database.start()
            before = elapsed()
            wait_until(lambda before=before: elapsed() > before + 1)
            assert cluster.query(SEARCH) == [("running", 0, 1)]
        cluster.browser.post(f"{run}stop/", {})
        wait_until(lambda: cluster.query(SEARCH) == [("stopped", 0, 1)])


@pytest.fixture
def small_disk(tmp_path, need):
    disk = tmp_path / "disk"
    disk.mkdir()
    command = ["mount", "-t", "tmpfs", "-o", "size=24m", "tmpfs", disk]
    mounting = subprocess.run(command, capture_output=True, text=True)
    need(mounting.returncode == 0, f"a tmpfs cannot be mounted: {mounting.stderr}")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def test_a_full_disk_is_reported_and_the_run_is_saved_once_there_is_room(small_disk, broker):
    with closing(Cluster(small_disk, broker)) as cluster:
        cluster.worker()
        plan, run = start_searching(cluster, "8 seconds")
        cluster.query("PRAGMA wal_checkpoint(TRUNCATE)")  # or the log's old room would be reused
        with (small_disk / "filler").open("wb", buffering=0) as filler, suppress(OSError):
            while True:
                filler.write(bytes(4096))

        status, answer = health(cluster)
        assert (status, answer["database"]) == (503, False)
        assert "disk is full" in answer["problem"]
        page = cluster.browser.open(run)[1]
        assert "This run cannot save" in page
        assert "carries on" not in page
        with pytest.raises(HTTPError) as refusal:
            web.start_run(cluster.browser, plan, "1 hour")
        assert refusal.value.code == 507
        assert "disk is full" in refusal.value.read().decode()

        time.sleep(9)  # the run's time and its lease both run out
        (small_disk / "filler").unlink()
        wait_until(lambda: cluster.query(SEARCH) == [("finished", 0, 1)], 30)
        wait_until(lambda: health(cluster)[0] == 200, 30)
        assert "Finished in" in cluster.browser.open(run)[1]
        assert cluster.query("PRAGMA integrity_check") == [("ok",)]


def test_a_limit_that_only_the_worker_meets_is_reported_too(tmp_path, broker):
    """A quota, or the disk of a database on another machine, leaves the data folder roomy."""
    with closing(Cluster(tmp_path, broker)) as cluster:
        worker = psutil.Process(cluster.worker().pid)
        _, run = start_searching(cluster, "8 seconds")
        usual = worker.rlimit(psutil.RLIMIT_FSIZE)
        worker.rlimit(psutil.RLIMIT_FSIZE, (1, usual[1]))
        wait_until(lambda: health(cluster)[0] == 503, 20)
        assert "This run cannot save" in cluster.browser.open(run)[1]
        worker.rlimit(psutil.RLIMIT_FSIZE, usual)
        wait_until(lambda: cluster.query(SEARCH) == [("finished", 0, 1)], 30)
        wait_until(lambda: health(cluster)[0] == 200, 30)
