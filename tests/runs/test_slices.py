"""Slices on the real engine."""

from datetime import timedelta

import pytest
from django.utils import timezone

from solver.core.settings import Settings
from solver.sections.exact import Prover
from solver.sections.generator import generate
from solver.sections.proving import ExactSearch
from tests.college import sample_college
from tests.run_fixtures import work
from tests.solver.test_boards import solved
from timetabler.plans.kinds import create_plan
from timetabler.runs import control, curves, slices
from timetabler.runs.models import Checkpoint, Run, Search
from timetabler.timetables.store import score_of


@pytest.fixture(autouse=True)
def short_steps(monkeypatch):
    monkeypatch.setattr(slices, "STEP_SECONDS", 0.02)


def test_slices_resume_from_each_other_until_the_time_is_used(start, sent, monkeypatch):
    monkeypatch.setattr(slices, "SLICE_SECONDS", 0.1)
    history = [work(start(0.6))]
    while history[-1].active:
        assert Checkpoint.objects.exists()
        history.append(work(history[-1]))
    run = history[-1]
    assert run.state == "finished", run.failure
    assert run.searches.get().slices == len(history) > 1
    assert [each.elapsed for each in history] == sorted(each.elapsed for each in history)
    assert run.timetable.feasible
    assert run.timetable.cost == score_of(run.timetable).cost
    assert curves.points_of(run.curve)[-1].cost == pytest.approx(run.timetable.cost)
    assert Checkpoint.objects.get().elapsed == run.elapsed


def test_stopping_keeps_the_best(start):
    run = work(start(), meanwhile=lambda: Run.objects.update(stop_requested=True))
    assert (run.state, run.timetable.feasible) == ("stopped", True)


def test_a_closing_worker_hands_the_run_back(start):
    run = work(start(), closing=True)
    assert (run.state, run.searches.get().lease, run.timetable.feasible) == ("queued", None, True)
    assert Checkpoint.objects.get().search.run == run


def test_progress_beyond_the_checkpoint_is_forgotten_after_a_crash(start):
    run = work(start(), closing=True)
    unsaved = curves.Point(50, -1, True)
    Search.objects.update(elapsed=50, curve=curves.extended(run.curve, unsaved))
    resumed = work(run, closing=True)
    assert run.elapsed < resumed.elapsed < 50
    assert unsaved not in curves.points_of(resumed.curve)
    assert resumed.curve["points"][0] == run.curve["points"][0]


def test_a_deadline_missed_in_the_queue_still_gives_a_timetable(start):
    run = work(start(3600, deadline=timezone.now() - timedelta(minutes=1)))
    assert (run.state, run.seconds, run.timetable.feasible) == ("finished", 1, True)


def test_impossible_rules_give_a_timetable_that_says_so(plan, start):
    plan.rules.create(kind="same_period", exams=["ART1", "BIO1"], values=[])
    run = work(start(0.1))
    assert (run.state, run.timetable.feasible) == ("finished", False)


def test_a_failure_is_recorded_with_its_reason(start, monkeypatch):
    def exhausted(*args):
        raise MemoryError("no room for the arrays")

    monkeypatch.setattr(slices, "problem_of", exhausted)
    run = work(start())
    assert run.state == "failed"
    assert "no room for the arrays" in run.failure


def test_a_worker_that_lost_its_lease_stores_nothing(plan, start):
    run = start()
    run = work(run, meanwhile=lambda: control.stop_run(run))
    assert (run.state, plan.timetables.count(), Checkpoint.objects.count()) == ("stopped", 0, 0)


def test_a_run_keeps_the_best_of_its_searches(start):
    run = work(start(0.1, searches=2))
    best, revision = run.standing, run.timetable.revision
    Run.objects.update(standing=[0, -1])
    run = work(run)
    assert best[0] == 0
    assert (run.state, run.timetable.revision) == ("finished", revision)
    assert run.moves == sum(run.searches.values_list("moves", flat=True))


def test_longer_extends_a_going_run_and_follows_an_ended_one(start, teammate):
    run = work(start(0.5), closing=True)
    url = f"{run.get_absolute_url()}longer/"
    assert "its unit" in teammate.post(url, {"duration": "5"}, follow=True).text
    teammate.post(url, {"duration": "1 s"})
    run = work(run)
    assert (run.state, run.elapsed >= 1.5) == ("finished", True)
    after = teammate.post(url, {"duration": "1 s"}, follow=True).context["run"]
    assert (after.number, after.timetable.parent) == (2, run.timetable)
    assert work(after).timetable.cost <= run.timetable.cost


@pytest.mark.parametrize("interruption", ["a short run", "more time"])
def test_a_proof_is_not_thrown_away(institution, sent, monkeypatch, interruption):
    """The interruption comes as HiGHS starts, and the proof must still end in the same slice."""
    monkeypatch.setattr("solver.sections.proving.MOST_HEURISTIC_SECONDS", 0.05)
    monkeypatch.setattr(slices, "STEP_SECONDS", 0.001)
    college = sample_college()
    problem, _ = generate(college, solved(college), size=20, seed=1)
    plan = create_plan(institution, "Autumn", problem)
    run = control.start_run(plan, Settings(600, method="exact", threads=1), None)
    start_prover, prove = ExactSearch._start_prover, Prover.run

    def interrupt_and_start(search):
        if interruption == "more time":
            control.extend_run(run, 60, None)
        else:
            long_ago = control.RunRequest(starts=timezone.now() - timedelta(minutes=1))
            control.start_run(plan, Settings(1, threads=1), None, long_ago)
        return start_prover(search)

    def prove_late(prover):
        prover.stopping.wait(1)  # so that the slice meets the interruption first
        prove(prover)

    monkeypatch.setattr(Prover, "run", prove_late)
    monkeypatch.setattr(ExactSearch, "_start_prover", interrupt_and_start)
    assert "optimal" in work(run).proof
