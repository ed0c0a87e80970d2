"""A real `timetabler serve` on loopback, and a client that does over HTTP what a browser would."""

import math
import re
import secrets
import sqlite3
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
from timetabler.tables.folder_choice import schema_in

EMAIL = "registrar@example.edu"
POLL_SECONDS = 0.3  # as the page does


class Browser:
    def __init__(self, url: str) -> None:
        self.url, self.cookies = url, CookieJar()
        self.password = secrets.token_hex(16)
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))

    def open(self, request: str | Request) -> tuple[str, str]:
        """Return the address after any redirects, and the page there."""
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
        """Reload the page until it no longer shows progress."""
        while "<progress" in page:
            time.sleep(POLL_SECONDS)
            url, page = self.open(url)
        return url, page


@contextmanager
def sampling(measure: Callable[[], float], pause: float) -> Iterator[list[float]]:
    """Take a measurement after each pause, on another thread, while the block runs."""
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
    """Return the memory of all the server's processes together."""
    total = 0
    for process in (psutil.Process(server.process.pid), *server.children()):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 2**20


def web_megabytes(server: Server) -> float:
    """Return the memory of the process that answers requests."""
    (process,) = (each for each in server.children() if "uvicorn" in each.cmdline())
    return process.memory_info().rss / 2**20


def timed(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def first_administrator(url: str, setup_link: str) -> Browser:
    browser = Browser(url)
    browser.open(setup_link)
    account = {"institution": "Benchmark", "time_zone": "UTC", "name": "Registrar"}
    browser.post(setup_link, account | {"email": EMAIL, "password": browser.password})
    return browser


def returning_administrator(url: str, password: str) -> Browser:
    browser = Browser(url)
    sign_in, _ = browser.open(url)
    browser.post(sign_in, {"username": EMAIL, "password": password})
    return browser


@contextmanager
def signed_in(**environment: str) -> Iterator[tuple[Server, Browser]]:
    """Start a server on an empty data folder, and sign its first administrator in."""
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Server(Path(folder), **environment)) as server,
    ):
        browser = first_administrator(server.url, server.setup_link)
        time.sleep(10)  # the workers are still loading the engine
        print(f"{psutil.cpu_count()} cores, load average {psutil.getloadavg()[0]:.1f}\n")
        yield server, browser


def upload(browser: Browser, folder: Path) -> str:
    """Make a plan from a folder of tables, and give its address."""
    kind = schema_in(folder).kind
    plan, _ = browser.post(f"{browser.url}/plans/new/", {"name": folder.name, "kind": kind})
    files = {path.name: path.read_bytes() for path in folder.glob("*.csv")}
    preview, page = browser.wait(*browser.post(f"{plan}upload/", {}, files))
    browser.wait(*browser.post(f"{preview}submit/", form_fields(page) | {"confirm": ""}))
    return plan


def start_run(browser: Browser, plan: str, duration: str, **more: str) -> tuple[str, str]:
    return browser.post(f"{plan}runs/new/", {"length": "other", "duration": duration, **more})


def solve(browser: Browser, plan: str, duration: str) -> str:
    """Run the plan to its end, and return the address of its timetable."""
    _, page = browser.wait(*start_run(browser, plan, duration))
    return browser.url + re.findall(r'href="(/plans/\d+/timetables/\d+/)', page)[0]


def percentile(seconds: list[float], share: float) -> str:
    return f"{1000 * sorted(seconds)[math.ceil(share * len(seconds)) - 1]:,.0f} ms"


def database(server: Server) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(server.data_dir / "timetabler.sqlite3", timeout=60))


def wait_to_write(server: Server) -> None:
    """Take the write lock, as a run does before it saves its progress."""
    with database(server) as connection:
        connection.execute("BEGIN IMMEDIATE")
