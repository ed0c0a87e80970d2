"""Who is e-mailed about a release and what they read, and the pages of staff who attend exams."""

import re
import threading
from datetime import date, time

import pytest
from icalendar import Calendar
from pytest_django.asserts import assertContains, assertNotContains

from solver.classes.records import Class, ClassProblem, Slot
from solver.core.placements import Placement, Room
from solver.rosters.records import Duty, Person, RosterProblem
from solver.sections.problem import SectionProblem
from solver.sections.records import Section
from solver.sections.times import Pattern
from solver.teaching import Meeting, Weeks
from tests.timetables.test_teaching import stored
from timetabler.kinds.exams.enrolling import enrol
from timetabler.mail.models import Mailing, StoredLetter
from timetabler.plans.kinds import create_plan
from timetabler.publishing import attempts, notices, releasing
from timetabler.publishing.releasing import publish as publish_directly

EVERYBODY = ["s1", "s2", "s3", "s4", "s5"]
DASH = "\N{EN DASH}"


def give_addresses(plan, people):
    for person in people:
        details = {"name": f"Name of {person}", "address": f"{person.lower()}@example.edu"}
        plan.contacts.update_or_create(code=person, defaults=details)


def write():
    notices.write_due(threading.Event())


@pytest.fixture
def publish(plan, store_timetable, teammate, mail_server):
    give_addresses(plan, EVERYBODY)

    def post(notify="on", **moved):
        timetable = store_timetable(**moved)
        fields = {"after": plan.releases.count(), "revision": timetable.revision}
        if notify:
            fields["notify"] = notify
        return teammate.post(f"{timetable.get_absolute_url()}publish/", fields, follow=True)

    return post


@pytest.fixture
def received(deliver, monkeypatch):
    """`received()` does a worker's chores, and returns each new message's text by recipient."""
    monkeypatch.setattr(releasing, "PAUSE_SECONDS", 0)

    def work():
        write()
        messages = deliver()
        texts = {each["To"].partition("@")[0]: each.get_content() for each in messages}
        assert len(texts) == len(messages)
        return texts

    return work


def page_of(plan):
    return f"/plans/{plan.pk}/mail/{plan.mailings.latest('pk').pk}/"


def link(plan, person):
    return plan.links.get(person=person).get_absolute_url()


def test_a_first_release_gives_everybody_their_timetable(plan, publish, received, settings):
    publish()
    texts = received()
    assert list(texts) == EVERYBODY
    assert texts["s5"].startswith(
        "Dear Name of s5,\n\nHere is your timetable for January exams.\n\n"
        f"Paper DAN1 (DAN1)\n  Wed 9 Jan 2030, 14:00{DASH}16:00, HALL, seat 1\n"
    )
    for person, text in texts.items():
        assert re.findall(r"http\S+", text) == [settings.SITE_URL + link(plan, person)]


def test_a_mailing_that_missed_nobody_lists_those_reached(plan, publish, received, teammate):
    publish()
    received()
    assertContains(teammate.get(page_of(plan)), "Name of s5")


def test_only_those_affected_hear_of_a_move(publish, received, mail_server):
    publish(notify=None)
    assert received() == {}
    publish(CHE1="P3")
    texts = received()
    assert list(texts) == ["s2", "s3"]
    assert mail_server[0]["Subject"] == "Your timetable has changed: January exams"
    assert (
        "Moved: Paper CHE1 (CHE1)\n"
        f"  Was: Wed 9 Jan 2030, 09:00{DASH}11:00, HALL, seat 2\n"
        f"  Now: Tue 8 Jan 2030, 09:00{DASH}11:00, HALL, seat 2\n\n"
        "The rest of your timetable:\n\nPaper BIO1 (BIO1)\n"
    ) in texts["s3"]
    publish(CHE1="P3")
    assert received() == {}


def test_a_late_enrolment_and_a_lost_last_exam_are_told(plan, publish, received):
    publish(notify=None)
    enrol(plan, ["s4"], ["DAN1"])
    plan.exams.get(code="DAN1").enrolments.filter(student__code="s5").delete()
    plan.exams.filter(code="ART1").update(title="Renamed")
    publish()
    texts = received()
    assert list(texts) == ["s4", "s5"]
    assert "Added: Paper DAN1 (DAN1)\n  Now: Wed 9 Jan" in texts["s4"]
    assert "Removed: Paper DAN1 (DAN1)\n  Was: Wed 9 Jan" in texts["s5"]
    assert "You have nothing left in this timetable." in texts["s5"]


def test_dropping_what_has_been_held_is_no_news(plan, publish, received):
    plan.periods.filter(code="P1").update(date=date(2020, 1, 6))
    publish(notify=None)
    plan.exams.filter(code__in=["ART1", "DAN1"]).delete()
    publish()
    assert list(received()) == ["s5"]


def test_a_release_that_nobody_was_told_of_is_caught_up(publish, received):
    publish()
    received()
    publish(notify=None, DAN1="P3", CHE1="P4")
    publish(DAN1="P5", CHE1="P4")
    texts = received()
    assert list(texts) == ["s2", "s3", "s5"]
    steps = r"(Was|Then|Now): \w+ (\d+) Jan 2030, (\d\d)"
    assert re.findall(steps, texts["s2"]) == [("Was", "9", "09"), ("Now", "8", "14")]
    assert re.findall(steps, texts["s5"]) == [
        ("Was", "9", "14"),
        ("Then", "8", "09"),
        ("Now", "9", "09"),
    ]


@pytest.mark.parametrize("is_written", [True, False])
def test_a_newer_release_takes_over_from_unsent_notices(
    plan, publish, received, teammate, draft, is_written
):
    publish()
    write()
    StoredLetter.objects.filter(person__in=["s1", "s2"]).update(state="sent")
    if not is_written:
        StoredLetter.objects.filter(person="s4").delete()
        Mailing.objects.update(is_written=False)
    first = page_of(plan)
    assertContains(teammate.get(f"{draft.get_absolute_url()}publish/"), "have not all gone out")
    publish(CHE1="P3")
    texts = received()
    assert list(texts) == ["s2", "s3", "s4", "s5"]
    assert "Moved: Paper CHE1" in texts["s2"]
    assert "Now: Tue 8 Jan" in texts["s3"]
    assert "Here is your timetable" in texts["s4"]
    for action in ("resume", "retry"):
        assertContains(teammate.post(first, {action: "yes"}, follow=True), "Overtaken")
    assert received() == {}


def test_writing_goes_on_where_it_was_cut_short(publish, received, monkeypatch):
    publish()
    monkeypatch.setattr(notices, "LETTERS_AT_ONCE", 2)
    closing_down = threading.Event()
    closing_down.set()
    notices.write_due(closing_down)
    assert StoredLetter.objects.count() == 2
    assert list(received()) == EVERYBODY


def test_a_fault_in_writing_stops_the_mailing_and_says_so(plan, publish, teammate, monkeypatch):
    publish()
    monkeypatch.setattr(notices, "notice_for", lambda *given, **named: 1 / 0)
    write()
    assertContains(teammate.get(page_of(plan)), "could not be written")


def test_a_waiting_notice_never_carries_a_revoked_link(plan, publish, received, teammate):
    publish()
    write()
    old = link(plan, "s1")
    teammate.post(f"/plans/{plan.pk}/releases/links/revoke/", {"person": "s1"})
    texts = received()
    assert old not in texts["s1"]
    assert all(link(plan, person) in texts[person] for person in EVERYBODY)


def test_those_not_reached_are_listed_and_tried_again(
    plan, publish, received, teammate, mail_server
):
    plan.contacts.filter(code="s1").delete()
    mail_server.answers = {"s2@example.edu": "550 <b>Unknown</b>"}
    publish()
    assert list(received()) == ["s3", "s4", "s5"]
    assertContains(teammate.get(f"/plans/{plan.pk}/releases/"), "2 could not be reached")
    assertContains(teammate.get(f"/plans/{plan.pk}/mail/"), "Notices of release 1")
    page = page_of(plan)
    assertContains(teammate.get(page), "3 of 4 sent")
    assert "HX-Refresh" in teammate.get(f"{page}progress/")
    found = teammate.get(page, {"q": "name of"})
    assertContains(found, "Refused: 550 &lt;b&gt;Unknown")
    assertContains(found, "1 to 1 of 1")
    assert teammate.get(page, {"format": "csv"}).content.decode("utf-8-sig").splitlines() == [
        "Who,Name,Address,Outcome",
        "s1,,,No address",
        "s2,Name of s2,s2@example.edu,Refused: 550 <b>Unknown</b>",
    ]
    give_addresses(plan, ["s1"])
    plan.contacts.filter(code="s2").update(address="mended@example.edu")
    teammate.post(page, {"retry": "yes"})
    assert list(received()) == ["s1", "mended"]
    assertContains(teammate.get(page), "5 of 5 sent")


def test_stopped_notices_go_on_to_the_present_addresses(plan, publish, received, teammate):
    publish()
    write()
    teammate.post(page_of(plan), {"stop": "yes"})
    assert received() == {}
    plan.contacts.filter(code="s1").update(address="mended@example.edu")
    teammate.post(page_of(plan), {"resume": "yes"})
    assert list(received()) == ["mended", *EVERYBODY[1:]]


def test_the_preview_counts_and_a_test_reaches_only_oneself(
    plan, publish, received, store_timetable, teammate
):
    publish(notify=None)
    plan.contacts.filter(code="s2").delete()
    form = f"{store_timetable(CHE1='P3').get_absolute_url()}publish/"
    assertContains(teammate.get(form), 'id="id_notify" checked')
    part = teammate.get(f"{form}notices/?part")
    assertContains(part, "1 person gets a notice")
    assertContains(part, "1 has no address")
    assertContains(teammate.get(f"{form}notices/"), "Dear Name of s3")
    assertContains(teammate.get(f"{form}notices/?whose=s2"), "Dear s2")
    teammate.post(f"{form}notices/?whose=s3", {"test": "yes"})
    texts = received()
    assert list(texts) == ["teammate"]
    assert "Now: Tue 8 Jan" in texts["teammate"]
    assert link(plan, "s3") not in texts["teammate"]


def test_notices_can_be_sent_later_and_only_once(plan, publish, received, teammate):
    assertContains(publish(notify=None), "Nobody has been e-mailed about Release 1")
    address = f"/plans/{plan.pk}/releases/notices/"
    assertContains(teammate.get(address), "Send 5 notices")
    assertContains(teammate.post(address, {"send": "0"}, follow=True), "A newer release")
    assert received() == {}
    for _ in range(2):
        assert teammate.post(address, {"send": "1"}).url == page_of(plan)
    assert list(received()) == EVERYBODY


def test_a_large_plan_orders_them_with_its_release(publish, received, monkeypatch):
    monkeypatch.setattr(attempts, "MANY_PLACES", 0)
    monkeypatch.setattr(attempts, "start_thread", lambda attempt, job: job())
    publish()
    assert list(received()) == EVERYBODY


def test_the_pages_say_what_is_missing(plan, publish, draft, teammate, settings):
    form = f"{draft.get_absolute_url()}publish/"
    plan.contacts.all().delete()
    assertContains(teammate.get(form), "The plan has no e-mail addresses")
    settings.MAIL_CONFIGURED = False
    assertContains(teammate.get(form), "No mail server is set up")
    assertNotContains(teammate.get(form), 'name="notify"')
    assertContains(publish(), "Nobody can be e-mailed")
    assert not plan.releases.exists()
    assertContains(publish(notify=None), "No mail server is set up")
    assertContains(teammate.get(f"/plans/{plan.pk}/releases/notices/"), "No mail server is set up")


def test_a_viewer_sees_nothing_of_notices(plan, publish, viewer):
    publish()
    assertNotContains(viewer.get(f"/plans/{plan.pk}/releases/"), "/mail/")


def test_staff_have_a_page_a_calendar_and_notices(plan, publish, received, client, teammate):
    plan.exams.filter(code__in=["ART1", "DAN1"]).update(staff=["Lee", "s1"])
    give_addresses(plan, ["Lee"])
    publish(notify=None)
    assertContains(client.get(link(plan, "Lee")), "You attend as staff", 2)
    assertNotContains(client.get(link(plan, "Lee")), "Seat")
    assertContains(client.get(link(plan, "s1")), "You attend as staff", 1)
    events = Calendar.from_ical(client.get(f"{link(plan, 'Lee')}calendar.ics").content).events
    assert [(each["summary"], each["location"]) for each in events] == [
        ("ART1 Paper ART1", "HALL"),
        ("DAN1 Paper DAN1", "HALL"),
    ]
    plan.links.filter(person="Lee").delete()  # as in a release of an earlier version
    links = f"/plans/{plan.pk}/releases/links/"
    assertContains(teammate.get(links), "?role=staff")
    assertContains(teammate.get(f"{links}?role=staff&format=csv"), link(plan, "Lee"))
    assertNotContains(teammate.get(f"{links}?format=csv"), "Lee")
    publish(DAN1="P3")
    texts = received()
    assert list(texts) == ["lee", "s1", "s5"]
    assert f"Now: Tue 8 Jan 2030, 09:00{DASH}11:00, HALL\n  You attend as staff." in texts["lee"]
    assertContains(client.get(link(plan, "Lee")), "was Wed 9 Jan 14:00, HALL")


def test_a_weekly_plan_tells_its_students_and_teachers(institution, received):
    slots = (Slot("Mon", Meeting(0, time(9), 60)), Slot("Tue", Meeting(1, time(11), 60)))
    term = (Weeks(date(2030, 1, 7), date(2030, 1, 25)),)
    classes = (Class("C", ("P",), teachers=("T",)),)
    problem = ClassProblem(classes, slots, (Room("R", 9),), term=term)
    plan = create_plan(institution, "Spring", problem)
    give_addresses(plan, ["P", "T"])
    for after, slot in enumerate(("Mon", "Tue")):
        timetable = stored(plan, {"C": Placement(slot, (("R", 1),))})
        publish_directly(timetable, None, after=after, note="", override=False, notify=after == 1)
    texts = received()
    assert list(texts) == ["p", "t"]
    for text in texts.values():
        assert f"Was: Mondays, 09:00{DASH}10:00, R\n  Now: Tuesdays, 11:00{DASH}12:00, R" in text


def test_only_the_instructor_of_a_moved_section_is_told(institution, received):
    sections = (
        Section("A", ("Early", "Late"), instructors=("Ann",)),
        Section("B", ("Early", "Late"), instructors=("Bo",)),
    )
    patterns = (
        Pattern("Early", (Meeting(0, time(9), 60),)),
        Pattern("Late", (Meeting(0, time(11), 60),)),
    )
    term = (Weeks(date(2030, 1, 7), date(2030, 1, 25)),)
    plan = create_plan(institution, "Autumn", SectionProblem(sections, patterns, term=term))
    give_addresses(plan, ["Ann", "Bo"])
    for after, pattern in enumerate(("Early", "Late")):
        timetable = stored(plan, {"A": Placement(pattern), "B": Placement("Early")})
        publish_directly(timetable, None, after=after, note="", override=True, notify=after == 1)
    texts = received()
    assert list(texts) == ["ann"]
    assert f"Was: Mondays, 09:00{DASH}10:00" in texts["ann"]
    assert f"Now: Mondays, 11:00{DASH}12:00" in texts["ann"]


def test_a_duty_that_changes_hands_is_told_to_both(institution, received):
    duties = tuple(Duty(date(2030, 1, day), (("", 1),), "Night") for day in (7, 9))
    problem = RosterProblem((Person("Ann"), Person("Bo"), Person("Cy")), duties)
    plan = create_plan(institution, "Ward", problem)
    give_addresses(plan, ["Ann", "Bo", "Cy"])
    monday, wednesday = (post.code for post in problem.events)
    for after, holder in enumerate(("Ann", "Bo")):
        timetable = stored(plan, {monday: Placement(holder), wednesday: Placement("Cy")})
        publish_directly(timetable, None, after=after, note="", override=True, notify=after == 1)
    texts = received()
    assert list(texts) == ["ann", "bo"]
    assert "Removed: Night\n  Was: Mon 7 Jan 2030, all day\n" in texts["ann"]
    assert "Added: Night\n  Now: Mon 7 Jan 2030, all day\n" in texts["bo"]
