"""Things that a registrar does in many tests."""

import csv
import os
from itertools import count
from urllib.parse import urlencode

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.plain_university import plain_university

COMPILING = 240_000  # milliseconds that the first run may wait for the engine

SECRETS = ("5e" * 16, "Ab-_" * 10 + "xyz", "cut-short")
SECRET_LINKS = [
    f"/my/{SECRETS[0]}/",
    f"/my/{SECRETS[0]}/calendar.ics",
    f"/my/{SECRETS[0]}",
    f"/my/{SECRETS[2]}/",
    f"//MY//{SECRETS[2]}/nonsense",
    f"/ym/{SECRETS[0]}/",
    f"/public/{SECRETS[0]}/",
    f"/sign-in/?next=%2Fmy%2F{SECRETS[0]}%2F",
    f"/join/{SECRETS[1]}/",
    f"/jion/{SECRETS[1]}/",
    f"/setup/{SECRETS[1]}/",
    f"/password/reset/MQ/cz1abc-{SECRETS[0]}/",
    f"/password/reset/MQ/{SECRETS[2]}/",
]

_shots = count()


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def link(page, name):
    return page.get_by_role("link", name=name, exact=True)


def create_account(page, setup_link):
    page.goto(setup_link)
    page.get_by_label("Institution").fill("Example University")
    page.get_by_label("Your name").fill("Registrar")
    page.get_by_label("E-mail address").fill("registrar@example.edu")
    page.get_by_label("Password").fill("a long enough password")
    page.get_by_role("button", name="Create account").click()
    expect(page.get_by_role("button", name="Account")).to_be_visible()


def open_step(page, step, tab=None):
    """Open a step of the side bar and, if given, one of the tabs under its heading."""
    link(page.get_by_role("navigation", name="This plan"), step).click()
    if tab:
        link(page.get_by_role("navigation", name=step, exact=True), tab).click()


def choose(page, menu, item):
    """Open a menu by its button, and choose one of its links or buttons."""
    button(page, menu).click()
    opened = page.locator(".menu-list:popover-open")
    link(opened, item).or_(button(opened, item)).click()


def accessible(page):
    """Axe finds nothing serious. TIMETABLER_SCREENSHOTS names a folder for a picture of each."""
    page.wait_for_load_state()
    if folder := os.environ.get("TIMETABLER_SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{next(_shots):02}.png", full_page=True, caret="initial")
    # To preload imported style sheets, axe would add inline styles, which the policy forbids.
    options = {"resultTypes": ["violations"], "preload": False}
    assert [
        (each["id"], each["nodes"][0]["html"])
        for each in Axe().run(page, options=options).response["violations"]
        if each["impact"] in ("serious", "critical")
    ] == []


def write_tables(folder, students=600):
    """A generated university as CSV files, whose paths are returned."""
    problem = plain_university(students=students)
    tables = {
        "enrolments": [("student", "exam")]
        + [(student, exam.code) for exam in problem.exams for student in exam.students],
        "exams": [("exam", "title", "minutes")]
        + [(exam.code, exam.title, exam.minutes) for exam in problem.exams],
        "periods": [("period", "date", "start", "minutes")]
        + [(p.code, p.start.date(), f"{p.start:%H:%M}", p.minutes) for p in problem.periods],
        "rooms": [("room", "seats")] + [(room.code, room.seats) for room in problem.rooms],
    }
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return [folder / f"{name}.csv" for name in tables]


def make_plan(page, name, files):
    page.goto("/")
    page.get_by_role("link", name="New plan").click()
    page.get_by_label("Name").fill(name)
    page.get_by_role("button", name="Create plan").click()
    upload(page, files)


def upload(page, files):
    preview(page, files)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("Imported.")).to_be_visible()


def preview(page, files):
    open_step(page, "Data", "Upload")
    page.locator("input[type=file]").set_input_files(files)
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.get_by_role("heading", name="Check before importing")).to_be_visible()


def start_run(page, duration):
    open_step(page, "Solve")
    submit_run(page, duration)


def submit_run(page, duration, method="auto"):
    page.get_by_label("Another length").check()
    page.get_by_label("Work for").fill(duration)
    page.get_by_text("Advanced").click()
    page.get_by_label("Method").select_option(method)
    page.get_by_label("Threads").fill("1")
    page.get_by_role("button", name="Start run").click()


def await_state(page, state):
    expect(page.locator("#run")).to_have_attribute("data-state", state, timeout=COMPILING)


def await_valid_timetable(page):
    """Wait for the run to end. If a busy machine left it too little time, give it more."""
    await_state(page, "finished")
    if page.get_by_text("This timetable breaks hard rules").count():
        page.get_by_label("How much longer").fill("1 hour")
        button(page, "Give it longer").click()
        expect(page.get_by_text("Every hard rule is kept")).to_be_visible(timeout=COMPILING)
        button(page, "Stop and keep the best").click()
        await_state(page, "stopped")
    expect(page.get_by_text("Every hard rule is kept")).to_be_visible()


def open_timetable(page):
    open_step(page, "Timetable")
    expect(page.locator("#workspace")).to_be_visible()


def pick_up(page, exam):
    """Open the workspace with an exam in hand, and return the code of its tile."""
    page.goto(f"{page.url.partition('?')[0]}?{urlencode({'event': exam})}", timeout=COMPILING)
    return page.locator(".tile.home").get_attribute("data-slot")


def drag(page, row, place):
    """Drag a row. The places that can take it are known only once it has been picked up."""
    row.hover()
    page.mouse.down()
    page.locator("#view").hover()
    expect(page.locator(".tiles.holding")).to_be_visible()
    for _ in range(2):  # a browser sends `dragover` only on the second move
        place.hover()
    page.mouse.up()


def download(page, path, name="Download CSV"):
    with page.expect_download() as downloading:
        link(page, name).click()
    downloading.value.save_as(path)
    return path


def solve(page, duration):
    start_run(page, duration)
    await_state(page, "finished")


def publish(page, release=1):
    open_timetable(page)
    link(page, "Publish…").click()
    button(page, f"Publish as release {release}").click()
    expect(link(page, "Download for a mail merge")).to_be_visible()


def personal_links(page, folder):
    """The address of each person's own page, by their code, from the Publish step."""
    merge = download(page, folder / "links.csv", "Download for a mail merge")
    with merge.open(encoding="utf-8-sig") as file:
        return {next(iter(row.values())): row["Timetable"] for row in csv.DictReader(file)}
