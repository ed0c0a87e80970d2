"""Watch the worker's memory over a long run, with a visibility timeout of 10 seconds.

python -m benchmarks.soak FOLDER
"""

import argparse
import os
import time
from pathlib import Path

from benchmarks import web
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
        began, state = time.monotonic(), "queued"
        print(
            "| Minute | Worker | Searched | Slices | Interruptions | Curve |\n" + "|---:" * 6 + "|"
        )
        while state in ("queued", "compiling", "running"):
            time.sleep(60)
            with web.database(server) as connection:
                ((state, elapsed, slices, interruptions, curve),) = connection.execute(SEARCH)
            minute, megabytes = (time.monotonic() - began) / 60, worker.memory_info().rss / 2**20
            print(
                f"| {minute:.0f} | {megabytes:.0f} MB "
                f"| {elapsed:,.0f} s | {slices} | {interruptions} | {curve:,} bytes |",
                flush=True,
            )
        print(f"\nThe run has {state}.")


if __name__ == "__main__":
    main()
