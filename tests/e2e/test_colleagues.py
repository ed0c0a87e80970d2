"""Two people in one draft, each in a browser session of their own."""

import re

from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import accessible, button, link


def invite_and_join(page, context):
    page.goto("/members/")
    form = page.locator("form", has_text="Invite a colleague")
    form.get_by_label("E-mail").fill("bea@example.edu")
    button(form, "Invite").click()
    expect(page.get_by_text("This link works once")).to_be_visible()
    colleague = context.new_page()
    colleague.goto(re.search(r"/join/[\w-]+/", page.content())[0])
    colleague.get_by_label("Your name").fill("Bea")
    colleague.get_by_label("Password").fill("another long password")
    with colleague.expect_navigation():
        colleague.keyboard.press("Enter")
    return colleague


def pick_up(page, tile):
    filled = page.locator(".tile", has_text=re.compile(r"[1-9]\d* exam")).nth(tile)
    slot = filled.get_attribute("data-slot")
    filled.click()
    expect(page.locator("[data-open]")).to_have_attribute("data-open", slot)
    row = page.locator(".event-row [data-event]").last
    row.click()
    expect(page.locator("#hand [value=pin]")).to_be_visible()
    return row.get_attribute("data-event")


def test_colleagues_see_each_others_changes_and_undo_their_own(page, server, browser, tmp_path):
    steps.make_plan(page, "Shared", steps.write_tables(tmp_path, students=200))
    steps.start_run(page, "1 second")
    steps.await_state(page, "finished")
    steps.open_step(page, "Timetable")
    expect(button(page, "Working draft")).to_be_visible()
    address = page.url
    with browser.new_context(base_url=server.url) as context:
        bea = invite_and_join(page, context)
        page.goto(address)
        bea.goto(address)
        hers = pick_up(bea, tile=1)

        # The first move begins a draft, to which Bea's page follows with her exam in hand.
        mine = pick_up(page, tile=0)
        page.locator("#hand").get_by_role("button", name="Move").first.click()
        expect(bea.locator("#news")).to_contain_text(re.compile(f"Registrar: Moved.*{mine}"))
        button(bea, "Pin here").click()
        expect(page.locator("#news")).to_contain_text(re.compile(f"Bea: Pinned.*{hers}"))
        expect(page.locator("#revision")).to_have_value("3")

        held = pick_up(bea, tile=-1)
        page.keyboard.press("Control+z")
        expect(page.locator("#said")).to_contain_text("Undid: Moved")
        expect(bea.locator("#revision")).to_have_value("4")
        expect(bea.locator("[data-event][aria-pressed=true]")).to_have_attribute("data-event", held)
        accessible(bea)

        page.keyboard.press("Control+z")
        expect(page.locator("#said")).to_contain_text(re.compile("Undo Bea.s change"))
        accessible(page)
        button(page, "Undo it").click()
        expect(bea.locator("#news")).to_contain_text("Registrar: Undid: Pinned")
        page.keyboard.press("Control+Shift+z")
        expect(page.locator("#said")).to_contain_text("Redid: Moved")

    pick_up(page, tile=0)
    steps.choose(page.locator("#sitting"), "What if", "Drop this sitting")
    accessible(page)
    button(page, "Try it").click()
    expect(page.locator("#repairing")).to_be_visible()
    expect(page.locator("#outcome")).to_contain_text(re.compile(r"\d exams? moved"))
    accessible(page)
    button(page, "Adopt").click()
    button(page, "Working draft").click()
    page.get_by_role("link", name="History").click()
    expect(page.locator("#working")).to_contain_text("Adopted: Drop the sitting on")
    expect(link(page.locator("#history"), "Run 1")).to_be_visible()
    accessible(page)
