from datetime import timedelta

import pytest
from celery import Celery
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from timetabler.runs import control, notices, queue
from timetabler.runs.models import Run, Search


def make_overdue():
    Search.objects.update(due=timezone.now() - timedelta(seconds=10))


def state(run):
    run.refresh_from_db()
    return run.state


def test_the_message_follows_the_commit(start, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        run = start(searches=2)
        assert len(sent) == 0
    assert len(sent) == 2
    assert start().number == run.number + 1


def test_a_repeated_message_wins_no_second_claim(start):
    run = start()
    assert queue.claim().run == run
    assert queue.claim() is None


def test_a_silent_worker_loses_the_run_and_can_write_no_more(start):
    start()
    first = queue.claim()
    make_overdue()
    queue.reclaim_expired()
    second = queue.claim()
    with pytest.raises(queue.LeaseLost):
        queue.hand_back(first, finished=True)
    assert (queue.held(first).count(), queue.held(second).count()) == (0, 1)


def test_a_renewed_lease_is_left_alone(start):
    start()
    search = queue.claim()
    make_overdue()
    queue.renew(search)
    queue.reclaim_expired()
    assert queue.held(search).exists()


def test_a_run_that_keeps_killing_its_worker_fails(start):
    run = start()
    for _ in range(queue.MOST_INTERRUPTIONS_IN_A_ROW):
        assert queue.claim()
        make_overdue()
        queue.reclaim_expired()
    assert state(run) == "failed"
    assert "worker died 3 times" in run.failure


def test_a_run_fails_only_if_all_its_searches_do(start):
    run = start(searches=2)
    queue.fail(queue.claim(), "No memory.")
    assert state(run) == "queued"
    queue.hand_back(queue.claim(), finished=True)
    assert (state(run), run.failure) == ("finished", "No memory.")


def test_a_worker_leaves_a_second_search_to_others_for_a_while(start):
    run = start(searches=2)
    assert queue.claim()
    assert queue.claim(busy_with=[run.pk]) is None
    make_overdue()
    assert queue.claim(busy_with=[run.pk]).number == 1


def test_a_short_run_goes_first_and_long_ones_give_way(start, viewer, outsider):
    night, _, short = start(8 * 3600), start(3600), start(30)
    assert not queue.must_give_way(night)
    make_overdue()
    assert (queue.must_give_way(night), queue.must_give_way(short)) == (True, False)
    assert [queue.claim().run, queue.claim().run] == [short, night]
    assertContains(viewer.get("/queue/"), "Waiting, 1st in line")
    assertNotContains(outsider.get("/queue/"), "January")


def test_a_run_waits_for_its_start_time(start, viewer):
    run = start(starts=timezone.now() + timedelta(hours=1))
    assert queue.claim() is None
    assertContains(viewer.get(run.get_absolute_url()), "Starts at")
    make_overdue()
    assert queue.claim().run == run


def test_more_time_given_at_the_last_moment_is_not_lost(start):
    run = start(60)
    search = queue.claim()
    control.extend_run(run, 30, None)
    queue.hand_back(search, finished=True)
    assert (state(run), run.seconds) == ("queued", 90)


@pytest.mark.parametrize("before", ["queued", "compiling"])
def test_a_run_that_is_not_searching_stops_at_once(start, before):
    run = start()
    Search.objects.update(state=before)
    control.stop_run(run)
    assert state(run) == "stopped"
    assert queue.claim() is None


def test_a_stop_holds_even_if_the_worker_has_died(start):
    run = start()
    Search.objects.update(state="running")
    control.stop_run(run)
    assert state(run) == "running"
    make_overdue()
    queue.reclaim_expired()
    assert state(run) == "stopped"


def test_the_mail_follows_the_end_and_outlasts_a_refusal(start, owner, settings, mailoutbox):
    settings.MAIL_CONFIGURED = True
    run = start(mail=True)
    Run.objects.update(started_by=owner.user)
    notices.send_due()
    control.stop_run(run)
    working, settings.EMAIL_BACKEND = settings.EMAIL_BACKEND, "absent.Backend"
    with pytest.raises(ImportError):
        notices.send_due()
    settings.EMAIL_BACKEND = working
    notices.send_due()
    assert mailoutbox == []
    Run.objects.update(mail_due=timezone.now())
    notices.send_due()
    notices.send_due()
    assert [each.subject for each in mailoutbox] == ["Run 1 of January exams has stopped"]


def test_a_broker_that_is_down_only_delays_a_run(monkeypatch, tmp_path, caplog):
    monkeypatch.setattr(queue, "app", Celery(broker=f"redis+socket://{tmp_path}/absent"))
    queue.wake()
    assert "wait for the broker" in caplog.text
