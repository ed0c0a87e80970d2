"""Measure the web server's peak memory for each download, alone and two at once.

    python -m benchmarks.downloading FOLDER --keep DIR

FOLDER is an exam plan. The first call imports it into DIR, solves it twice and publishes the first
timetable, and later calls reuse that. Each measurement has a new uvicorn on loopback, and
reads the peak that Linux records for its process.
"""

import argparse
import json
import re
import socket
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks import web
from benchmarks.markdown import print_headings, print_row
from tests.e2e.server import Server, own_environment

CHUNK = 2**20


def build(folder: Path, keep: Path) -> dict[str, str]:
    """Return the administrator's password, and the paths of the plan and its timetables."""
    with closing(Server(keep)) as server:
        browser = web.first_administrator(server.url, server.setup_link)
        plan = web.upload(browser, folder)
        first = web.solve(browser, plan, "20 seconds")
        second = web.solve(browser, plan, "30 seconds")
        publish = f"{first}publish/"
        fields = web.form_fields(browser.open(publish)[1]) | {"override": "on"}
        browser.wait(*browser.post(publish, fields))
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
        "Load on students, XLSX": f"{first}reports/load/?format=xlsx",
        "Students affected, XLSX": f"{compare}&list=people&format=xlsx",
        "Seats, XLSX": f"{first}exam-day/seats/?format=xlsx",
        "Personal links, CSV": f"{plan}releases/links/?format=csv",
        "Export": f"{plan}export/",
    }


@contextmanager
def serving(keep: Path, password: str) -> Iterator[tuple[int, web.Browser]]:
    """Start the web server alone, and yield its process and a browser that is signed in."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command = [sys.executable, "-m", "uvicorn", "timetabler.asgi:application"]
        command += ["--fd", str(listener.fileno()), "--log-level", "warning", "--lifespan", "off"]
        environment = own_environment() | {"TIMETABLER_DATA_DIR": str(keep)}
        process = subprocess.Popen(command, env=environment, pass_fds=[listener.fileno()])
        try:
            url = f"http://127.0.0.1:{listener.getsockname()[1]}"
            yield process.pid, web.returning_administrator(url, password)
        finally:
            process.terminate()
            process.wait()


def peak_megabytes(pid: int) -> str:
    status = Path(f"/proc/{pid}/status").read_text()
    kilobytes = int(re.findall(r"VmHWM:\s*(\d+)", status)[0])
    return f"{kilobytes / 1024:,.0f} MB"


def fetch(browser: web.Browser, path: str) -> None:
    with browser.opener.open(browser.url + path) as response:
        assert "attachment" in response.headers["Content-Disposition"]
        while response.read(CHUNK):
            pass


def measure(keep: Path, password: str, paths: list[str]) -> str:
    """Fetch the downloads from a new server, two at a time, and return its peak."""
    with serving(keep, password) as (pid, browser), ThreadPoolExecutor(2) as pool:
        list(pool.map(partial(fetch, browser), paths))
        return peak_megabytes(pid)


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
    peak = partial(measure, args.keep, built["password"])
    paths = downloads(built)
    print_headings("Download", "One", "Two at once", text_columns=1)
    for label, path in paths.items():
        if re.search(args.only, label):
            print_row(label, peak([path]), peak([path, path]))
    if re.search(args.only, "All"):
        print_row("All of them, from one server", "", peak(list(paths.values())))


if __name__ == "__main__":
    main()
