"""The editor's previews and advice, held to the plain scorer."""

import random
from collections import Counter

import pytest

from solver.core.placements import Placement, Room
from solver.exams.editing.obstacles import NO_SUITABLE_ROOM
from solver.exams.editing.seating import carry_over, seat
from solver.exams.records import ExamProblem, Rule
from solver.exams.scorer import hard_violations, hard_violations_after, score, summary_after
from solver.kinds import parts_of
from solver.search.editing import advice, previews
from tests.solver.problems import (
    exams,
    periods,
    placed,
    random_problem,
    with_day_rules,
    with_office_terms,
)
from timetabler.kinds.exams.two_sittings import split_sittings


def scattered(problem, rng):
    evaluator = parts_of(problem).evaluator(problem)
    for exam in range(len(problem.exams)):
        evaluator.place(exam, rng.randrange(len(problem.periods)))
    timetable = evaluator.board.decode(evaluator.board.assignment())
    evaluator.hold(timetable)
    return evaluator, timetable


def assert_as_scored(change, before, after):
    assert change.cost == pytest.approx(after.cost - before.cost)
    assert change.counts.keys() >= {"clash", "back_to_back", "same_day", "overnight"}
    assert change.counts == {name: after.count(name) - before.count(name) for name in change.counts}


@pytest.mark.parametrize("seed", range(32))
def test_each_previewed_change_is_the_scorers_difference_after_the_move(seed):
    rng, problem = random.Random(seed), random_problem(seed, count=14)
    if seed >= 24:
        problem = with_day_rules(problem, seed)
    evaluator, timetable = scattered(problem, rng)
    for _ in range(4):
        exam, before = rng.randrange(len(problem.exams)), score(problem, timetable)
        found = previews.preview(evaluator, exam)
        assert len(found) == len(problem.periods) - 1
        moved = timetable
        for each in found:
            moved = timetable | previews.move(evaluator, exam, each.slot)
            after = score(problem, moved)
            assert_as_scored(each.change, before, after)
            assert each.reasons or after.count("clash") <= before.count("clash")
            assert hard_violations(problem, moved) == [v for v in after.violations if v.hard]
        evaluator.hold(timetable := moved)


def times_by_student(result, rule):
    found = Counter()
    for violation in result.violations:
        if violation.rule == rule:
            found.update(violation.people)
    return found


@pytest.mark.parametrize("seed", range(8))
def test_an_effect_counts_each_student_once_as_the_scorer_lists_them(seed):
    rng, problem = random.Random(seed), random_problem(seed, count=14)
    evaluator, timetable = scattered(problem, rng)
    before = score(problem, timetable)
    for exam in rng.sample(range(len(problem.exams)), 3):
        for each in previews.preview(evaluator, exam):
            effect = evaluator.effects.of(each.placements)
            after = score(problem, timetable | each.placements)
            for rule in ("clash", "back_to_back", "same_day", "overnight", "overload"):
                getting = times_by_student(after, rule) - times_by_student(before, rule)
                assert effect.students_getting(rule) == len(getting)
                assert effect.change_in(rule) == after.count(rule) - before.count(rule)


def office_problem(seed):
    """Every term is on. In half of the problems the first exam has two sittings."""
    problem = with_office_terms(random_problem(seed, count=14), seed)
    return split_sittings(problem, {"E0"} if seed % 16 > 7 else ())


@pytest.mark.parametrize("seed", range(48))
def test_previews_with_an_offices_terms_are_as_scored_and_say_why(seed):
    rng, problem = random.Random(seed), office_problem(seed)
    evaluator, timetable = scattered(problem, rng)
    for exam in (0, *rng.sample(range(len(problem.exams)), 3)):
        before = score(problem, timetable)
        assert evaluator.counts() == {name: before.count(name) for name in evaluator.nouns}
        group = {problem.exams[each].code for each in evaluator.group(exam)}
        others = {code: timetable[code] for code in timetable.keys() - group}
        without = [each for each in hard_violations(problem, others) if each.rule != "unplaced"]
        moved = timetable
        for each in previews.preview(evaluator, exam):
            moved = timetable | previews.move(evaluator, exam, each.slot)
            after = score(problem, moved)
            assert_as_scored(each.change, before, after)
            hard = [violation for violation in after.violations if violation.hard]
            assert bool(each.reasons) == (gravity(hard) > gravity(without))
            assert NO_SUITABLE_ROOM not in each.reasons
        evaluator.hold(timetable := moved)


def gravity(violations):
    return sum(each.size for each in violations)


@pytest.mark.parametrize("seed", range(28))
def test_advice_is_ranked_and_as_scored(seed):
    rng = random.Random(seed)
    problem = random_problem(seed, count=14) if seed < 12 else office_problem(seed)
    evaluator, timetable = scattered(problem, rng)
    before = score(problem, timetable)
    for exam in range(4):
        found = advice.best_moves(evaluator, exam)
        ranks = [(each.change.distance, each.change.cost) for each in found]
        assert ranks == sorted(ranks)
        for each in found:
            assert each.change.distance <= 0
            assert_as_scored(each.change, before, score(problem, timetable | each.placements))


def holding(problem, pinned=(), **where):
    evaluator = parts_of(problem).evaluator(problem)
    evaluator.hold(placed(**where), pinned)
    return evaluator


def test_a_blocked_period_says_why():
    rules = (Rule("periods", ("A",), ("P1", "P2")),)
    problem = ExamProblem(exams(A="xy", B="xy"), periods(1), rules=rules)
    found = previews.preview(holding(problem, A="P1", B="P2"), 0)
    assert [each.reasons for each in found] == [
        ("2 clashes with B",),
        ("only available in 2 other periods",),
    ]


@pytest.mark.parametrize(
    ("kind", "start", "blocked", "days"),
    [
        ("same_day", "P2", ["P4", "P5", "P6"], "the same day"),
        ("different_days", "P4", ["P1", "P2", "P3"], "different days"),
    ],
)
def test_a_rule_on_days_blocks_whole_days(kind, start, blocked, days):
    problem = ExamProblem(exams(A="x", B="y"), periods(2), rules=(Rule(kind, ("A", "B")),))
    found = previews.preview(holding(problem, A=start, B="P1"), 0)
    reasons = {problem.periods[each.slot].code: each.reasons for each in found if each.reasons}
    assert reasons == dict.fromkeys(blocked, (f"must be on {days}: A and B",))
    assert [each.change.counts["same_day"] for each in found] == [0] * 5


def test_a_chain_makes_way_unless_a_pin_is_in_it():
    problem = ExamProblem(exams(A="x", B="xy", C="y"), periods(1, (9, 13)))
    where = {"A": "P1", "B": "P2", "C": "P1"}
    way = advice.make_way(holding(problem, **where), 0, 1)
    assert way.placements == placed(A="P2", B="P1", C="P2")
    assert advice.make_way(holding(problem, ["C"], **where), 0, 1) is None


def test_chosen_rooms_fill_around_the_exams_that_are_there():
    problem = ExamProblem(exams(A="uvwx", B="yz"), periods(1), (Room("R", 4), Room("S", 3)))
    seated = seat(problem, placed(B="P1 R:2"), {"A": ("P1", ["R", "S"])})
    assert seated == placed(A="P1 S:3 R:1")


def test_carrying_over_drops_what_has_gone_and_seats_newcomers():
    problem = ExamProblem(exams(A="xyz", B="w"), periods(1), (Room("R", 9),))
    old = placed(A="P1 R:2", B="P9 R:1", GONE="P1 R:5")
    assert carry_over(problem, old) == placed(A="P1 R:3")


def upset(problem, timetable, rng):
    """Return the timetable with a few exams moved, given any rooms or left out."""
    changed = dict(timetable)
    for exam in rng.sample(problem.exams, rng.randint(1, 3)):
        rooms = rng.sample(problem.rooms, min(len(problem.rooms), rng.choice([0, 1, 1, 1, 2])))
        seats = tuple((room.code, -(-exam.size // len(rooms))) for room in rooms)
        changed[exam.code] = Placement(rng.choice(problem.periods).code, seats)
        if rng.random() < 0.15:
            del changed[exam.code]
    return changed


@pytest.mark.parametrize("seed", range(60))
def test_judging_only_what_changed_gives_the_whole_scorers_result(seed):
    rng = random.Random(seed)
    problem = random_problem(seed, count=14) if seed < 20 else office_problem(seed)
    _, timetable = scattered(problem, rng)
    if seed % 2:  # few exams, so that most of them break nothing
        timetable = dict(list(timetable.items())[:7])
    known = score(problem, timetable)
    hard, summary = hard_violations(problem, timetable), known.summary
    for _ in range(12):
        after = upset(problem, timetable, rng)
        hard = hard_violations_after(problem, timetable, hard, after)
        summary = summary_after(problem, timetable, summary, after)
        whole = score(problem, after)
        assert hard == [each for each in whole.violations if each.hard]
        assert summary == whole.summary
        timetable = after


@pytest.mark.parametrize("seed", range(24))
def test_an_evaluator_that_follows_changes_is_as_one_that_has_just_been_made(seed):
    rng, problem = random.Random(seed), office_problem(seed)
    evaluator, timetable = scattered(problem, rng)
    for turn in range(6):
        exam = rng.randrange(len(problem.exams))
        advice.best_moves(evaluator, exam)
        if turn % 2:
            timetable = upset(problem, timetable, rng)
        else:
            timetable = timetable | previews.move(evaluator, exam, turn % len(problem.periods))
        evaluator.hold(timetable)
        fresh = parts_of(problem).evaluator(problem)
        fresh.hold(timetable)
        assert evaluator.faithful == fresh.faithful
        if fresh.faithful:
            assert evaluator.totals == fresh.totals
            assert previews.preview(evaluator, exam) == previews.preview(fresh, exam)


def test_a_large_board_is_advised_on_its_most_promising_slots(monkeypatch):
    problem = ExamProblem(exams(A="ab", B="ab"), periods(days=4))
    evaluator = holding(problem, A="P1", B="P2")
    everywhere = advice.best_moves(evaluator, 0)
    monkeypatch.setattr(advice, "PLACES_WEIGHED", 0)
    found = advice.best_moves(evaluator, 0)
    assert len(everywhere) > len(found) == advice.FEWEST_TRIED
    assert found == [each for each in everywhere if len(each.placements) == 1][: len(found)]
