"""What a page says when its requests fail, and many live pages in one browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import accessible, button, link


def failures(page):
    return page.locator("#failures")


def sample_plan(page):
    button(page, "Try a sample university").click()


def test_a_list_says_why_it_could_not_be_searched_and_keeps_its_rows(page):
    sample_plan(page)
    steps.open_step(page, "Data", "Exams")
    search = page.get_by_role("searchbox")
    searches = re.compile(r"\?.*q=")
    for status, words in [(403, "refused"), (500, "went wrong"), (502, "not answering")]:
        page.route(searches, lambda route, _, status=status: route.fulfill(status=status))
        search.fill(str(status))
        expect(failures(page)).to_contain_text(words)
        page.unroute(searches)

    page.context.set_offline(True)
    search.fill("a")
    expect(failures(page)).to_contain_text("could not be reached")
    page.context.set_offline(False)
    search.fill("")
    expect(failures(page)).to_be_empty()

    page.context.clear_cookies()
    search.fill("b")
    expect(failures(page)).to_contain_text("signed out")
    expect(page.locator("#listing tbody tr").first).to_be_visible()
    link(page, "Sign in again").click()
    expect(page.get_by_label("Password")).to_be_visible()


@pytest.fixture
def editor(page, tmp_path):
    steps.make_plan(page, "Lost moves", steps.write_tables(tmp_path))
    steps.start_run(page, "1 second")
    steps.await_state(page, "finished")
    steps.open_timetable(page)
    page.locator(".tile:not(.vacant)").first.click()
    page.locator("#sitting [data-event]").last.click()
    button(page, "Pin here").click(timeout=steps.COMPILING)  # which makes it a draft
    expect(page.locator("#said")).to_contain_text("This is now a draft")
    button(page, "Undo").click()
    expect(page.locator("#said")).to_contain_text("Undid")
    return page


def test_a_lost_move_does_not_look_made(editor):
    page = editor
    exam = page.locator("#sitting [data-event]").last.get_attribute("data-event")
    row, sitting = page.locator(f'[data-event="{exam}"]'), page.locator("[data-open]")

    def pick_up():
        row.click()
        expect(page.get_by_role("heading", name="Best moves")).to_be_visible()
        return page.locator("[data-to]:not(.blocked)").first

    home = sitting.get_attribute("data-open")
    hint = pick_up()
    page.context.set_offline(True)
    hint.click()
    expect(failures(page)).to_contain_text("Your change may not have been saved")
    expect(page.locator("#said")).to_contain_text("not confirmed")
    expect(page.locator("[data-to], [aria-pressed=true]")).to_have_count(0)
    expect(sitting).to_have_attribute("data-open", home)
    expect(row).to_be_visible()
    accessible(page)

    page.context.set_offline(False)
    hint = pick_up()
    expect(failures(page)).to_contain_text("Your change may not have been saved")
    target = hint.get_attribute("data-to")
    hint.click()
    expect(row).to_have_count(0)
    page.locator(f'.tile[data-slot="{target}"]').click()
    expect(row).to_be_visible()
    expect(failures(page)).to_be_empty()

    hint = pick_up()
    page.context.clear_cookies(name="csrftoken")
    hint.click()
    expect(failures(page)).to_contain_text("Your change was not saved")
    expect(sitting).to_have_attribute("data-open", target)
    expect(row).to_be_visible()


def test_ten_open_run_pages_all_stay_live_and_leave_the_site_usable(page, tmp_path):
    """A browser opens at most six connections to a site, for all its tabs together."""
    steps.make_plan(page, "Watched", steps.write_tables(tmp_path, students=150))
    steps.start_run(page, "10 minutes")
    tabs = [page.context.new_page() for _ in range(9)]
    for tab in tabs:
        tab.goto(page.url)
    for tab in tabs:
        expect(tab.locator("#best .tiles")).to_be_visible(timeout=steps.COMPILING)
    bar = tabs[-1].get_by_label("Time used")
    expect(bar).not_to_have_attribute("value", bar.get_attribute("value"))
    page.context.new_page().goto("/queue/")
    button(page, "Stop and keep the best").click()
    for tab in tabs:
        steps.await_state(tab, "stopped")
