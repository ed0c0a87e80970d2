"""Every sort of page, in every kind of plan: its text stays in place, and axe finds nothing."""

import csv
import re
import zipfile

import pytest
from django.urls import resolve
from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.looks import LAPTOP, axe_faults, text_faults
from tests.e2e.steps import button, link
from tests.e2e.walk import Walk, routes

LONG_NAME = "Supplementary and deferred examinations of the Faculty of Humanities, second semester"
LONG_TITLE = "with Applications to Psychoneuroimmunology and Interdisciplinary Research (Part II)"
LONG_BUILDING = "Memorial Institute for Postgraduate and Continuing Education"

# The routes that the walk neither finds a link to nor can fill in.
ONE_TIME_FORMS = {"accounts:join", "accounts:reset", "accounts:setup"}
NEEDING_MAIL = {"publishing:mailing", "publishing:mailing_progress"}  # see test_notices.py
NOT_PAGES = {
    "accounts:change_member",
    "accounts:withdraw",
    "departments:cost",
    "departments:reopen",
    "departments:resolve",
    "departments:suggest",
    "departments:withdraw",
    "exports:download",
    "plans:pin",
    "plans:suggest",
    "plans:upload_cancel",
    "plans:upload_submit",
    "publishing:calendar",
    "publishing:picked_calendar",
}


def lengthened_sample(page, folder):
    """Export the sample university, make its words awkwardly long, and return the changed files."""
    button(page, "Plan settings").click()
    with page.expect_download() as downloading:
        page.locator(".menu-list:popover-open").get_by_role("link", name="Export").click()
    longer = {"exams.csv": ("title", LONG_TITLE), "rooms.csv": ("building", LONG_BUILDING)}
    with zipfile.ZipFile(downloading.value.path()) as export:
        tables = {name.rpartition("/")[2]: export.read(name) for name in export.namelist()}
    for name, (column, words) in longer.items():
        rows = list(csv.DictReader(tables[name].decode("utf-8-sig").splitlines()))
        for row in rows[::2]:
            row[column] += f" {words}"
        with (folder / name).open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
    return [folder / name for name in longer]


def open_sample(page, words):
    page.goto("/plans/new/")
    page.get_by_role("button", name=words).click()
    steps.choose(page, "Plan settings", "Rename…")
    page.get_by_label("Name").fill(LONG_NAME)
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile(r"/plans/\d+/$"))


def plan_path(page):
    return re.search(r"/plans/\d+/", page.url)[0]


def check_readers(walk, kind, folder):
    """Publish, and check the pages of those who have no account."""
    page = walk.page
    plan = plan_path(page)
    steps.publish(page)
    own = next(iter(steps.personal_links(page, folder).values()))
    button(page, "Switch it on").click()
    public = page.locator("#public-page").inner_text()
    walk.check_on_a_phone(f"{kind}, a person's own page", own)
    walk.check_on_a_phone(f"{kind}, the public page", public)
    walk.check_on_a_phone(f"{kind}, asking for a link", f"{public}link/")
    walk.open(f"{public}pick/?q=1")
    page.locator("#found .pick a").first.click()
    expect(page.locator("#picked")).to_be_visible()
    walk.check_on_a_phone(f"{kind}, picking", page.url)
    page.set_viewport_size(LAPTOP)
    page.goto(plan)


def check_in_hand(walk, kind, dark=False):
    """Check each of the workspace's views with something in hand, and then an open menu."""
    page = walk.page
    steps.open_timetable(page)
    page.locator(".tile:not(.vacant)").first.click()
    expect(page.locator("[data-open]")).to_have_attribute("data-open", re.compile(".+"))
    page.locator("#sitting [data-event]").first.click()
    expect(page.locator("#hand h2")).to_be_visible(timeout=steps.COMPILING)
    walk.check(f"{kind}, in hand", dark=dark)
    for view in page.locator("#switcher a").all()[1:]:
        view.click()
        expect(view).to_have_attribute("aria-current", "true")
        walk.check(f"{kind}, in hand, by {view.inner_text()}", axe=False)
    page.locator("#which button").first.click()
    expect(page.locator(".menu-list:popover-open")).to_be_visible()
    walk.check(f"{kind}, an open menu", axe=dark, dark=dark)
    page.keyboard.press("Escape")


def check_what_if(walk):
    """Drop a period and adopt the outcome, which leaves a draft that differs from the release."""
    page = walk.page
    steps.open_timetable(page)
    steps.choose(page.locator(".workspace-bar"), "What if", "Drop a period")
    page.locator("[name=period]").first.check()
    button(page, "Try it").click()
    expect(button(page, "Adopt")).to_be_visible(timeout=steps.COMPILING)
    walk.check("exams, a what-if's outcome", dark=True)
    button(page, "Adopt").click()


def hear_from_a_department(walk):
    """Answer for a department, so that the walk finds a request and a comment on its pages."""
    page = walk.page
    steps.open_step(page, "Departments")
    page.get_by_label("Last day for answers").fill("2999-01-01")
    button(page, "Open to departments").click()
    office = page.url
    steps.open_step(page, "Departments", "Comments")
    button(page, "Share the working draft").click()
    page.goto(office)
    page.locator("tbody th a").first.click()
    page.get_by_role("link", name="Ask for a rule about").first.click()
    page.get_by_label("In a room of its own").check()
    page.get_by_label("Why").fill(LONG_NAME)
    button(page, "Send the request").click()
    link(page, "Change").click()
    expect(page.get_by_role("heading", name="Change the request")).to_be_visible()
    walk.check("exams, changing a request")
    tabs = page.get_by_role("navigation", name="This department")
    link(tabs, "Timetable").click()
    page.get_by_role("link", name="Comment on").first.click()
    page.get_by_role("textbox", name="Comment").fill(LONG_NAME)
    button(page, "Send the comment").click()
    page.goto(f"{office}comments/")
    link(page, "Show in the timetable").click()
    expect(button(page, "Resolve")).to_be_visible()
    walk.check("exams, a comment in hand")
    page.goto("/members/")
    role = page.get_by_label("Role of Registrar")
    role.select_option("department")
    button(page.get_by_role("row").filter(has=role), "Save").click()
    expect(button(page, "Set departments")).to_be_visible()
    walk.check("a member's departments")
    page.goto(office)


def save_a_layout_and_a_token(walk):
    """Make one of each, so that there are links to the pages that change them."""
    page = walk.page
    back = page.url
    steps.open_step(page, "Reports")
    link(page, "New layout").click()
    page.get_by_label("Name", exact=True).fill(LONG_NAME)
    button(page, "Save layout").click()
    page.goto("/tokens/")
    page.get_by_label("Name").fill(LONG_NAME)
    button(page, "Make token").click()
    expect(page.locator("#token")).to_be_visible()
    walk.check("a new token", dark=True)
    link(page, f"Revoke {LONG_NAME}").click()
    walk.check("revoking a token")
    page.goto(back)


def roster_invigilators(page):
    steps.open_step(page, "Exam day")
    link(page, "Invigilation").click()
    seniors = [f"Professor Featherstonehaugh-Cholmondeley {number}" for number in range(40)]
    page.get_by_label("Senior invigilators").fill("\n".join(seniors))
    page.get_by_label("Other invigilators").fill("\n".join(f"Invigilator {n}" for n in range(110)))
    button(page, "Make the roster").click()
    steps.await_state(page, "finished")


def test_every_sort_of_page(page, tmp_path):
    walk = Walk(page)
    page.set_viewport_size(LAPTOP)

    open_sample(page, "sample university")
    exams = plan_path(page)
    steps.preview(page, lengthened_sample(page, tmp_path))
    walk.check("exams, an upload's preview")
    button(page, "Import").click()
    expect(page.get_by_text("Imported.")).to_be_visible()
    steps.solve(page, "1 second")
    walk.check("exams, a run", dark=True)
    check_readers(walk, "exams", tmp_path)
    check_what_if(walk)
    check_in_hand(walk, "exams", dark=True)
    timetable = resolve(page.evaluate("location.pathname")).kwargs
    hear_from_a_department(walk)
    save_a_layout_and_a_token(walk)
    roster_invigilators(page)
    invigilation = plan_path(page)
    check_in_hand(walk, "invigilation")
    walk.crawl("exams", [exams], within=exams)
    walk.crawl("invigilation", [invigilation], within=invigilation)

    for kind in ("weekly classes", "course sections", "duty roster"):
        open_sample(page, kind)
        steps.solve(page, "1 second")
        check_readers(walk, kind, tmp_path)
        check_in_hand(walk, kind)
        walk.crawl(kind, [plan_path(page)], within=plan_path(page))

    walk.crawl("unlinked", walk.unlinked(number=1, **timetable), within=())
    page.context.clear_cookies()
    walk.check_on_a_phone("signing in", "/sign-in/")
    forgotten = set(dict(routes())) - walk.tried - ONE_TIME_FORMS - NEEDING_MAIL - NOT_PAGES
    assert not walk.faults and not forgotten, f"{walk.report()}\nNot reached: {sorted(forgotten)}"


NARROW = "width: 30px; "
ONE_LINE = NARROW + "white-space: nowrap; "


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f'<p style="{ONE_LINE}">Linear Algebra</p>', ["overflows"]),
        ('<p style="width: 60px; height: 20px">Linear Algebra</p>', ["overflows"]),
        (f'<p style="{NARROW} overflow-wrap: anywhere">09:00</p>', ["broken word"]),
        (f'<p style="{ONE_LINE} overflow: hidden">Linear Algebra</p>', ["cut short"]),
        (f'<p style="{ONE_LINE} overflow: hidden" title="Open">Linear Algebra</p>', ["cut short"]),
        ('<p>Linear <b style="margin-left: -30px">Algebra</b></p>', ["overlaps"]),
        ('<p style="width: 3000px">Linear Algebra</p>', ["scrolls sideways"]),
        (f'<p style="{ONE_LINE} overflow: hidden" title="Linear Algebra">Linear Algebra</p>', []),
        (f'<p style="{ONE_LINE} overflow: auto">Linear Algebra</p>', []),
        ('<p style="width: 80px">Linear Algebra, back-to-back</p>', []),
    ],
)
def test_what_counts_as_a_fault_of_text(browser, body, expected):
    with browser.new_page() as page:
        page.set_content(f'<!DOCTYPE html><body style="font: 16px sans-serif">{body}')
        assert [fault.partition(":")[0] for fault in text_faults(page)] == expected


def test_a_slight_violation_counts(browser):
    with browser.new_page() as page:
        page.set_content(
            "<html lang=en><title>Exams</title><main><h1>Exams</h1><h3>Law</h3></main>"
        )
        assert axe_faults(page) == ["heading-order: <h3>Law</h3>"]
