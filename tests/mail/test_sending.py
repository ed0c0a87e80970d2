"""The outbox, against a real SMTP server."""

import threading
import time
from datetime import timedelta

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from timetabler.environment import mail_rate
from timetabler.mail import control, sending
from timetabler.mail.models import Sender, StoredLetter
from timetabler.mail.outbox import Letter, erase_letters, send_later
from timetabler.mail.progress import progress_of
from timetabler.mail.smtp import Line
from timetabler.plans.deleting import delete_plan


@pytest.fixture
def post(empty_plan):
    def post_letters(*people, subject="Hello", urgent=False):
        letters = [Letter(each, f"{each}@example.edu", subject, f"For {each}") for each in people]
        institution = empty_plan.institution
        return send_later(
            institution, plan=empty_plan, purpose="Greetings", letters=letters, urgent=urgent
        )

    return post_letters


def recipients(messages):
    return [message["To"].partition("@")[0] for message in messages]


def state_of(mailing):
    mailing.refresh_from_db()
    return mailing.state


def let_time_pass():
    Sender.objects.update(until=timezone.now())
    StoredLetter.objects.update(due=timezone.now())


def after_each_letter(monkeypatch, action):
    send = Line.send

    def send_and_act(line, letter):
        send(line, letter)
        action()

    monkeypatch.setattr(Line, "send", send_and_act)


def test_letters_go_once_and_their_texts_are_not_kept(post, deliver):
    mailing = post("a", "b")
    assert [each.get_content().strip() for each in deliver()] == ["For a", "For b"]
    assert deliver() == []
    assert state_of(mailing) == "done"
    assert set(mailing.letters.values_list("state", "body")) == {("sent", "")}


def test_urgent_letters_go_first_and_other_mailings_take_turns(post, deliver):
    post("a1", "a2", "a3")
    post("b1")
    post("u1", "u2", urgent=True)
    assert recipients(deliver()) == ["u1", "u2", "a1", "b1", "a2", "a3"]


def test_the_rate_is_kept(post, deliver, settings):
    settings.MAIL_PER_MINUTE = 1200
    post("a", "b", "c")
    began = time.monotonic()
    deliver()
    assert time.monotonic() - began >= 3 * 0.05


@pytest.mark.parametrize("text", ["0", "-1", "fast", "1.5"])
def test_a_bad_rate_is_named(text):
    with pytest.raises(ImproperlyConfigured, match="TIMETABLER_EMAIL_PER_MINUTE"):
        mail_rate(text)


def test_without_a_mail_server_letters_wait_and_say_why(post, deliver, settings):
    settings.MAIL_CONFIGURED = False
    mailing = post("a")
    assert deliver() == []
    assert "No mail server is set up" in progress_of(mailing).hindrance


@pytest.mark.parametrize(
    ("subject", "received"),
    [
        ("Exams\r\nBcc: other@example.edu", "Exams Bcc: other@example.edu"),
        ("=?utf-8?q?Other?=", "=?utf-8?q?Other?="),
        ("Prüfungen " * 20 + "!", "Prüfungen " * 20 + "!"),
    ],
)
def test_a_subject_stays_text(post, deliver, subject, received):
    post("a", subject=subject)
    (message,) = deliver()
    # A long header is folded, and may then begin with a space.
    assert (message["Subject"].lstrip(), message["Bcc"]) == (received, None)


def test_an_address_names_one_recipient(post, deliver):
    mailing = post("a@example.edu, b", "c\nBcc: d", "e")
    assert recipients(deliver()) == ["e"]
    assert progress_of(mailing).refused == 2


def test_a_refusal_holds_up_nobody_and_can_be_tried_again(post, deliver, mail_server):
    mail_server.answers = {"a@example.edu": "550 No such user", "b@example.edu": "452 Full"}
    mailing = post("a", "b", "c")
    assert recipients(deliver()) == ["c"]
    assert list(mailing.letters.order_by("pk").values_list("state", "answer")) == [
        ("refused", "550 No such user"),
        ("waiting", "452 Full"),
        ("sent", ""),
    ]
    mail_server.answers = {}
    assert deliver() == []
    let_time_pass()
    assert recipients(deliver()) == ["b"]
    assert control.retry(mailing) == 1
    assert recipients(deliver()) == ["a"]


def test_a_letter_that_is_always_put_off_is_given_up(post, deliver, mail_server):
    mail_server.answers = {"a@example.edu": "452 Full"}
    mailing = post("a")
    for _ in range(sending.MOST_TRIES):
        assert state_of(mailing) == "sending"
        let_time_pass()
        deliver()
    assert (state_of(mailing), progress_of(mailing).refused) == ("done", 1)


def test_letters_wait_while_the_mail_server_is_down(post, deliver, mail_server):
    mailing = post("a", "b")
    mail_server.close()
    deliver()
    assert "Connection refused" in progress_of(mailing).hindrance
    assert set(mailing.letters.values_list("state", "tries")) == {("waiting", 0)}
    mail_server.start()
    assert deliver() == []
    let_time_pass()
    assert recipients(deliver()) == ["a", "b"]
    assert Sender.objects.get().outage == ""


def test_a_server_that_wants_a_password_fails_no_letter(post, deliver, mail_server):
    mail_server.answers = {"a@example.edu": "530 Authentication required"}
    progress = progress_of(post("a", "b"))
    deliver()
    assert progress_of(progress.mailing).waiting == 2
    assert "code 530" in progress.hindrance


def test_a_connection_that_the_server_ends_is_opened_again(post, deliver, mail_server, monkeypatch):
    def restart():
        mail_server.close()
        mail_server.start()

    mailing = post("a", "b")
    after_each_letter(monkeypatch, restart)
    assert recipients(deliver()) == ["a", "b"]
    assert state_of(mailing) == "done"


def test_a_second_worker_leaves_the_letters_to_the_first(post, deliver, monkeypatch):
    post("a", "b")
    by_the_second = []
    after_each_letter(monkeypatch, lambda: by_the_second.extend(deliver()))
    assert recipients(deliver()) == ["a", "b"]
    assert by_the_second == []


def test_a_worker_that_has_lost_its_lease_sends_no_more(post, deliver, monkeypatch):
    post("a", "b")
    later = timezone.now() + timedelta(minutes=1)
    after_each_letter(monkeypatch, lambda: Sender.objects.update(lease=None, until=later))
    assert recipients(deliver()) == ["a"]


def test_a_lease_is_renewed_while_a_letter_is_in_flight(post, mail_server, monkeypatch):
    def renew_late():
        Sender.objects.update(until=timezone.now())
        courier.renew_lease()

    post("a", "b")
    courier = sending.Courier(threading.Event())
    after_each_letter(monkeypatch, renew_late)
    courier.send_due()
    assert recipients(mail_server) == ["a", "b"]


def test_a_mailing_stops_between_two_letters_and_goes_on(post, deliver, monkeypatch):
    mailing = post("a", "b")
    with monkeypatch.context() as patch:
        after_each_letter(patch, lambda: control.stop(mailing))
        assert recipients(deliver()) == ["a"]
    assert deliver() == []
    assert control.resume(mailing)
    assert recipients(deliver()) == ["b"]


def test_erasing_leaves_no_address_and_sends_nothing(empty_plan, post, deliver, mail_server):
    mail_server.answers = {"b@example.edu": "550 b@example.edu is unknown"}
    post("a", "b")
    deliver()
    post("c")
    erase_letters(empty_plan.pk)
    assert deliver() == []
    texts = StoredLetter.objects.values_list("address", "subject", "body", "answer")
    assert set(texts) == {("", "", "", "")}


def test_letters_go_with_their_plan(empty_plan, post, owner):
    post("a")
    delete_plan(empty_plan, owner.user)
    assert not StoredLetter.objects.exists()
