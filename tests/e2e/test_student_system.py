"""A token and a layout made in the browser, and the manual's nightly sync on a real worker."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import button, link
from timetabler.imports.flow import SMALL_BYTES

MANUAL = Path(__file__).parents[2] / "docs/api.md"
TABLES = {
    "enrolments.csv": "student,exam\ns1,ART1\ns1,BIO1\ns2,BIO1\n",
    "periods.csv": "period,date,start,minutes\nP1,2030-01-07,09:00,180\nP2,2030-01-08,09:00,180\n",
    "rooms.csv": "room,seats\nHALL,10000\n",
}


def make_token(page):
    page.goto("/")
    link(page, "API tokens").click()
    page.get_by_label("Name").fill("Nightly sync")
    page.get_by_label("Scheduler").check()
    button(page, "Make token").click()
    secret = page.locator("#token").inner_text()
    steps.accessible(page)
    return secret


def make_layout_from_the_keyboard(page):
    """Return the id of a layout of the student, the exam and its end."""
    steps.open_step(page, "Reports")
    link(page, "New layout").click()
    preview = page.get_by_role("region", name="The first lines")
    page.get_by_label("Name", exact=True).fill("Student system")
    button(page, "Remove Title").focus()
    for following in ("Date", "Start", "End"):
        page.keyboard.press("Enter")
        expect(button(page, f"Remove {following}")).to_be_focused()
    button(page, "Remove Room").press("Enter")
    expect(preview).to_contain_text(re.compile(r"^Exam,End\s"))
    page.get_by_label("Student at each exam").press("Space")
    page.get_by_label("Column to add").select_option("person")
    button(page, "Add column").press("Enter")
    expect(page.get_by_label("Heading of Student")).to_be_focused()
    page.keyboard.type("ID")
    expect(preview).to_contain_text("Exam,End,ID")
    page.keyboard.press("Tab")
    for headings in ("Exam,ID,End", "ID,Exam,End"):
        page.keyboard.press("Enter")
        expect(preview).to_contain_text(headings)
        expect(button(page, "Move Student up")).to_be_focused()
    page.get_by_label("Times").select_option("HHMM")
    expect(preview).to_contain_text("s1,ART1,1100")
    steps.accessible(page)
    page.get_by_label("Heading of Student").press("Enter")
    address = link(page, "Student system as CSV").get_attribute("href")
    steps.accessible(page)
    return re.search(r"layouts/(\d+)/", address)[1]


def test_the_manuals_nightly_sync(page, server, tmp_path, need):
    need(shutil.which("curl") and shutil.which("jq"), "install curl and jq")
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)
    steps.make_plan(page, "Synced", [tmp_path / name for name in TABLES])
    steps.solve(page, "1 second")
    steps.publish(page)
    plan = re.search(r"/plans/\d+", page.url)[0]
    environment = {
        "PATH": os.environ["PATH"],
        "PLAN": f"{server.url}/api/v1{plan}",
        "LAYOUT": make_layout_from_the_keyboard(page),
        "TOKEN": make_token(page),
    }
    (script,) = re.findall(r"## A nightly sync\n.*?```sh\n(.*?)```", MANUAL.read_text(), re.DOTALL)

    def sync(enrolments):
        (tmp_path / "enrolments.csv").write_text(enrolments)
        command = ["sh", "-c", script]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, text=True, capture_output=True, timeout=300
        )

    late = "".join(f"a-student-who-enrolled-late-{number:012},ART1\n" for number in range(4400))
    assert len(late) > SMALL_BYTES  # so that the import worker takes it
    for _ in range(2):  # the second night finds nothing new
        night = sync(TABLES["enrolments.csv"] + late)
        assert (night.returncode, night.stderr) == (0, "")
    rows = (tmp_path / "timetable.csv").read_text().splitlines()
    assert (len(rows), rows[0], rows[-1]) == (4404, "ID,Exam,End", "s2,BIO1,1100")

    cut_short = sync(TABLES["enrolments.csv"])
    assert cut_short.returncode == 1
    assert "This would remove 4,400" in cut_short.stderr
    page.goto(f"{plan}/releases/")
    expect(page.get_by_role("row", name="Release 2 Live")).to_contain_text("by Nightly sync (API)")
    assert environment["TOKEN"] not in server.output
