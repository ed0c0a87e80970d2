"""Measure the web server's peak memory for each download, alone and two at once.

    python -m benchmarks.downloading FOLDER --keep DIR

FOLDER is an exam plan. The first call imports it into DIR, solves it twice and publishes the first
timetable, and later calls reuse that. Each measurement has a new `timetabler serve` on loopback,
and reads the peak that Linux records for its web process.
"""

import argparse
import json
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from benchmarks import web
from benchmarks.markdown import print_headings, print_row
from tests.e2e.server import Server

CHUNK = 2**20


def build(folder: Path, keep: Path) -> dict[str, str]:
    """Return the administrator's password, and the paths of the plan and its timetables."""
    with closing(Server(keep)) as server:
        browser = web.first_administrator(server.url, server.setup_link)
        plan = web.upload(browser, folder)
        first = web.solve(browser, plan, "20 seconds")
        second = web.solve(browser, plan, "30 seconds")
        publish = f"{first}publish/"
        browser.post(publish, web.form_fields(browser.open(publish)[1]) | {"override": "on"})
    paths = {"plan": plan, "first": first, "second": second}
    return {name: urlsplit(url).path for name, url in paths.items()} | {
        "password": browser.password
    }


def downloads(built: dict[str, str]) -> dict[str, str]:
    plan, first = built["plan"], built["first"]
    before, after = (Path(built[name]).name for name in ("first", "second"))
    compare = f"{plan}timetables/compare/?before={before}&after={after}"
    return {
        "By student, XLSX": f"{first}reports/by-person/?format=xlsx",
        "By student, CSV": f"{first}reports/by-person/?format=csv",
        "Load on students, XLSX": f"{first}reports/load/?format=xlsx",
        "Students affected, XLSX": f"{compare}&list=people&format=xlsx",
        "Seats, XLSX": f"{first}exam-day/seats/?format=xlsx",
        "Personal links, CSV": f"{plan}releases/links/?format=csv",
        "Export": f"{plan}export/",
    }


@contextmanager
def serving(keep: Path, password: str) -> Iterator[tuple[psutil.Process, web.Browser]]:
    """Start a server, and yield the process that listens and a browser that is signed in."""
    with closing(Server(keep)) as server:
        browser = web.Browser(server.url)
        sign_in, _ = browser.open(server.url)
        browser.post(sign_in, {"username": web.EMAIL, "password": password})
        port = urlsplit(server.url).port
        for process in (*server.children(), psutil.Process(server.process.pid)):
            if any(each.laddr.port == port for each in process.net_connections()):
                yield process, browser
                return


def peak_megabytes(process: psutil.Process) -> str:
    status = Path(f"/proc/{process.pid}/status").read_text()
    kilobytes = int(re.findall(r"VmHWM:\s*(\d+)", status)[0])
    return f"{kilobytes / 1024:,.0f} MB"


def fetch(browser: web.Browser, path: str) -> int:
    """Download a file, and return its size."""
    size = 0
    with browser.opener.open(browser.url + path) as response:
        assert "attachment" in response.headers["Content-Disposition"]
        while chunk := response.read(CHUNK):
            size += len(chunk)
    return size


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the memory that downloads take.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--keep", type=Path, required=True, help="a data folder to make or reuse")
    parser.add_argument("--only", default="", help="a pattern for the downloads to measure")
    args = parser.parse_args()
    record = args.keep / "benchmark.json"
    if not record.exists():
        args.keep.mkdir(parents=True, exist_ok=True)
        record.write_text(json.dumps(build(args.folder, args.keep)))
    built = json.loads(record.read_text())
    print_headings("Download", "File", "Before", "One", "Then two at once", text_columns=1)
    for label, path in downloads(built).items():
        if not re.search(args.only, label):
            continue
        with serving(args.keep, built["password"]) as (process, browser):
            idle = peak_megabytes(process)
            size = fetch(browser, path)
            one = peak_megabytes(process)
            with ThreadPoolExecutor(2) as pool:
                list(pool.map(fetch, [browser, browser], [path, path]))
            print_row(label, f"{size / 2**20:,.0f} MB", idle, one, peak_megabytes(process))


if __name__ == "__main__":
    main()
