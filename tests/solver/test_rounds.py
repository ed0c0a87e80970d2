"""How a budget is cut into rounds, and what the threads of a search decide together."""

import zlib

import msgspec
import numpy as np
import pytest

from solver.core.board import Standing
from solver.core.settings import Settings
from solver.exams.board import ExamBoard
from solver.search.rounds import Round, Rounds, rehearsal_end
from solver.search.team import Team
from solver.search.walker import Walker
from solver.solving import open_search
from tests.plain_university import plain_university

AMPLE = 2_000_000  # moves for each event


@pytest.fixture(scope="module")
def university():
    return plain_university(students=600)


def play(cost_of, *, pace=AMPLE, staged=True, rounds=None, now=0.001):
    """Return the rounds of a whole budget, if `cost_of(round, length)` is what each reaches."""
    rounds, rng = rounds or Rounds(), np.random.default_rng(0)
    best, played = Standing(0, 10**6), []
    while now < 1:
        played.append(rounds.next(now, best=best, pace=pace, staged=staged, rng=rng))
        result = Standing(0, round(cost_of(played[-1], played[-1].ends - now)))
        rounds.record(result)
        best, now = min(best, result), played[-1].ends
    return played


def slower_is_better(_, length):
    return 1000 * length**-0.05


def slow_ends(played):
    return [each.ends for each in played if not each.is_reheat]


def test_a_slow_descent_is_over_by_a_quarter_and_the_last_has_the_rest():
    played = play(slower_is_better)
    assert slow_ends(played) == pytest.approx([0.24**4, 0.24**3, 0.24**2, 0.24, 1])
    assert played[-2].ends == pytest.approx(0.24)
    assert played[-3].is_reheat


def test_reheats_that_vary_widely_and_gain_nothing_do_not_win_the_last_stage():
    luck = np.random.default_rng(1)

    def cost_of(played, length):
        return luck.uniform(2000, 4000) if played.is_reheat else slower_is_better(played, length)

    assert slow_ends(play(cost_of))[-2:] == pytest.approx([0.24, 1])


def test_the_last_stage_reheats_where_a_descent_is_only_luck():
    luck = np.random.default_rng(1)
    last_stage = [each for each in play(lambda *_: luck.normal(1000, 30)) if each.ends > 0.25]
    assert len(last_stage) > 10
    assert slow_ends(last_stage) == []
    assert last_stage[0].skipped == 0 < last_stage[-1].skipped


@pytest.mark.parametrize(
    ("pace", "staged", "ends"), [(AMPLE, False, [1]), (1000, True, [0.24, 1]), (50, True, [1])]
)
def test_a_short_search_has_fewer_stages(pace, staged, ends):
    played = play(slower_is_better, pace=pace, staged=staged)
    assert [each.ends for each in played] == pytest.approx(ends)


def test_a_little_more_time_goes_to_reheats_and_much_more_to_a_slower_descent():
    def after_extending(ratio):
        rounds = Rounds()
        play(slower_is_better, rounds=rounds)
        rounds.rescale(ratio)
        return slow_ends(play(slower_is_better, rounds=rounds, now=ratio))

    assert (after_extending(0.8), after_extending(0.3)) == ([], [1])


@pytest.mark.parametrize(("ratio", "ends"), [(1.01, [0.505, 1]), (0.1, [0.05, 0.1]), (3, [1])])
def test_the_rounds_that_are_due_outlive_a_change_of_budget(ratio, ends):
    rounds = Rounds(due=[Round(0.5), Round(1.0)])
    rounds.rescale(ratio)
    assert [each.ends for each in rounds.due] == pytest.approx(ends)


@pytest.mark.parametrize(
    ("seconds", "ends"), [(600, [1]), (3600, [0.05, 1]), (86400, [0.0025, 0.05, 1])]
)
def test_a_long_run_rehearses_a_papers_schedule(seconds, ends):
    seen = [rehearsal_end(1e-4, seconds)]
    while seen[-1] < 1:
        seen.append(rehearsal_end(seen[-1], seconds))
    assert seen == pytest.approx(ends)


def test_a_search_has_a_good_timetable_a_quarter_of_the_way_through(university):
    def cost_at(fraction, moves):
        search = open_search(university, Settings(moves=moves, threads=1))
        while search.fraction < fraction and not search.finished:
            search.advance(0)
        return search.standing[1]

    assert cost_at(0.25, moves=2_000_000) <= 1.05 * cost_at(1, moves=500_000)


def surveyed_team(problem, size):
    settings, board = Settings(moves=10**8), ExamBoard(problem)
    walkers = [Walker(board.twin(seed), settings, seed) for seed in range(size)]
    for walker in walkers:
        walker.begin(None, lambda moves: 0.0)
        while not walker.state.surveyed:
            walker.step(lambda moves: moves / 1_000_000, moves_left=1000)
    return Team(walkers, settings, seed=0)


def layouts(team):
    return [walker.board.assignment().tolist() for walker in team.walkers]


def test_a_round_begins_from_the_best_timetable_of_any_walker(university):
    team = surveyed_team(university, 3)
    leader = min(team.walkers, key=lambda walker: walker.board.best_standing)
    best = leader.board.assignment(best=True).tolist()
    assert layouts(team).count(best) <= 1
    team.meet(0.03)
    assert layouts(team) == [best] * 3


def test_in_a_descent_only_the_worst_walker_of_three_follows_the_best(university):
    team = surveyed_team(university, 3)
    team.meet(0.03)
    for walker in team.walkers:
        walker.step(lambda moves: 0.2, moves_left=1000)
    best, middle, worst = sorted(team.walkers, key=lambda walker: walker.mean_energy)
    expected = [best.board.slots.tolist(), middle.board.slots.tolist(), best.board.slots.tolist()]
    assert worst.board.slots.tolist() != expected[0]
    team.meet(0.2)
    assert [each.board.slots.tolist() for each in (best, middle, worst)] == expected


def test_a_checkpoint_keeps_the_rounds_that_are_due(university):
    def rounds_of(search):
        return msgspec.msgpack.decode(zlib.decompress(search.checkpoint()))["rounds"]

    settings = Settings(moves=10**9, threads=1)
    search = open_search(university, settings)
    while not rounds_of(search)["due"]:
        search.advance(0)
    resumed = open_search(university, settings, checkpoint=search.checkpoint())
    assert rounds_of(resumed) == rounds_of(search)
