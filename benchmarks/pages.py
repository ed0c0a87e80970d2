"""Time picking up, dropping, publishing and every other page, over HTTP against a real server.

    python -m benchmarks.pages FOLDER [--keep DIR]

The folder is imported and solved, into DIR if that is given, and later calls reuse it. Each
measurement has a new server on a copy of that, and so begins cold and with nothing published.
"""

import argparse
import html
import json
import random
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psutil

from benchmarks import web
from benchmarks.markdown import print_headings, print_row
from tests.e2e.server import Server
from tests.imports.pages import form_fields

SECONDS_FOR_A_PAGE = 1.5  # after which it is not asked for again
FEWEST_REPEATS = 2
MOST_REPEATS = 20
LOADED_PART = re.compile(r'hx-get="([^"]*)"\s+hx-trigger="load')


def values(attribute: str, page: str) -> list[str]:
    """Return every value that the attribute has in the page."""
    return [html.unescape(each) for each in re.findall(f'{attribute}="([^"]+)"', page)]


def report(name: str, seconds: list[float]) -> None:
    """Print the first request apart from the rest."""
    first, *rest = seconds
    later = [web.percentile(rest, share) if rest else "" for share in (0.5, 0.95)]
    print_row(name, web.percentile([first], 1), len(rest) or "", *later)


class Registrar:
    """Makes the requests that the pages make, and times them."""

    def __init__(self, server: Server, browser: web.Browser, plan: str) -> None:
        self.server, self.browser, self.plan = server, browser, plan
        self.rng = random.Random(1)

    def get(self, path: str) -> str:
        return self.browser.open(self.server.url + path)[1]

    def load(self, path: str) -> None:
        """Fetch a page, and then the parts that it asks for as soon as it is shown."""
        for part in LOADED_PART.findall(self.get(path)):
            self.load(html.unescape(part))

    def time_page(self, name: str, path: str) -> None:
        seconds = [web.timed(partial(self.load, path))]
        while len(seconds) <= MOST_REPEATS:
            seconds.append(web.timed(partial(self.load, path)))
            if len(seconds) > FEWEST_REPEATS and sum(seconds[1:]) > SECONDS_FOR_A_PAGE:
                break
        report(name, seconds)

    def publish(self, name: str, timetable: str) -> None:
        """Publish, while somebody else keeps taking the database's write lock."""
        address = f"{self.server.url}{timetable}publish/"
        fields = form_fields(self.browser.open(address)[1]) | {"override": "on"}
        wait = partial(web.timed, partial(web.wait_to_write, self.server))
        with web.sampling(wait, 0.02) as waits:
            began = time.perf_counter()
            _, page = self.browser.wait(*self.browser.post(address, fields))
            took = time.perf_counter() - began
        assert "is published" in page, page
        report(name, [took])
        report("Longest wait of a writer meanwhile", [max(waits, default=0)])

    def edit(self, draft: str, moves: int) -> None:
        """Open a tile, pick up one of its events and drop it, as static/workspace.js does."""
        page = self.get(draft)
        slots, revision = values("data-slot", page), values(r'name="revision"\s+value', page)[0]
        opened, picked, dropped = [], [], []
        for _ in range(20 * moves):
            if len(dropped) > moves:
                break
            state = {"slot": self.rng.choice(slots)}
            seconds, sitting = self._draw(draft, state, "sitting")
            opened.append(seconds)
            if not (events := values("data-event", sitting)):
                continue
            event = self.rng.choice(events)
            seconds, hints = self._draw(draft, state | {"event": event}, "hints hand")
            picked.append(seconds)
            if not (places := values("data-to", hints)):
                continue
            # Most places break a hard rule, so the draft gets harder to judge as this goes on.
            fields = {"action": "move", "event": event, "to": self.rng.choice(places)}
            address = f"{self.server.url}{draft}edit/change/?{urlencode(state)}"
            began = time.perf_counter()
            _, page = self.browser.post(
                address, fields | {"revision": revision, "confirmed": "yes"}
            )
            seconds, before = time.perf_counter() - began, revision
            revision = values(r'name="revision"\s+value', page)[0]
            if revision != before:  # and so the move was not refused
                dropped.append(seconds)
        report("Open a sitting", opened)
        report("**Pick up, with its panel**", picked)
        report("**Drop**", dropped)

    def _draw(self, draft: str, state: dict[str, str], parts: str) -> tuple[float, str]:
        began = time.perf_counter()
        answer = self.get(f"{draft}parts/?{urlencode(state | {'parts': parts})}")
        return time.perf_counter() - began, answer

    def pages(self, draft: str) -> Iterator[tuple[str, str]]:
        """Yield the name and path of each page, once there is a release and an edited draft."""
        plan = self.plan
        yield "Workspace", draft
        page = self.get(draft)
        for view in dict.fromkeys(re.findall(r'href="\?view=(\w+)"', page)):
            yield f"Workspace by {view}", f"{draft}?view={view}"
        yield "Search", f"{draft}search/?q=1"
        for rule in re.findall(r'figures/([\w-]+)/"', page)[:1]:
            yield "A figure's people", f"{draft}figures/{rule}/"
        yield "Broken rules", f"{draft}broken-rules/"
        yield "Overview with a draft", plan
        yield "Publish step", f"{plan}releases/"
        yield "Compare", f"{plan}timetables/compare/?after={Path(draft).name}"
        yield "Timetables", f"{plan}timetables/"
        yield "Personal links", f"{plan}releases/links/"
        yield "Plans", "/"
        yield "Solve", f"{plan}solve/"
        yield "Run", f"{plan}runs/1/"
        yield "Check", f"{plan}check/"
        yield "Settings", f"{plan}settings/"
        lists = self.get(f"{plan}upload/")
        for name in ("exams", "enrolments", "students", "rooms", "periods", "sections", "classes"):
            if f'href="{plan}{name}/"' in lists:
                yield name.capitalize(), f"{plan}{name}/"
        if f'href="{plan}day/"' in lists:
            yield "Exam day", f"{plan}day/"
        yield "Reports", f"{draft}reports/"
        for slug in dict.fromkeys(re.findall(r'reports/([\w-]+)/"', self.get(f"{draft}reports/"))):
            yield f"Report {slug}", f"{draft}reports/{slug}/"


def build(folder: Path, keep: Path, seconds: int) -> dict[str, str]:
    """Return the administrator's password, and the paths of the plan and its timetable."""
    with closing(Server(keep)) as server:
        browser = web.first_administrator(server.url, server.setup_link)
        plan = web.upload(browser, folder)
        result = web.solve(browser, plan, f"{seconds} seconds")
    return {
        "plan": urlsplit(plan).path,
        "result": urlsplit(result).path,
        "password": browser.password,
    }


def measure(data: Path, built: dict[str, str], moves: int) -> None:
    with closing(Server(data)) as server:
        browser = web.returning_administrator(server.url, built["password"])
        time.sleep(10)  # the workers are still loading the engine
        print(f"{psutil.cpu_count()} cores, load average {psutil.getloadavg()[0]:.1f}\n")
        print_headings("Request", "First", "Repeats", "Median", "95th percentile", text_columns=1)
        registrar = Registrar(server, browser, built["plan"])
        registrar.time_page("Overview, on a server that has just started", built["plan"])
        registrar.time_page("A run's timetable", built["result"])
        registrar.publish("**Publish**, making everybody's link", built["result"])
        draft = urlsplit(browser.post(f"{server.url}{built['result']}draft/", {})[0]).path
        draft = draft.removesuffix("edit/")
        registrar.edit(draft, moves)
        for name, path in registrar.pages(draft):
            registrar.time_page(name, path)
        registrar.publish("**Publish** the edited draft", draft)
        print(f"\nThe web process ends with {web.web_megabytes(server):,.0f} MB.")


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the pages of a plan through the web.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--keep", type=Path, help="a data folder to make or reuse")
    parser.add_argument("--moves", type=int, default=40)
    parser.add_argument("--seconds", type=int, default=60, help="to solve for")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        keep = args.keep or Path(scratch, "kept")
        record = keep / "benchmark.json"
        if not record.exists():
            keep.mkdir(parents=True, exist_ok=True)
            record.write_text(json.dumps(build(args.folder, keep, args.seconds)))
        data = shutil.copytree(keep, Path(scratch, "data"))
        measure(data, json.loads(record.read_text()), args.moves)


if __name__ == "__main__":
    main()
