"""Real workers, brokers and databases are killed under a run."""

import time
from contextlib import closing

import psutil
from celery import Celery

from benchmarks import web
from tests.e2e.cluster import Cluster, checkpoints, small_plan
from tests.e2e.server import wait_until
from timetabler.runs.queue import SLICE_TASK

RESULT = "SELECT state, elapsed, cost FROM runs_run r JOIN timetables_timetable t"
RESULT += " ON t.id = r.timetable_id"


def finishes(cluster, seconds, cost):
    wait_until(lambda: cluster.query(RESULT)[0][0] not in ("queued", "compiling", "running"))
    ((state, elapsed, final),) = cluster.query(RESULT)
    assert (state, final <= cost, elapsed >= seconds) == ("finished", True, True)


def test_a_run_outlives_its_worker_and_broker_and_ends_once(tmp_path, broker, mailbox):
    mail = {"TIMETABLER_EMAIL_URL": mailbox.url}
    with closing(Cluster(tmp_path, broker, **mail)) as cluster:
        worker, plan = cluster.worker(), small_plan(cluster)
        web.start_run(cluster.browser, plan, "10 seconds", threads="1", mail="on")
        wait_until(lambda: checkpoints(cluster, 1), 240)
        worker.kill()
        broker.close()
        ((saved,),), ((_, _, cost),) = checkpoints(cluster), cluster.query(RESULT)
        broker.start()
        cluster.worker()
        wait_until(lambda: cluster.query("SELECT 1 FROM runs_search WHERE slices = 2"))
        assert checkpoints(cluster)[0][0] >= saved
        with Celery(broker=broker.url, set_as_current=False) as twice:
            for _ in range(3):
                twice.send_task(SLICE_TASK, queue="timetabler")
        finishes(cluster, 10, cost)
        wait_until(lambda: cluster.query("SELECT 1 FROM runs_run WHERE mail_due IS NULL"))
        assert cluster.query("SELECT slices, interruptions FROM runs_search") == [(2, 1)]
        assert [each["Subject"] for each in mailbox] == ["Run 1 of tables has finished"]
        assert f"{plan}runs/1/" in mailbox[0].get_payload(decode=True).decode()

        # The same worker finds a run whose message was never sent, once the broker is back.
        broker.close()
        web.start_run(cluster.browser, plan, "1 second", threads="1")
        broker.start()
        wait_until(lambda: [row[0] for row in cluster.query(RESULT)] == ["finished"] * 2)


def test_two_workers_share_a_run_that_survives_each_and_the_database(tmp_path, broker, database):
    def both_running(interruptions):
        searches = cluster.query("SELECT state, interruptions FROM runs_search")
        states = {state for state, _ in searches}
        return states == {"running"} and sum(count for _, count in searches) >= interruptions

    def searching(worker):
        return psutil.Process(worker.pid).cpu_percent(0.5) > 5

    with closing(Cluster(tmp_path, broker, database)) as cluster:
        first, second, plan = cluster.worker(), cluster.worker(), small_plan(cluster)
        wait_until(lambda: (tmp_path / "log").read_text().count("[queues]") == 2)
        wait_until((tmp_path / "worker-alive").exists)
        wait_until(lambda: not searching(first) and not searching(second), 240)
        cluster.check_health("worker")
        web.start_run(cluster.browser, plan, "45 seconds", threads="1", searches="2")
        wait_until(lambda: both_running(0) and len(checkpoints(cluster)) == 2)
        assert searching(first) and searching(second)
        ((_, _, cost),) = cluster.query(RESULT)

        first.kill()
        cluster.worker()
        wait_until(lambda: both_running(1))
        second.kill()
        wait_until(lambda: both_running(2))
        database.stop()
        time.sleep(2)
        database.start()
        finishes(cluster, 45, cost)
        assert cluster.query("SELECT state FROM runs_search") == [("finished",)] * 2
        assert "Finished in" in cluster.browser.open(f"{plan}runs/1/")[1]
