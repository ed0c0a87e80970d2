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


def values(attribute: str, page: str) -> list[str]:
    return [html.unescape(each) for each in re.findall(f'{attribute}="([^"]*)"', page)]


def measure(browser: web.Browser, folder: Path, moves: int) -> None:
    timetable = web.solve(browser, web.upload(browser, folder), "10 seconds")
    editor, page = browser.post(f"{timetable}draft/", {})
    took, rng = defaultdict(list), random.Random(1)

    def ask(name: str, request: Callable[..., tuple[str, str]], *arguments: object) -> str:
        started = time.perf_counter()
        _, answer = request(*arguments)
        took[name].append(time.perf_counter() - started)
        return answer

    ask("Loading the engine, once", browser.open, f"{editor}status/")
    for _ in range(20):
        ask("Grid", browser.open, editor)
    for exam in rng.sample(values("data-event", page), moves):
        query = urlencode({"event": exam})
        hints = ask("Preview", browser.open, f"{editor}preview/?{query}")
        ask("Best moves", browser.open, f"{editor}panel/?{query}")
        if not (places := values("data-to", hints)):  # a section with only one pattern
            continue
        fields = {"action": "move", "event": exam, "to": rng.choice(places)}
        fields |= {"revision": values('name="revision" value', page)[0], "confirmed": "yes"}
        page = ask("Drop", browser.post, f"{editor}change/", fields)
        assert "Moved " in page, page
    for name, seconds in took.items():
        figures = " | ".join(web.percentile(seconds, share) for share in (0.5, 0.95))
        print(f"| {folder.name} | {name} | {len(seconds)} | {figures} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the editor through the web.")
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--moves", type=int, default=100)
    args = parser.parse_args()
    with web.signed_in() as (_, browser):
        print("| Plan | Request | Times | Median | 95th percentile |\n|---|---|---:|---:|---:|")
        for folder in args.folders:
            measure(browser, folder, args.moves)


if __name__ == "__main__":
    main()
