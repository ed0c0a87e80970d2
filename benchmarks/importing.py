"""Time an import through the web, at its own size and at ten times that.

    python -m benchmarks.importing FOLDER

FOLDER has enrolments.csv (`student,exam`) and periods.csv. This starts a real `timetabler serve`
on loopback with an empty data folder, and does over HTTP what a browser would.
"""

import argparse
import csv
import io
import secrets
import sqlite3
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import psutil

from tests.e2e.server import Server
from tests.imports.pages import form_fields

POLL_SECONDS = 0.3  # as the page does


class Browser:
    def __init__(self, url: str) -> None:
        self.url, self.cookies = url, CookieJar()
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))

    def open(self, request: str | Request) -> tuple[str, str]:
        """The address after any redirects, and the page there."""
        with self.opener.open(request) as response:
            return response.url, response.read().decode()

    def post(
        self, url: str, fields: dict[str, str], files: dict[str, bytes] | None = None
    ) -> tuple[str, str]:
        boundary = secrets.token_hex(16)
        parts = [(f'name="{name}"', value.encode()) for name, value in fields.items()]
        parts += [(f'name="tables"; filename="{n}"', data) for n, data in (files or {}).items()]
        body = b"".join(
            f"--{boundary}\r\nContent-Disposition: form-data; {head}\r\n\r\n".encode()
            + data
            + b"\r\n"
            for head, data in parts
        )
        headers = {
            "Content-Type": f"multipart/form-data; boundary={boundary}",
            "X-CSRFToken": next(c.value or "" for c in self.cookies if c.name == "csrftoken"),
        }
        return self.open(Request(url, body + f"--{boundary}--\r\n".encode(), headers))

    def wait(self, url: str, page: str) -> tuple[str, str]:
        while "<progress" in page:
            time.sleep(POLL_SECONDS)
            url, page = self.open(url)
        return url, page


def enlarged(enrolments: bytes, times: int) -> bytes:
    """That many copies of the university, each with its own students and exams."""
    rows = list(csv.DictReader(io.StringIO(enrolments.decode())))
    lines = (f"{r['student']}-{n},{r['exam']}-{n}\n" for n in range(times) for r in rows)
    return ("student,exam\n" + "".join(lines)).encode()


@contextmanager
def sampling(measure: Callable[[], float], pause: float) -> Iterator[list[float]]:
    samples: list[float] = []
    over = threading.Event()

    def sample() -> None:
        while not over.wait(pause):
            samples.append(measure())

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield samples
    finally:
        over.set()
        thread.join()


def megabytes(server: Server) -> float:
    total = 0
    for process in (psutil.Process(server.process.pid), *server.children()):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 2**20


def timed(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def database(server: Server) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(server.data_dir / "timetabler.sqlite3", timeout=60))


def wait_to_write(server: Server) -> None:
    """What a run must do before it saves its progress."""
    with database(server) as connection:
        connection.execute("BEGIN IMMEDIATE")


def measure(server: Server, browser: Browser, label: str, files: dict[str, bytes]) -> float:
    plan, _ = browser.post(f"{server.url}/plans/new/", {"name": label})
    with (
        sampling(lambda: timed(lambda: browser.open(f"{server.url}/")), 0.2) as latencies,
        sampling(lambda: timed(lambda: wait_to_write(server)), 0.2) as waits,
        sampling(lambda: megabytes(server), 0.2) as memory,
    ):
        started = time.perf_counter()
        preview, page = browser.wait(*browser.post(f"{plan}upload/", {}, files))
        read = time.perf_counter() - started
        fields = form_fields(page) | {"confirm": ""}
        ended, page = browser.wait(*browser.post(f"{preview}submit/", fields))
        total = time.perf_counter() - started
    expected = files["enrolments.csv"].count(b"\n") - 1
    assert ended == plan and f"{expected:,} enrolments" in page, page
    print(
        f"| {label} | {expected:,} | {read:.1f} s | {total - read:.1f} s | {total:.1f} s "
        f"| {max(memory):,.0f} MB | {1000 * statistics.median(latencies):.0f} ms "
        f"| {1000 * max(latencies):.0f} ms | {max(waits):.1f} s |",
        flush=True,
    )
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description="Time an import through the web.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--times", type=int, default=10)
    args = parser.parse_args()
    files = {name: (args.folder / name).read_bytes() for name in ("enrolments.csv", "periods.csv")}
    larger = files | {"enrolments.csv": enlarged(files["enrolments.csv"], args.times)}
    with tempfile.TemporaryDirectory() as folder, closing(Server(Path(folder))) as server:
        browser = Browser(server.url)
        browser.open(server.setup_link)
        account = {"institution": "Benchmark", "time_zone": "UTC", "name": "Registrar"}
        account |= {"email": "registrar@example.edu", "password": secrets.token_hex(16)}
        browser.post(server.setup_link, account)
        time.sleep(10)  # the workers are still loading the engine
        print(f"{psutil.cpu_count()} cores, load average {psutil.getloadavg()[0]:.1f}\n")
        print(
            "| Size | Enrolments | To the preview | To store | Total | Peak memory "
            "| Other page, median | Slowest | Longest wait to write |\n" + "|---" * 9 + "|"
        )
        small = measure(server, browser, "1x", files)
        large = measure(server, browser, f"{args.times}x", larger)
        print(f"\n{args.times} times the size took {large / small:.1f} times as long.")


if __name__ == "__main__":
    main()
