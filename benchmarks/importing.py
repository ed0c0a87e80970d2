"""Time an import through the web, at its own size and at ten times that.

    python -m benchmarks.importing FOLDER

FOLDER has enrolments.csv (`student,exam`) and periods.csv. This starts a real `timetabler serve`
on loopback with an empty data folder, and does over HTTP what a browser would.
"""

import argparse
import csv
import io
import statistics
import time
from pathlib import Path

from benchmarks.markdown import print_headings, print_row
from benchmarks.web import Browser, megabytes, sampling, signed_in, timed, wait_to_write
from tests.e2e.server import Server
from tests.imports.pages import form_fields


def enlarged(enrolments: bytes, times: int) -> bytes:
    """Return that many copies of the university, each with its own students and exams."""
    rows = list(csv.DictReader(io.StringIO(enrolments.decode())))
    lines = (
        f"{row['student']}-{copy},{row['exam']}-{copy}\n" for copy in range(times) for row in rows
    )
    return ("student,exam\n" + "".join(lines)).encode()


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
    print_row(
        label,
        f"{expected:,}",
        f"{read:.1f} s",
        f"{total - read:.1f} s",
        f"{total:.1f} s",
        f"{max(memory):,.0f} MB",
        f"{1000 * statistics.median(latencies):.0f} ms",
        f"{1000 * max(latencies):.0f} ms",
        f"{max(waits):.1f} s",
    )
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description="Time an import through the web.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--times", type=int, default=10)
    args = parser.parse_args()
    files = {name: (args.folder / name).read_bytes() for name in ("enrolments.csv", "periods.csv")}
    larger = files | {"enrolments.csv": enlarged(files["enrolments.csv"], args.times)}
    with signed_in() as (server, browser):
        print_headings(
            "Size",
            "Enrolments",
            "To the preview",
            "To store",
            "Total",
            "Peak memory",
            "Other page, median",
            "Slowest",
            "Longest wait to write",
            text_columns=1,
        )
        small = measure(server, browser, "1x", files)
        large = measure(server, browser, f"{args.times}x", larger)
        print(f"\n{args.times} times the size took {large / small:.1f} times as long.")


if __name__ == "__main__":
    main()
