"""Asking for one's own link on the public page."""

import re
import time
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.db.models import F
from pytest_django.asserts import assertContains, assertNotContains

from tests.examday.test_examday import release
from tests.publishing.earlier import publish_without_staff_links
from tests.publishing.test_picking import switch_on
from timetabler.link_requests import limits, views
from timetabler.link_requests.models import Tally
from timetabler.mail import control
from timetabler.mail.models import StoredLetter
from timetabler.people.models import Contact
from timetabler.plans.deleting import delete_plan


@pytest.fixture
def form(plan, store_timetable, teammate, settings, monkeypatch):
    settings.MAIL_CONFIGURED = True
    settings.SITE_URL = "https://timetable.example.edu"
    monkeypatch.setattr(views, "LEAST_SECONDS", 0)
    for code in ("s1", "s2", "left"):
        Contact.objects.create(plan=plan, code=code, address=f"{code}@example.edu")
    release(store_timetable(), teammate)
    return f"{switch_on(plan)}link/"


@pytest.fixture
def ask(form, client):
    def post(name, network="192.0.2.1"):
        given = {"address": f"{name}@example.edu"}
        return client.post(form, given, REMOTE_ADDR=network, follow=True)

    return post


def let_pass(**time):
    Tally.objects.update(until=F("until") - timedelta(**time))


def test_the_link_goes_to_its_owner_ahead_of_other_mail(ask, plan):
    page = ask("S1")
    letter, link = StoredLetter.objects.get(), plan.links.get(person="s1")
    assert (letter.address, letter.mailing.urgent) == ("s1@example.edu", True)
    assert re.findall(r"https?://\S+", letter.body) == [
        f"https://timetable.example.edu{link.get_absolute_url()}"
    ]
    assertContains(page, "Look in your mailbox")
    assertNotContains(page, link.token)


@pytest.mark.parametrize("other", ["nobody", "left"])
def test_the_answers_are_alike_for_a_known_and_an_unknown_address(ask, other):
    def answers(name):
        pages = [ask(name) for _ in range(4)]
        texts = [re.sub(r'value="[^"]*"', "", page.text) for page in pages]
        return [page.status_code for page in pages], texts

    known = answers("s1")
    assert answers(other) == known
    assert known[0] == [200, 200, 200, 429]
    assert list(StoredLetter.objects.values_list("person", flat=True)) == ["s1"] * 3


def test_both_answers_wait_for_the_same_moment(ask, monkeypatch):
    waits = []
    monkeypatch.setattr(views, "LEAST_SECONDS", 1000)
    monkeypatch.setattr(time, "sleep", waits.append)
    ask("s1")
    ask("nobody")
    assert waits == [pytest.approx(1000, abs=100)] * 2


def test_an_address_has_three_tries_an_hour_and_six_a_day_from_anywhere(ask):
    assert [ask("s1", f"192.0.2.{n}").status_code for n in range(3)] == [200] * 3
    cache.clear()  # which another process would not share
    assertContains(ask("S1"), "in an hour", status_code=429)
    let_pass(hours=1)
    assert [ask("s1").status_code for _ in range(3)] == [200] * 3
    let_pass(hours=1)
    assertContains(ask("s1"), "tomorrow", status_code=429)
    let_pass(hours=22)
    assert ask("s1").status_code == 200


@pytest.mark.parametrize(
    ("network", "same", "other"),
    [
        ("192.0.2.1", "::ffff:192.0.2.1", "192.0.2.2"),
        ("2001:db8::1", "2001:db8::2", "2001:db8:0:1::1"),
    ],
)
def test_a_campus_may_ask_hundreds_of_times_but_not_without_end(ask, network, same, other):
    ask("nobody", network)
    Tally.objects.update(count=limits.BY_NETWORK.most - 1)
    assert ask("s1", same).status_code == 200
    assertContains(ask("s2", network), "on your network", status_code=429)
    assert ask("s2", other).status_code == 200
    let_pass(minutes=10)
    assert ask("s2", network).status_code == 200


def test_staff_get_a_link_to_a_release_that_gave_them_none(ask, plan, store_timetable, teammate):
    publish_without_staff_links(plan, store_timetable, teammate)
    Contact.objects.create(plan=plan, code="Lee", address="lee@example.edu")
    ask("lee")
    assert plan.links.get(person="Lee").token in StoredLetter.objects.get().body


def test_people_who_share_an_address_get_one_message(ask, plan):
    Contact.objects.update(address="office@example.edu")
    ask("office")
    assert re.findall(r"For (\w+):\nhttps", StoredLetter.objects.get().body) == ["s1", "s2"]


@pytest.mark.parametrize("person", ["s1", "s2"])
def test_a_shared_message_is_erased_with_any_of_its_people(ask, plan, teammate, person):
    Contact.objects.update(address="office@example.edu")
    ask("office")
    teammate.post(f"/plans/{plan.pk}/names/erase/?person={person}")
    letter = StoredLetter.objects.get()
    assert (letter.state, letter.address, letter.body) == ("no_address", "", "")


def test_requests_share_one_mailing_unless_it_is_paused(ask, plan, deliver):
    for name in ("s1", "s2"):
        ask(name)
        assert [message["To"] for message in deliver()] == [f"{name}@example.edu"]
        assert plan.mailings.get().state == "done"
    ask("s1")
    assert control.stop(plan.mailings.get())
    ask("s2")
    assert [message["To"] for message in deliver()] == ["s2@example.edu"]
    assert plan.mailings.count() == 2


def test_a_mistyped_address_is_pointed_out(ask):
    assertContains(ask("s1\nBcc: s2"), "Enter a valid email address")
    assert not Tally.objects.exists()


def test_the_counts_name_nobody_and_go_with_the_plan(ask, plan, owner):
    ask("s1")
    assert re.findall(r"example|192\.0", str(list(Tally.objects.values()))) == []
    delete_plan(plan, owner.user)
    assert not Tally.objects.exists()


def test_the_pages_say_what_is_missing(ask, plan, teammate, settings):
    office = f"{plan.get_absolute_url()}releases/"
    assertContains(teammate.get(office), "can also ask for their own link")
    settings.MAIL_CONFIGURED = False
    assertContains(ask("s1"), "This site has no mail server")
    assertContains(teammate.get(office), "no mail server is set up")
    settings.MAIL_CONFIGURED = True
    Contact.objects.all().delete()
    assertContains(ask("s1"), "This timetable has no e-mail addresses")
    assertContains(teammate.get(office), "the plan has no e-mail addresses")
    assert not StoredLetter.objects.exists()
