"""Load students' pages while a run is going and progress pages are open, all on loopback.

python -m benchmarks.serving FOLDER
"""

import argparse
import csv
import random
import re
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks import web

POLL_SECONDS = 2  # as the page does


def watch(browser: web.Browser, run: str, events: Counter[int], watcher: int) -> None:
    """Count the updates that one open progress page gets, fetching its tiles as the page does."""
    with suppress(OSError):  # the server has been closed
        shown: list[str] = []
        while "<progress" in (page := browser.open(f"{run}progress/")[1]):
            events[watcher] += 1
            revision = re.findall(r'name="revision"\s+value="(\d+)"', page)
            if revision != shown:
                shown = revision
                browser.open(f"{run}best/")
            time.sleep(POLL_SECONDS)


def fetch(address: str, due: float) -> tuple[bool, float]:
    """Return whether the page came, and how long after it was due, so that a backlog counts."""
    time.sleep(max(0, due - time.perf_counter()))
    url = urlsplit(address)
    connection = HTTPConnection(url.netloc, timeout=30)
    try:
        connection.request("GET", url.path)
        response = connection.getresponse()
        good = response.status == 200 and b"The timetable of" in response.read()
    except OSError:
        good = False
    finally:
        connection.close()
    return good, time.perf_counter() - due


def main() -> None:
    parser = argparse.ArgumentParser(description="Load students' pages during a run.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rate", type=int, default=100, help="requests a second")
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--watchers", type=int, default=50)
    args = parser.parse_args()
    with web.signed_in() as (_, browser):
        plan = web.upload(browser, args.folder)
        publish = f"{web.solve(browser, plan, '5 seconds')}publish/"
        fields = web.form_fields(browser.open(publish)[1]) | {"override": "on"}
        browser.wait(*browser.post(publish, fields))
        _, download = browser.open(f"{plan}releases/links/?format=csv")
        addresses = [row["Timetable"] for row in csv.DictReader(download.splitlines())]
        links = random.Random(1).choices(addresses, k=args.rate * args.seconds)
        run, _ = web.start_run(browser, plan, "1 hour")
        events: Counter[int] = Counter()
        for watcher in range(args.watchers):
            threading.Thread(
                target=watch, args=(browser, run, events, watcher), daemon=True
            ).start()
        time.sleep(5)
        events.clear()
        began = time.perf_counter()
        due_times = [began + number / args.rate for number in range(len(links))]
        with ThreadPoolExecutor(64) as pool:
            results = list(pool.map(fetch, links, due_times))
        took = time.perf_counter() - began
        waits = [wait for _, wait in results]
        assert 'data-state="running"' in browser.open(run)[1]
        print(f"{len(results):,} requests in {took:.1f} s: {len(results) / took:.1f} a second.")
        print(f"Errors: {sum(not good for good, _ in results)}.")
        print(", ".join(f"{share:.0%}: {web.percentile(waits, share)}" for share in (0.5, 0.95, 1)))
        print(f"{len(events)} progress pages had at least {min(events.values())} updates each.")
        browser.post(f"{run}stop/", {})


if __name__ == "__main__":
    main()
