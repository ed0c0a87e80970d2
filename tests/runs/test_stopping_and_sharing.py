"""Stopping, carrying on and sharing, with the real engine on a clock that ticks when it is read."""

import time
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest
from django.db import OperationalError
from django.utils import timezone
from pytest_django.asserts import assertContains

from solver.core.settings import Settings
from solver.exams.board import ExamBoard
from solver.search import halting
from solver.search.runner import HeuristicSearch
from tests.plain_university import plain_university
from tests.run_fixtures import work
from timetabler import broker
from timetabler.plans.kinds import create_plan
from timetabler.runs import control, curves, outages, queue, slices
from timetabler.runs.models import Checkpoint, Run, Search
from timetabler.timetables.models import Use
from timetabler.timetables.packing import pack
from timetabler.timetables.store import copy_timetable, placements_of, score_of


@pytest.fixture(autouse=True)
def ticking(monkeypatch):
    ticks = count()
    monkeypatch.setattr(time, "monotonic", lambda: next(ticks) / 300)
    monkeypatch.setattr(slices, "STEP_SECONDS", 0.1)
    monkeypatch.setattr(slices, "SLICE_SECONDS", 1.5)
    monkeypatch.setattr(slices, "STOP_SECONDS", 3600)
    monkeypatch.setattr(slices, "settling_seconds", lambda problem, elapsed: 1)


@pytest.fixture
def plan(institution):
    return create_plan(institution, "January exams", plain_university(students=600))


@pytest.fixture
def worker(monkeypatch):
    monkeypatch.setattr(broker.Heartbeat, "is_recent", lambda heartbeat: True)


def calls_of(monkeypatch, method):
    """Return a list that gets the search's standing before and after each call of this method."""
    calls, original = [], getattr(HeuristicSearch, method)

    def noted(search, argument):
        before = search.standing
        original(search, argument)
        calls.append((before, search.standing))

    monkeypatch.setattr(HeuristicSearch, method, noted)
    return calls


def states(run):
    return list(run.searches.order_by("number").values_list("state", flat=True))


def test_a_running_search_settles_when_stopped_and_not_when_its_slice_ends(plan, monkeypatch):
    settled = calls_of(monkeypatch, "settle")
    monkeypatch.setattr(slices, "SLICE_SECONDS", 0)
    settings = Settings(20, threads=1, method="annealing")  # which is hot from its first move
    run = work(control.start_run(plan, settings, None, control.RunRequest()))
    assert (run.state, settled) == ("queued", [])
    monkeypatch.setattr(slices, "SLICE_SECONDS", 60)
    monkeypatch.setattr(queue, "must_give_way", control.stop_run)  # which is asked at each step
    run = work(run)
    ((before, after),) = settled
    assert after < before
    assert (run.state, run.timetable.cost) == ("stopped", after[1])
    assert curves.points_of(run.curve)[-1].cost == score_of(run.timetable).cost == after[1]


def test_a_run_stopped_between_slices_goes_first_to_be_settled(start, worker, viewer):
    run = start(20, searches=2)
    before = work(work(run, closing=True), closing=True)
    night, _ = start(8 * 3600), start(5)
    Search.objects.filter(run=run).update(due=timezone.now())
    assert not queue.must_give_way(night)
    control.stop_run(run)
    assert sorted(states(run)) == ["queued", "stopped"]
    assert queue.must_give_way(night)
    assertContains(viewer.get(run.get_absolute_url()), "making the most of its work")
    run = work(run)
    assert (run.state, run.moves) == ("stopped", before.moves)
    assert run.timetable.cost < before.standing[1]


def test_a_stop_does_not_wait_long_for_a_worker(start, worker):
    run = work(start(20), closing=True)
    control.stop_run(run)
    Run.objects.update(stop_requested_at=timezone.now() + timedelta(hours=1))
    queue.end_overdue_stops()
    assert states(run) == ["queued"]
    Run.objects.update(stop_requested_at=timezone.now() - queue.STOP_PATIENCE)
    queue.end_overdue_stops()
    assert Run.objects.get().state == "stopped"


def test_without_a_worker_a_stop_between_slices_is_at_once(start):
    run = work(start(20), closing=True)
    control.stop_run(run)
    assert states(run) == ["stopped"]


def test_an_idle_search_is_not_resumed_if_another_is_running(start, worker):
    run = work(work(start(20, searches=2), closing=True), closing=True)
    run.searches.filter(number=0).update(state="running")
    control.stop_run(run)
    assert states(run) == ["running", "stopped"]


def test_a_stopped_run_that_gets_longer_resumes_its_walk(start, monkeypatch):
    first = work(start(20), closing=True)
    control.stop_run(first)
    later = control.extend_run(first, 1, None)
    assert (later.number, later.seconds, later.elapsed) == (2, 1, 0)
    monkeypatch.setattr("solver.search.walker.construct", None)  # so that starting afresh fails
    later = work(later)
    assert (later.state, later.elapsed) == ("finished", pytest.approx(1, abs=0.2))
    assert later.timetable.cost < first.timetable.cost
    assert curves.points_of(later.curve)[0].seconds < 0.5

    last = control.extend_run(later, 1, None).searches.get()
    assert last.seconds_before == pytest.approx(first.elapsed + later.elapsed, abs=0.1)
    assert last.moves_before == first.moves + later.moves


def test_only_the_latest_runs_keep_their_checkpoints(start, monkeypatch):
    monkeypatch.setattr(queue, "RUNS_KEPT_RESUMABLE", 2)
    first, *_ = [work(start(0.1)) for _ in range(3)]
    assert set(Checkpoint.objects.values_list("search__run__number", flat=True)) == {2, 3}
    later = work(control.extend_run(first, 0.1, None))
    assert (later.state, later.searches.get().seconds_before) == ("finished", 0)
    assert later.timetable.cost <= first.timetable.cost


def get_ahead(run, monkeypatch):
    """Let the run's first search use all its time, and leave the second a moment of its own."""
    monkeypatch.setattr(slices, "SLICE_SECONDS", 60)
    run = work(run)
    monkeypatch.setattr(slices, "SLICE_SECONDS", 0.7)
    return run


def test_a_search_takes_up_the_best_of_its_run_once(start, monkeypatch):
    offers = calls_of(monkeypatch, "offer")
    ahead = get_ahead(start(4, searches=2), monkeypatch)
    assert offers == []
    revision = ahead.timetable.revision
    run = work(work(ahead))
    ((before, after),) = offers
    assert before > after == tuple(ahead.standing)
    assert run.timetable.revision == revision
    assert run.curve == ahead.curve
    assert after[1] not in [each.cost for each in curves.points_of(run.searches.last().curve)]


def test_a_failure_to_read_the_best_only_delays_it(start, monkeypatch):
    ahead = get_ahead(start(4, searches=2), monkeypatch)
    offers, unpack, failures = calls_of(monkeypatch, "offer"), slices.unpack, [OperationalError]

    def unpack_later(*arguments):
        if failures:
            raise failures.pop()
        return unpack(*arguments)

    monkeypatch.setattr(slices, "unpack", unpack_later)
    monkeypatch.setattr(slices, "SLICE_SECONDS", 1.5)
    monkeypatch.setattr(outages, "RETRY_SECONDS", 0)
    monkeypatch.setattr(outages.connection, "close", lambda: None)  # it holds the test's data
    assert work(ahead).state == "queued"
    assert (failures, [after for _, after in offers]) == ([], [tuple(ahead.standing)])


@pytest.mark.parametrize("minimal", [False, True])
def test_searches_agree_on_what_they_share_with_pins_and_repairs(plan, start, monkeypatch, minimal):
    source = copy_timetable(work(start(0.1)).timetable, Use.DRAFT, "Draft")
    old = placements_of(source)
    pinned = list(old)[:10]
    crowded = dict.fromkeys(list(old)[10:40], old[pinned[0]])
    source.placements = pack(old | crowded)
    source.marks = pack(replace(source.marked, pinned=pinned))
    source.save()
    request = control.RunRequest(searches=2, source=source)
    run = control.start_run(plan, Settings(4, threads=1, minimal=minimal), None, request)
    ahead = get_ahead(run, monkeypatch)
    offers = calls_of(monkeypatch, "offer")
    monkeypatch.setattr(slices, "STEP_SECONDS", 0)  # so that it cannot find as good a one first
    monkeypatch.setattr(slices, "SLICE_SECONDS", 3)
    run = work(ahead)
    assert [after for _, after in offers] == [tuple(ahead.standing)]
    assert all(placements_of(run.timetable)[code] == old[code] for code in pinned)


def test_a_runs_curve_never_goes_back_in_time_and_forgets_what_was_lost():
    def curve(*points):
        return {"format": 1, "points": [[seconds, cost, True] for seconds, cost in points]}

    early, late = curve((1, 90), (50, 60)), curve((1, 95))
    so_far = curves.combined(curves.empty(), [early, late])
    built_on_it = curves.combined(so_far, [early, curve((1, 95), (3, 55))])
    assert (so_far, built_on_it) == (early, curve((1, 90), (50, 60), (50, 55)))
    assert curves.combined(built_on_it, [early, late]) == early


def test_a_stop_reaches_a_first_timetable_that_is_half_made(start, monkeypatch):
    monkeypatch.setattr(halting, "GRACE_SECONDS", 0)
    monkeypatch.setattr(slices, "WATCH_SECONDS", 0.01)
    hasty_fills, fill = [], ExamBoard.fill

    def stop_meanwhile(board, events, **how):
        if len(events):
            Run.objects.update(stop_requested=True)
        if how.get("hasty"):
            hasty_fills.append(len(events))
        return fill(board, events, **how)

    monkeypatch.setattr(ExamBoard, "fill", stop_meanwhile)
    run = work(start(3600))
    assert len(hasty_fills) == 1 and hasty_fills[0] > 0
    assert run.state == "stopped"
    assert score_of(run.timetable).count("unplaced") == 0
