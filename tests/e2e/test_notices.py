"""Real workers send notices. One is killed with a message in flight, and the other takes over."""

from collections import Counter
from contextlib import closing

import psutil
import psycopg
from playwright.sync_api import expect

from benchmarks import web
from tests.e2e.cluster import Cluster, small_plan
from tests.e2e.server import wait_until
from tests.e2e.walk import Walk

# Every fifth student has an address.
ADDRESSES = """
    INSERT INTO people_contact (plan_id, code, name, surname, address, changed)
    SELECT plan_id, code, '', '', 'student' || id || '@example.edu', now() FROM plans_student
    WHERE id % 5 = 0 RETURNING address
"""


def is_connected(worker, port):
    connections = psutil.Process(worker.pid).net_connections()
    return any(each.raddr and each.raddr.port == port for each in connections)


def test_a_killed_worker_misses_nobody_and_repeats_one(
    tmp_path, broker, database, mailbox, browser
):
    environment = {
        "TIMETABLER_EMAIL_URL": mailbox.url,
        "TIMETABLER_EMAIL_PER_MINUTE": "60000",
        "TIMETABLER_LEASE_SECONDS": "5",
    }
    with (
        closing(Cluster(tmp_path, broker, database, **environment)) as cluster,
        browser.new_page() as page,
    ):
        workers = [cluster.worker(), cluster.worker()]
        plan = small_plan(cluster)
        with psycopg.connect(database.url) as connection:
            addresses = {address for (address,) in connection.execute(ADDRESSES)}
        mailbox.silent_after = 50
        for cookie in cluster.browser.cookies:
            page.context.add_cookies(
                [{"name": cookie.name, "value": cookie.value, "url": cluster.url}]
            )
        page.goto(f"{web.solve(cluster.browser, plan, '1 second')}publish/")
        expect(page.get_by_text(f"{len(addresses)} people get a notice")).to_be_visible()
        page.get_by_role("button", name="Publish as release 1").click()
        page.get_by_role("link", name="See who was reached").click()

        wait_until(lambda: len(mailbox) == 50)
        expect(page.get_by_role("heading", name="49 of ")).to_be_visible()
        (sender,) = (worker for worker in workers if is_connected(worker, mailbox.port))
        sender.kill()

        expect(page.get_by_text("Finished")).to_be_visible()
        received = Counter(message["To"] for message in mailbox)
        assert set(received) == addresses
        assert [each for each, count in received.items() if count > 1] == [mailbox[49]["To"]]
        assert len(mailbox) == len(addresses) + 1
        assert mailbox[50]["Message-ID"] == mailbox[49]["Message-ID"]

        walk = Walk(page)
        walk.check("a mailing")
        assert not walk.faults, walk.report()
    assert "Traceback" not in (tmp_path / "log").read_text()
