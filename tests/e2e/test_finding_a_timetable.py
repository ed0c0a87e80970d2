"""A student on a phone finds their timetable in all three ways, and a colleague signs on."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.looks import LAPTOP, PHONE, text_faults
from tests.e2e.server import Server, wait_until
from tests.e2e.steps import button, link
from tests.e2e.walk import settle

TABLES = {
    "enrolments": "student,email,exam\ns1,s1@example.edu,LAW101\ns1,s1@example.edu,BIO201\n"
    "s2,s2@example.edu,BIO201\ns2,s2@example.edu,ART110\n",
    "exams": "exam,title,minutes\nLAW101,Contract Law,120\nBIO201,Cell Biology,90\n"
    "ART110,Renaissance Painting and Sculpture in Northern Europe,120\n",
    "periods": "period,date,start,minutes\nP1,2040-01-09,09:00,180\nP2,2040-01-11,09:00,180\n",
    "rooms": "room,seats,building\nGreat Hall,50,Old College\n",
    "timetable": "exam,period,room,seats\nBIO201,P1,Great Hall,2\nLAW101,P2,Great Hall,1\n"
    "ART110,P2,Great Hall,1\n",
}


@pytest.fixture
def site(tmp_path, running_provider, mailbox):
    running_provider.changes = {}
    environment = {
        "TIMETABLER_OIDC_ISSUER": running_provider.url,
        "TIMETABLER_OIDC_CLIENT_ID": "timetabler",
        "TIMETABLER_OIDC_CLIENT_SECRET": "an invented secret",
        "TIMETABLER_EMAIL_URL": mailbox.url,
    }
    with closing(Server(tmp_path, **environment)) as running:
        yield running
    assert "Traceback" not in running.output, running.output


@pytest.fixture
def new_page(browser, site):
    errors = []

    def opened(size):
        page = browser.new_page(base_url=site.url, viewport=size)
        # The provider's own page would fetch a style sheet from the internet.
        page.route(re.compile(r"^https://"), lambda route: route.abort())
        page.on("console", lambda line: "Security Policy" in line.text and errors.append(line.text))
        return page

    yield opened
    assert errors == []


def check(page):
    steps.accessible(page)
    assert text_faults(page) == []


def sign_in_at(provider, page, **claims):
    page.get_by_placeholder("sub").fill(provider.add_person(**claims))
    button(page, "Authorize").click()


def publish_with_an_address(page, site):
    """Return the address of the public page."""
    for name, text in TABLES.items():
        (site.data_dir / f"{name}.csv").write_text(text)
    link(page, "New plan").first.click()
    page.get_by_label("Name").fill("January exams")
    button(page, "Create plan").click()
    steps.preview(page, [site.data_dir / f"{name}.csv" for name in TABLES])
    with page.expect_response(re.compile("/submit/")):
        page.get_by_label("Keep the e-mail addresses").check()
    settle(page)
    button(page, "Import").click()
    expect(page.get_by_text("Imported.")).to_be_visible()
    link(page, "Publish…").first.click()
    page.locator("input[type=checkbox][name=notify]").uncheck()
    button(page, "Publish as release 1").click()
    button(page, "Switch it on").click()
    return page.locator("#public-page").inner_text()


def test_finding_a_timetable_and_signing_on(site, new_page, running_provider, mailbox):
    office, phone = new_page(LAPTOP), new_page(PHONE)
    steps.create_account(office, site.setup_link)
    public = publish_with_an_address(office, site)
    office.goto("/")
    link(office, "Single sign-on").click()
    office.get_by_label("The claim with a student's code").fill("student_number")
    button(office, "Save").click()
    expect(office.get_by_text("Students can sign in at")).to_be_visible()
    check(office)

    phone.goto(public)
    check(phone)
    link(phone, "Pick your exams").click()
    phone.get_by_label("Pick your exams").fill("law 101, renaissance")
    button(phone, "Search").click()
    link(phone, "Add ART110").click()
    expect(phone.locator("#picked strong")).to_have_count(1)
    check(phone)
    link(phone, "Add LAW101").click()
    expect(phone.locator("#picked strong")).to_have_count(2)
    feed = phone.request.get(phone.locator("#feed").input_value()).text()
    assert sorted(re.findall(r"SUMMARY:(\w+)", feed)) == ["ART110", "LAW101"]

    link(phone, "your own page").click()
    phone.get_by_label("Your e-mail address").fill("s1@example.edu")
    check(phone)
    button(phone, "Send my link").click()
    expect(phone.get_by_text("your link is on its way")).to_be_visible()
    (letter,) = wait_until(lambda: mailbox.to("s1@example.edu"))
    phone.goto(re.search(r"http\S+", letter.get_content())[0])
    expect(phone.get_by_text("The timetable of s1.")).to_be_visible()

    phone.goto(public)
    link(phone, "Sign in to see yours").click()
    sign_in_at(running_provider, phone, student_number="s9")
    expect(phone.get_by_text("There is none yet for s9")).to_be_visible()
    check(phone)
    link(phone, "Use another account").click()
    sign_in_at(running_provider, phone, student_number="s2")
    expect(phone.get_by_text("The timetable of s2.")).to_be_visible()
    check(phone)
    button(phone, "Sign out").click()
    expect(link(phone, "Sign in with your university account")).to_be_visible()
    check(phone)

    link(office, "Members").click()
    office.get_by_label("E-mail address").fill("colleague@example.edu")
    button(office, "Invite").click()
    phone.goto(office.locator("#link").inner_text())
    check(phone)
    link(phone, "Sign in with your university account").click()
    sign_in_at(running_provider, phone, email="colleague@example.edu", email_verified=True)
    expect(link(phone, "January exams")).to_be_visible()
