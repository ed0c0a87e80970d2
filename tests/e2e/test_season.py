"""A whole season, from a department's request to the notices of a moved exam."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.looks import LAPTOP, text_faults
from tests.e2e.server import Server, wait_until
from tests.e2e.steps import button, link

TAKERS = {"LAW101": ["s1", "s2", "s3"], "LAW102": ["s1", "s4"], "BIO201": ["s4", "s5", "s6"]}
EVERYBODY = [f"s{number}" for number in range(1, 7)]
ENROLMENTS = [
    f"{student},{exam},{student}@example.edu" for exam in TAKERS for student in TAKERS[exam]
]
TABLES = {
    "enrolments": ["student,exam,email", *ENROLMENTS],
    "exams": [
        "exam,title,minutes,department",
        "LAW101,Contract Law,120,Law",
        "LAW102,Public Law,120,Law",
        "BIO201,Cell Biology,120,Biology",
    ],
    # Left to itself, a run avoids the Thursday and the Friday.
    "periods": [
        "period,date,start,minutes,penalty",
        "MON,2040-01-09,09:00,180,0",
        "WED,2040-01-11,09:00,180,0",
        "THU,2040-01-12,09:00,180,900",
        "FRI,2040-01-13,09:00,180,1000",
    ],
    "rooms": ["room,seats", "Great Hall,50"],
}


@pytest.fixture
def site(tmp_path, mailbox):
    with closing(Server(tmp_path, TIMETABLER_EMAIL_URL=mailbox.url)) as running:
        yield running
    assert "Traceback" not in running.output, running.output


@pytest.fixture
def new_page(browser, site):
    errors = []

    def opened():
        page = browser.new_page(base_url=site.url, viewport=LAPTOP)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda line: "Security Policy" in line.text and errors.append(line.text))
        return page

    yield opened
    assert errors == []


def check(page):
    steps.accessible(page)
    assert text_faults(page) == []


def make_plan(office, folder):
    for name, lines in TABLES.items():
        (folder / f"{name}.csv").write_text("\n".join(lines))
    link(office, "New plan").click()
    office.get_by_label("Name").fill("January exams")
    button(office, "Create plan").click()
    steps.preview(office, [folder / f"{name}.csv" for name in TABLES])
    with office.expect_response(re.compile("/submit/")):
        office.get_by_label("Keep the e-mail addresses").check()
    button(office, "Import").click()
    expect(office.get_by_text("Imported.")).to_be_visible()


def open_and_invite(office, law, mailbox):
    steps.open_step(office, "Departments")
    office.get_by_label("Last day for answers").fill("2039-12-01")
    button(office, "Open to departments").click()
    link(office, "Invite somebody for Law").click()
    office.get_by_label("E-mail address").fill("law@example.edu")
    button(office, "Invite").click()
    [invitation] = wait_until(lambda: mailbox.to("law@example.edu"))
    law.goto(re.search(r"http\S+", invitation.get_content())[0])
    law.get_by_label("Your name").fill("Law office")
    law.get_by_label("Password").fill("a long enough password")
    button(law, "Create account").click()


def confirm_and_ask(law):
    expect(link(law, "Confirm your exams")).to_be_visible()
    check(law)
    link(law, "Confirm your exams").click()
    expect(law.get_by_text("Cell Biology")).to_have_count(0)
    law.get_by_label("Length in minutes: Contract Law").fill("90")
    questions = []

    def stay(dialog):
        questions.append(dialog.type)
        dialog.dismiss()

    law.on("dialog", stay)
    link(law, "Ask for a rule about Contract Law (LAW101)").click(no_wait_after=True)
    expect(law.get_by_label("Length in minutes: Contract Law")).to_have_value("90")
    button(law, "Confirm 2 exams").click()
    link(law, "Ask for a rule").click()
    assert questions == ["beforeunload"]
    law.get_by_label("Exams", exact=True).press_sequentially("contract")
    expect(law.locator("datalist[data-typed=contract]")).to_be_attached()
    law.keyboard.press("Enter")
    expect(button(law, "Remove LAW101")).to_be_visible()
    law.get_by_label("Only in these periods").check()
    law.get_by_text("Repeating, or in words").click()
    law.get_by_label("Or in words", exact=True).fill("Thursday to Friday")
    expect(law.get_by_text("2 of 4 periods")).to_be_visible()
    law.get_by_label("Must").check()
    law.get_by_label("Why").fill("The examiner is abroad until Wednesday.")
    button(law, "Send the request").click()
    expect(law.get_by_text("Waiting for a decision")).to_be_visible()


def notices(mailbox, subject):
    return [message for message in mailbox if message["Subject"].startswith(subject)]


def test_a_season_from_a_request_to_the_notices_of_a_move(site, new_page, mailbox, tmp_path):
    office, law = new_page(), new_page()
    steps.create_account(office, site.setup_link)
    make_plan(office, tmp_path)
    plan = re.search(r"/plans/\d+/", office.url)[0]
    open_and_invite(office, law, mailbox)
    confirm_and_ask(law)

    office.goto(f"{plan}departments/")
    expect(office.get_by_text("1 of 2 departments answered")).to_be_visible()
    link(office, "Go to the requests").click()
    link(office, "Decide the next").click()
    expect(office.locator("#cost")).to_contain_text("It covers 1 exam, with 3 students")
    office.get_by_label("Reply").fill("Agreed.")
    button(office, "Accept").click()
    steps.solve(office, "1 second")
    steps.publish(office)
    law.reload()
    expect(law.get_by_text("Met in the published timetable")).to_be_visible()
    link(law, "Timetable").click()
    expect(law.get_by_role("row", name="Contract Law")).to_contain_text("Thu 12 Jan 2040, 09:00")
    wait_until(lambda: len(notices(mailbox, "Your timetable:")) == len(EVERYBODY))
    mailbox.clear()

    steps.open_timetable(office)
    assert steps.pick_up(office, "LAW101") == "THU"
    office.locator('.tile[data-to="FRI"]').click()
    expect(office.locator("#said")).to_contain_text("This is now a draft")
    link(office, "Publish…").click()
    expect(office.locator("#changes")).to_contain_text("3 students are affected")
    button(office, "Publish as release 2").click()
    links = steps.personal_links(office, tmp_path)
    link(office, "See who was reached").click()
    expect(office.get_by_text("Finished")).to_be_visible()

    assert sorted(message["To"] for message in mailbox) == [
        f"{student}@example.edu" for student in TAKERS["LAW101"]
    ]
    seats = set()
    for student in TAKERS["LAW101"]:
        [message] = mailbox.to(f"{student}@example.edu")
        text = message.get_content()
        assert message["Subject"] == "Your timetable has changed: January exams"
        moved = re.search(
            r"Moved: Contract Law \(LAW101\)\n"
            r"  Was: Thu 12 Jan 2040, 09:00.10:30, Great Hall, seat \d+\n"
            r"  Now: Fri 13 Jan 2040, 09:00.10:30, Great Hall, seat (\d+)\n",
            text,
        )
        assert moved, text
        seats.add(moved[1])
        assert ("Public Law" in text) == (student in TAKERS["LAW102"])
        assert re.findall(r"/my/\S+", text) == re.findall(r"/my/\S+", links[student])
    assert len(seats) == len(TAKERS["LAW101"])
