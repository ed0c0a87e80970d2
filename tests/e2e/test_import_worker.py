"""Large uploads and copies among separate services, with an import worker and without."""

from contextlib import closing
from urllib.parse import urlencode
from urllib.request import Request

import psutil
import pytest
import redis

from benchmarks import web
from tests.e2e.cluster import Cluster, small_plan
from tests.e2e.server import wait_until
from tests.imports.pages import form_fields
from timetabler.kinds.exams.storage import MANY_ENROLMENTS

STUDENTS = MANY_ENROLMENTS + 1  # of one exam each, and so enough for a worker to copy the plan
RELEASED_WORKER_COMMAND = ["celery", "--app", "timetabler.runs.celery", "worker"]


@pytest.fixture
def cluster(tmp_path, broker):
    with closing(Cluster(tmp_path, broker)) as running:
        yield running


def import_large_file(cluster):
    """Upload and confirm a file that is too large to be read within the request."""
    browser = cluster.browser
    rows = "".join(f"student{number},EXAM{number % 7}\n" for number in range(STUDENTS))
    files = {"enrolments.csv": f"student,exam\n{rows}".encode()}
    plan, _ = browser.post(f"{cluster.url}/plans/new/", {"name": "Large", "kind": "exams"})
    preview, _ = browser.post(f"{plan}upload/", {}, files)

    def reaches(state):
        query = f"SELECT 1 FROM imports_upload WHERE large AND state = '{state}'"
        wait_until(lambda: cluster.query(query))

    reaches("ready")
    _, page = browser.open(preview)
    browser.post(f"{preview}submit/", form_fields(page) | {"confirm": ""})
    reaches("stored")
    assert students_in(cluster, "Large") == STUDENTS
    return plan


def copy_large_plan(cluster, plan):
    _, page = cluster.browser.open(f"{plan}copy/")
    fields = form_fields(page) | {"name": "Next", "parts": ["exams", "enrolments"]}
    cluster.browser.open(Request(f"{plan}copy/", urlencode(fields, doseq=True).encode()))
    done = "SELECT count(*) FROM imports_upload WHERE large AND state = 'stored'"
    wait_until(lambda: cluster.query(done) == [(2,)])
    assert students_in(cluster, "Next") == STUDENTS


def students_in(cluster, name):
    plans = f"SELECT id FROM plans_plan WHERE name = '{name}'"
    return cluster.query(f"SELECT count(*) FROM plans_student WHERE plan_id IN ({plans})")[0][0]


def test_the_import_worker_imports_with_no_other_worker(cluster):
    cluster.import_worker()
    import_large_file(cluster)
    cluster.check_health("import_worker")


def test_a_lone_run_worker_imports_and_copies_while_both_its_slots_are_busy(cluster, broker):
    def searches():
        return cluster.query("SELECT state, interruptions FROM runs_search")

    worker = psutil.Process(cluster.start(RELEASED_WORKER_COMMAND).pid)
    plan = small_plan(cluster)
    for limit in ("1 hour", "2 hours"):  # the same order twice would start one run
        web.start_run(cluster.browser, plan, limit, threads="1")
    wait_until(lambda: searches() == [("running", 0)] * 2, 240)
    assert worker.children() == []

    copy_large_plan(cluster, import_large_file(cluster))
    assert searches() == [("running", 0)] * 2
    wait_until(lambda: worker.children() == [])
    with redis.Redis.from_url(broker.url) as client:
        assert client.llen("timetabler-imports") == 0
