"""Time the editor through the web, on each of some folders of tables.

python -m benchmarks.editing FOLDER [FOLDER ...]
"""

import argparse
import html
import random
import re
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlencode

from benchmarks import web
from benchmarks.markdown import print_headings, print_row


def values(attribute: str, page: str) -> list[str]:
    """Every value that the attribute has in the page."""
    return [html.unescape(each) for each in re.findall(f'{attribute}="([^"]*)"', page)]


def measure(browser: web.Browser, folder: Path, moves: int) -> None:
    timetable = web.solve(browser, web.upload(browser, folder), "10 seconds")
    editor, page = browser.post(f"{timetable}draft/", {})
    took = defaultdict(list)
    rng = random.Random(1)

    def timed(name: str, request: Callable[..., tuple[str, str]], *arguments: object) -> str:
        started = time.perf_counter()
        _, answer = request(*arguments)
        took[name].append(time.perf_counter() - started)
        return answer

    timed("Loading the engine, once", browser.open, f"{editor}status/")
    for _ in range(20):
        timed("Grid", browser.open, editor)
    for exam in rng.sample(values("data-event", page), moves):
        query = urlencode({"event": exam})
        hints = timed("Preview", browser.open, f"{editor}preview/?{query}")
        timed("Best moves", browser.open, f"{editor}panel/?{query}")
        places = values("data-to", hints)
        if not places:  # a section with only one pattern
            continue
        fields = {"action": "move", "event": exam, "to": rng.choice(places)}
        fields |= {"revision": values(r'name="revision"\s+value', page)[0], "confirmed": "yes"}
        page = timed("Drop", browser.post, f"{editor}change/", fields)
        assert "Moved " in page, page
    for name, seconds in took.items():
        print_row(
            folder.name,
            name,
            len(seconds),
            web.percentile(seconds, 0.5),
            web.percentile(seconds, 0.95),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the editor through the web.")
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--moves", type=int, default=100)
    args = parser.parse_args()
    with web.signed_in() as (_, browser):
        print_headings("Plan", "Request", "Times", "Median", "95th percentile", text_columns=2)
        for folder in args.folders:
            measure(browser, folder, args.moves)


if __name__ == "__main__":
    main()
