"""Takes the manual's pictures by working through the sample university: scripts/screenshots."""

import io
import re
import shutil
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.e2e import steps
from tests.e2e.looks import LAPTOP, PHONE
from tests.e2e.server import Server
from tests.e2e.steps import button, link
from tests.e2e.walk import settle

IMAGES = Path(__file__).parents[2] / "docs" / "images"
MOST_BYTES = 200_000

CLOSED_ROOM = "Great Hall"


def take(page, name):
    """Save a picture of the window. A palette of 256 colours makes it a third of the size."""
    settle(page)
    page.mouse.move(0, 0)
    picture = Image.open(io.BytesIO(page.screenshot(caret="initial", animations="disabled")))
    reduced = picture.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2)
    path = IMAGES / f"{name}.png"
    reduced.save(path, optimize=True)
    print(f"{path.name}: {path.stat().st_size // 1000} KB", flush=True)


def rules_and_run(page):
    button(page, "Try a sample university").click()
    steps.choose(page, "Plan settings", "Rename…")
    page.get_by_label("Name").fill("Semester exams")
    button(page, "Rename").click()
    steps.open_step(page, "Rules")
    take(page, "rules")
    steps.solve(page, "30 seconds")
    page.reload()
    take(page, "run")


def exam_day_and_paper(page):
    steps.open_step(page, "Exam day")
    take(page, "exam-day")
    steps.open_step(page, "Reports")
    master = link(page, re.compile("^Master timetable, The whole season"))
    page.goto(master.get_attribute("href").removesuffix("#print"))
    take(page, "printed")
    page.go_back()


def what_if(page):
    """Close a room on the first day and adopt the outcome, so that there is a working draft."""
    steps.open_timetable(page)
    steps.choose(page.locator(".workspace-bar"), "What if", "Close a room")
    page.get_by_label("Room").select_option(CLOSED_ROOM)
    page.locator(".time-picker [data-ticks=cell]").first.click()
    button(page, "Try it").click()
    expect(button(page, "Adopt")).to_be_visible(timeout=steps.COMPILING)
    take(page, "what-if")
    button(page, "Adopt").click()


def open_sittings(page, exam):
    """Pick up an exam, and count the sittings that it could go to."""
    steps.pick_up(page, exam)
    return page.locator(".tile[data-to]:not(.blocked)").count()


def overview_and_workspace(page):
    """In a solved timetable no move is a gain, so misplace an exam before picking it up."""
    steps.open_step(page, "Overview")
    take(page, "overview")
    steps.open_timetable(page)
    page.goto(f"{page.url}?view=list&sort=size")
    smallest = page.locator("#view [data-event]").all()[:12]
    codes = [row.get_attribute("data-event") for row in smallest]
    exam = max(codes, key=lambda code: open_sittings(page, code))
    steps.pick_up(page, exam)
    worse = page.locator(".tile.worse", has_text="two in a row")
    worse.nth(worse.count() // 2).click()
    expect(button(page, "Undo")).to_be_enabled()
    steps.pick_up(page, exam)
    take(page, "workspace")
    button(page, "Undo").click()
    expect(page.locator("#said")).to_contain_text("Undid")


def student(page, folder):
    """Publish the draft, and show the page of a student whom it affects."""
    link(page, "Publish…").click()
    affected = steps.download(page, folder / "affected.csv", "Download the affected students")
    code = affected.read_text(encoding="utf-8-sig").splitlines()[1].partition(",")[0]
    steps.publish(page, release=2)
    address = steps.personal_links(page, folder)[code]
    page.set_viewport_size(PHONE)
    page.goto(address)
    take(page, "student")


def main():
    program = shutil.which("chromium")
    if not program:
        sys.exit("The pictures are taken with chromium, which is not on the PATH.")
    expect.set_options(timeout=30_000)
    with (
        TemporaryDirectory() as folder,
        closing(Server(Path(folder))) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(base_url=server.url, viewport=LAPTOP, locale="en-GB")
        steps.create_account(page, server.setup_link)
        rules_and_run(page)
        steps.publish(page)
        exam_day_and_paper(page)
        what_if(page)
        overview_and_workspace(page)
        student(page, Path(folder))
    if large := [path.name for path in IMAGES.glob("*.png") if path.stat().st_size > MOST_BYTES]:
        sys.exit(f"Over {MOST_BYTES // 1000} KB, so too large to commit: {', '.join(large)}")


if __name__ == "__main__":
    main()
