"""Watch the worker's memory over a long run, with a visibility timeout of 10 seconds.

python -m benchmarks.soak FOLDER
"""

import argparse
import os
import time
from pathlib import Path

from benchmarks import web
from benchmarks.markdown import print_headings, print_row
from timetabler.cli.launcher import commands

SEARCH = "SELECT state, elapsed, slices, interruptions, length(curve) FROM runs_search"


def main() -> None:
    parser = argparse.ArgumentParser(description="Watch the worker's memory over a long run.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--minutes", type=int, default=45)
    args = parser.parse_args()
    os.environ["TIMETABLER_VISIBILITY_SECONDS"] = "10"
    with web.signed_in() as (server, browser):
        plan = web.upload(browser, args.folder)
        (worker,) = (each for each in server.children() if each.cmdline() == commands.worker())
        web.start_run(browser, plan, f"{args.minutes} minutes", threads="1")
        began = time.monotonic()
        state = "queued"
        print_headings("Minute", "Worker", "Searched", "Slices", "Interruptions", "Curve")
        while state in ("queued", "compiling", "running"):
            time.sleep(60)
            with web.database(server) as connection:
                ((state, elapsed, slices, interruptions, curve),) = connection.execute(SEARCH)
            print_row(
                f"{(time.monotonic() - began) / 60:.0f}",
                f"{worker.memory_info().rss / 2**20:.0f} MB",
                f"{elapsed:,.0f} s",
                slices,
                interruptions,
                f"{curve:,} bytes",
            )
        print(f"\nThe run has {state}.")


if __name__ == "__main__":
    main()
