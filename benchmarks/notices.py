"""E-mail everybody in a plan while a run is going, and kill the worker halfway, all on loopback.

python -m benchmarks.notices FOLDER
"""

import argparse
import random
import re
import time
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from itertools import cycle
from pathlib import Path

import psutil
from aiosmtpd.smtp import Envelope

from benchmarks import web
from benchmarks.markdown import print_headings, print_row
from benchmarks.serving import fetch
from tests.e2e.server import Server, wait_until
from tests.mailbox import Mailbox

STUDENT_PAUSE = 0.05
STAFF_PAUSE = 0.5
BEFORE_SECONDS = 20


class CountingMailbox(Mailbox):
    """Keeps only each message's recipient and the token of its link, which takes little time."""

    def keep(self, envelope: Envelope) -> None:
        (recipient,) = envelope.rcpt_tos
        self.append((recipient, re.findall(rb"/my/(\w+)/", envelope.content)[0].decode()))


def make_up_addresses(server: Server) -> dict[str, str]:
    """Give everybody who has a link an address, and return each address's token."""
    with web.database(server) as connection, connection:
        connection.execute("DELETE FROM people_contact")
        connection.execute(
            "INSERT INTO people_contact (plan_id, code, name, surname, address, changed) "
            "SELECT plan_id, person, 'Person ' || id, id, 'person' || id || '@example.edu', "
            "datetime('now') FROM publishing_personallink"
        )
        query = "SELECT 'person' || id || '@example.edu', token FROM publishing_personallink"
        return dict(connection.execute(query))


def is_finished(server: Server) -> bool:
    with web.database(server) as connection:
        return connection.execute("SELECT state FROM mail_mailing").fetchone() == ("done",)


def run_worker(server: Server) -> psutil.Process:
    (worker,) = (each for each in server.children() if "timetabler.runs.celery" in each.cmdline())
    return worker


def student_timer(server: Server, tokens: list[str]) -> Callable[[], float]:
    """Return what times one student's page. A page that fails takes for ever."""
    rng = random.Random(1)

    def time_page() -> float:
        good, took = fetch(f"{server.url}/my/{rng.choice(tokens)}/", time.perf_counter())
        return took if good else float("inf")

    return time_page


def staff_timer(browser: web.Browser, addresses: list[str]) -> Callable[[], float]:
    """Return what times the next of these pages."""
    turns = cycle(addresses)

    def time_page() -> float:
        try:
            return web.timed(lambda: browser.open(next(turns)))
        except OSError:
            return float("inf")

    return time_page


def print_times(name: str, seconds: list[float]) -> None:
    percentiles = [web.percentile(seconds, share) for share in (0.5, 0.95, 1)]
    print_row(name, f"{len(seconds):,}", seconds.count(float("inf")), *percentiles)


def main() -> None:
    parser = argparse.ArgumentParser(description="Send notices, and kill the worker halfway.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--per-minute", type=int, default=6000, help="the rate of sending")
    args = parser.parse_args()
    with closing(CountingMailbox()) as mailbox:
        environment = {
            "TIMETABLER_EMAIL_URL": mailbox.url,
            "TIMETABLER_EMAIL_PER_MINUTE": str(args.per_minute),
        }
        with web.signed_in(**environment) as (server, browser):
            measure(server, browser, mailbox, args.folder)


def measure(server: Server, browser: web.Browser, mailbox: Mailbox, folder: Path) -> None:
    plan = web.upload(browser, folder)
    publish = f"{web.solve(browser, plan, '5 seconds')}publish/"
    fields = web.form_fields(browser.open(publish)[1]) | {"override": "on"}
    browser.wait(*browser.post(publish, fields))
    tokens = make_up_addresses(server)
    run, _ = web.start_run(browser, plan, "2 hours")
    notices = f"{plan}releases/notices/"  # which leads to the progress once they are ordered
    preview = web.timed(lambda: browser.open(notices))
    time_student = student_timer(server, list(tokens.values()))
    time_staff = staff_timer(browser, [plan, f"{plan}releases/", f"{plan}exams/"])
    time_student()  # the first reader waits for the release to be unpacked
    with (
        web.sampling(time_student, STUDENT_PAUSE) as students_before,
        web.sampling(time_staff, STAFF_PAUSE) as staff_before,
    ):
        time.sleep(BEFORE_SECONDS)

    # The worst moment to die: the mail server has a message, and the worker does not know it.
    mailbox.silent_after = halfway = len(tokens) // 2
    began = time.perf_counter()
    mailing, _ = browser.post(notices, {"send": "1"})
    ordering = time.perf_counter() - began
    with (
        web.sampling(time_student, STUDENT_PAUSE) as students,
        web.sampling(time_staff, STAFF_PAUSE) as staff,
        web.sampling(staff_timer(browser, [mailing]), STAFF_PAUSE) as progress,
    ):
        wait_until(lambda: len(mailbox) >= halfway, seconds=7200)
        run_worker(server).kill()
        pause = web.timed(lambda: wait_until(lambda: len(mailbox) > halfway))
        while not is_finished(server):
            time.sleep(1)
    took = time.perf_counter() - began
    browser.post(f"{run}stop/", {})

    received = Counter(address for address, _ in mailbox)
    print(f"The preview took {preview:.2f} s, and ordering the notices {ordering:.2f} s.")
    print(f"{len(mailbox):,} messages to {len(tokens):,} people in {took:.0f} s.")
    print(f"The worker was killed at message {halfway:,}, and sending paused for {pause:.0f} s.")
    print(f"Missed: {len(tokens.keys() - received.keys())}.")
    print(f"Repeated: {len(mailbox) - len(received)}.")
    print(f"With a wrong link: {sum(tokens[address] != token for address, token in mailbox)}.\n")
    print_headings("Pages", "Asked", "Failed", "Median", "95%", "Slowest", text_columns=1)
    print_times("Students', before", students_before)
    print_times("Students', while sending", students)
    print_times("Staff's, before", staff_before)
    print_times("Staff's, while sending", staff)
    print_times("The mailing's own", progress)


if __name__ == "__main__":
    main()
