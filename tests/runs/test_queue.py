from datetime import timedelta

import pytest
from celery import Celery
from django.utils import timezone

from timetabler.runs import queue
from timetabler.runs.models import Run


def lapse():
    Run.objects.update(due=timezone.now() - timedelta(seconds=1))


def state(run):
    run.refresh_from_db()
    return run.state


def test_the_message_follows_the_commit(start, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        run = start()
        assert sent == []
    assert sent == [run.pk]
    assert start().number == run.number + 1


def test_a_repeated_message_wins_no_second_claim(start):
    run = start()
    assert queue.claim(run.pk) == run
    assert queue.claim(run.pk) is None


def test_a_silent_worker_loses_the_run_and_can_write_no_more(start, sent):
    first = queue.claim(start().pk)
    lapse()
    queue.sweep()
    assert sent == [first.pk]
    second = queue.claim(first.pk)
    queue.hand_back(first)
    assert (queue.held(first).count(), queue.held(second).count()) == (0, 1)


def test_a_renewed_lease_is_left_alone(start, sent):
    run = queue.claim(start().pk)
    lapse()
    queue.renew(run)
    queue.sweep()
    assert (queue.held(run).count(), sent) == (1, [])


def test_a_lost_message_is_sent_again_once(start, sent):
    run = start()
    lapse()
    queue.sweep()
    queue.sweep()
    assert sent == [run.pk]


def test_a_run_that_keeps_killing_its_worker_fails(start):
    run = start()
    for _ in range(queue.MOST_LAPSES):
        assert queue.claim(run.pk)
        lapse()
        queue.sweep()
    assert state(run) == "failed"
    assert "worker died 3 times" in run.failure


@pytest.mark.parametrize("before", ["queued", "compiling"])
def test_a_run_that_is_not_searching_stops_at_once(start, before):
    run = start()
    Run.objects.update(state=before)
    queue.stop_run(run)
    assert state(run) == "stopped"
    assert queue.claim(run.pk) is None


def test_a_stop_holds_even_if_the_worker_has_died(start):
    run = start()
    Run.objects.update(state="running")
    queue.stop_run(run)
    assert state(run) == "running"
    lapse()
    queue.sweep()
    assert state(run) == "stopped"


def test_a_broker_that_is_down_only_delays_a_run(monkeypatch, tmp_path, caplog):
    monkeypatch.setattr(queue, "app", Celery(broker=f"redis+socket://{tmp_path}/absent"))
    queue.send(7)
    assert "Run 7 waits for the broker" in caplog.text
