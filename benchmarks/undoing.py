"""Time changes to a large plan through the web, and undoing each.

    python -m benchmarks.undoing FOLDER

FOLDER has enrolments.csv (`student,exam`). The plan holds ten copies of them.
"""

import argparse
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.importing import enlarged, wait_to_write
from benchmarks.markdown import print_headings, print_row
from benchmarks.web import Browser, database, megabytes, sampling, signed_in, timed
from tests.e2e.server import Server
from tests.imports.pages import form_fields


@contextmanager
def measuring(server: Server, label: str) -> Iterator[None]:
    with (
        sampling(lambda: timed(lambda: wait_to_write(server)), 0.05) as waits,
        sampling(lambda: megabytes(server), 0.05) as memory,
    ):
        started = time.perf_counter()
        yield
        total = time.perf_counter() - started
    with database(server) as connection:
        (size,) = connection.execute("SELECT sum(size) FROM plans_tablecopy").fetchone()
    print_row(
        label,
        f"{total:.1f} s",
        f"{max(waits, default=0):.1f} s",
        f"{max(memory, default=megabytes(server)):,.0f} MB",
        f"{size / 2**20:.1f} MB",
    )


def upload(browser: Browser, plan: str, enrolments: bytes, use: str) -> str:
    """Import the enrolments, agreeing to any removal, and return the page that follows."""
    files = {"enrolments.csv": enrolments}
    preview, page = browser.wait(*browser.post(f"{plan}upload/", {}, files))
    if form_fields(page)["f0-use"] != use:
        fields = form_fields(page) | {"f0-use": use}
        preview, page = browser.wait(*browser.post(f"{preview}submit/", fields))
    removal = re.search(r'name="remove"\s+value="([^"]*)"', page)
    fields = form_fields(page) | {"confirm": "", "remove": removal[1] if removal else ""}
    _, page = browser.wait(*browser.post(f"{preview}submit/", fields))
    assert "Imported." in page, page
    return page


def undo(browser: Browser, page: str) -> None:
    address = re.findall(r'action="([^"]*/undo/)"', page)[0]
    _, page = browser.wait(*browser.post(browser.url + address, {}))
    assert "Undid change" in page, page


def main() -> None:
    parser = argparse.ArgumentParser(description="Time changes to a plan, and undoing them.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--times", type=int, default=10)
    args = parser.parse_args()
    whole = enlarged((args.folder / "enrolments.csv").read_bytes(), args.times)
    headings, *lines = whole.splitlines(keepends=True)
    late = headings + b"".join(b"late" + line for line in lines[:20])
    fresh = headings + b"".join(line for at, line in enumerate(lines) if at % 100)
    uploads = {
        "Add 20 enrolments": (late, "add"),
        "Replace with 1% fewer": (fresh, "replace"),
        "Replace with 20": (late, "replace"),
    }
    with signed_in() as (server, browser):
        plan, _ = browser.post(f"{browser.url}/plans/new/", {"name": "Large"})
        print_headings(
            "Change", "Time", "Longest wait to write", "Peak memory", "History", text_columns=1
        )
        with measuring(server, "First import"):
            upload(browser, plan, whole, "replace")
        with measuring(server, "Add a room by hand"):
            browser.post(f"{plan}rooms/new/", {"code": "Hall", "seats": "100"})
        for label, (enrolments, use) in uploads.items():
            with measuring(server, label):
                page = upload(browser, plan, enrolments, use)
            with measuring(server, "Undo that"):
                undo(browser, page)


if __name__ == "__main__":
    main()
