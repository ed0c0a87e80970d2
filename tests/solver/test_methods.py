"""Each method's defining behaviour, on problems small enough to work out on paper."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from solver.core.errors import ProblemError
from solver.core.options import CONSTRUCTIONS, METHODS, read_options, resolve_options
from solver.core.settings import Settings
from solver.exams.board import ExamBoard
from solver.exams.records import ExamProblem, Rule
from solver.exams.weights import NO_WISHES
from solver.kinds import parts_of
from solver.search.methods import beam, sequencing, tuning
from solver.search.methods.context import BuildContext
from solver.search.methods.squeaky_wheel import squeaky_wheel
from solver.solving import open_search
from tests.solver.problems import exams, periods, placed, random_problem
from tests.solver.teaching import random_classes, random_roster, random_sections

PROBLEMS = {
    "exams": random_problem(2, count=12),
    "classes": random_classes(1),
    "sections": random_sections(1, count=10),
    "roster": random_roster(1),
}


def context_for(method, slots, students, rules=(), weights=NO_WISHES, **options):
    problem = ExamProblem(
        exams(**students), periods(1, range(6, 6 + 2 * slots, 2)), rules=rules, weights=weights
    )
    return BuildContext(
        ExamBoard(problem), np.random.default_rng(1), resolve_options(method, options)
    )


def only(exam, *slots):
    return Rule("periods", (exam,), slots)


def placements(context, steps):
    """The exams in the order in which they were placed, each with its period's number."""
    seen, place = [], context.board.place
    context.board.place = lambda e, s: (
        seen.append(f"{context.board.problem.exams[e].code}{s + 1}"),
        place(e, s),
    )
    list(steps)
    return " ".join(seen)


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize("method", METHODS)
def test_every_method_works_on_every_kind_and_resumes(method, kind):
    problem, settings = PROBLEMS[kind], Settings(0.12, method=method, threads=1)
    if method == "exact" and kind != "sections":
        with pytest.raises(ProblemError, match="only for course sections"):
            open_search(problem, settings)
        return
    first = open_search(problem, settings)
    first.advance(0.04)
    second = open_search(problem, settings, checkpoint=first.checkpoint())
    while not second.finished:
        second.advance(0.04)
    scored = parts_of(problem).score(problem, second.best())
    assert second.best().keys() == problem.index.keys()
    assert (not scored.feasible, scored.cost) == (second.standing[0] > 0, second.standing[1])
    assert second.standing <= first.standing


@pytest.mark.parametrize("start", CONSTRUCTIONS)
def test_a_construction_starts_another_method(start):
    def standing(**settings):
        search = open_search(PROBLEMS["classes"], Settings(threads=1, **settings))
        search.advance(60)
        return search.standing

    assert standing(moves=40_000, method="hill-climbing", start_with=start) <= standing(
        moves=1, method=start
    )


def test_a_budget_of_moves_repeats():
    settings = Settings(moves=150_000, method="hyper", options={"local_search": "yes"})
    searches = [open_search(PROBLEMS["sections"], settings) for _ in range(2)]
    for each, pause in zip(searches, (0.001, 60), strict=True):
        while not each.finished:
            each.advance(pause)
    assert searches[0].best() == searches[1].best()


@pytest.mark.parametrize(
    ("method", "text", "message"),
    [
        ("guided", "order=size", "one of saturation"),
        ("beam", "queue=1.5", "a whole number"),
        ("beam", "ahead=nan", "a number from 0"),
        ("auto", "queue=2", "It takes none"),
        ("beam", "queue", "name=value"),
    ],
)
def test_a_bad_option_says_why(method, text, message):
    with pytest.raises(ProblemError, match=message):
        Settings(1, method=method, options=read_options(text))


# A has three neighbours, E has two that A does not touch, and G has a single period.
STARS = {"A": "abc", "B": "a", "C": "b", "D": "c", "E": "de", "F": "d", "G": "e"}


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ("largest", "A1 E1 B2 C2 D2 F2 G3"),
        ("colour", "A1 B2 C2 D2 E1 F2 G3"),
        ("saturation", "G3 E1 F2 A1 B2 C2 D2"),
    ],
)
def test_the_three_orderings(order, expected):
    context = context_for("sequencing", 3, STARS, (only("G", "P3"),), order=order)
    assert placements(context, sequencing.sequence(context)) == expected


def test_saturation_counts_only_the_periods_that_have_seats():
    """Nobody has two exams. A leaves too few seats in its period for C, but enough for B."""
    problem = ExamProblem(
        exams(A="ab", B="c", C="de"), periods(1, (6, 8)), weights=NO_WISHES, seat_limit=3
    )
    options = resolve_options("sequencing", {})
    context = BuildContext(ExamBoard(problem), np.random.default_rng(1), options)
    assert placements(context, sequencing.sequence(context)) == "A1 C2 B1"


def test_sequencing_takes_the_cheapest_valid_period():
    context = context_for(
        "sequencing", 3, {"A": "s", "B": "s"}, weights=replace(NO_WISHES, back_to_back=1)
    )
    assert placements(context, sequencing.sequence(context)) == "A1 B3"


def test_backtracking_bumps_the_fewest():
    students = {"A": "a", "B": "b", "C": "c", "X": "abc"}
    context = context_for("sequencing", 3, students, (only("X", "P1", "P2"),), order="largest")
    context.board.load(context.board.encode(placed(A="P1", B="P1", C="P2")))
    assert sequencing._fewest_to_bump(context, 3, set()) == (1, [2])
    assert sequencing._fewest_to_bump(context, 3, {(3, 2)}) == (0, [0, 1])


def test_backtracking_never_loops():
    context = context_for("sequencing", 1, {"A": "s", "B": "s"})
    assert placements(context, sequencing.sequence(context)) == "A1 B1 A1"
    assert context.unplaced().tolist() == [1]


@pytest.mark.parametrize(
    ("options", "chosen"),
    [
        ({"selection": "bias", "bias": 2}, {8, 9}),
        ({"tournament": 50}, {4, 5, 6, 7, 8, 9}),
        ({"tournament": 100}, {9}),
        ({"selection": "random"}, set(range(10))),
    ],
)
def test_which_events_each_selection_can_choose(options, chosen):
    choose = sequencing.selection(
        context_for("guided", 2, dict.fromkeys("ABCDEFGHIJ", ""), **options)
    )
    assert {choose(np.arange(10)) for _ in range(3000)} == chosen


def test_the_squeaky_wheel_moves_forward():
    """B is left out while A, of higher degree, takes its only period first."""
    context = context_for("squeaky-wheel", 2, {"A": "st", "B": "s", "C": "t"}, (only("B", "P1"),))
    distances = {}
    for _ in squeaky_wheel(context):
        distances[context.kept] = context.board.best_standing.distance
        if context.kept == 5:
            break
    assert (distances[1] > 0, distances[5]) == (True, 0)
    assert np.argmax(context.memory["priority"]) == 1


# A is placed first, and slightly prefers the period that B greatly prefers.
TRAP = (
    {"A": "st", "B": "s", "C": "t"},
    (Rule("periods", ("A",), ("P1",), 1), Rule("periods", ("B",), ("P1",), 50)),
)


@pytest.mark.parametrize(("ahead", "cost"), [(0, 50), (1, 1)])
def test_one_pass_looks_ahead(ahead, cost):
    context = context_for("one-pass", 2, *TRAP, ahead=ahead)
    list(beam.one_pass(context))
    assert context.board.standing == (0, cost)


@pytest.mark.parametrize(("size", "cost"), [(1, 50), (2, 1)])
def test_a_beam_keeps_a_bounded_queue_of_alternatives(size, cost):
    context = context_for("beam", 2, *TRAP, ahead=0, projection=0, expand="level")
    assert len(list(beam.search(context, size, 1, 2))) == 1 + 2 * size
    assert context.board.standing == (0, cost)


def expansions(monkeypatch, context, size, slots=2):
    """The number of events placed, and the cost, of each partial timetable that is expanded."""
    seen, children = [], beam.Expander.children

    def noting(expander, parent, *others):
        seen.append((parent.placed, parent.standing.cost))
        return children(expander, parent, *others)

    monkeypatch.setattr(beam.Expander, "children", noting)
    list(beam.search(context, size, 1, slots))
    return seen


def test_a_priority_queue_goes_back_to_a_smaller_timetable_that_is_better(monkeypatch):
    context = context_for("beam", 2, *TRAP, ahead=0, projection=0, expand="best")
    assert expansions(monkeypatch, context, size=4) == [(0, 0), (1, 0), (1, 1), (2, 1)]
    assert context.board.standing == (0, 1)


def test_a_priority_queue_does_not_try_everything_before_a_dead_end(monkeypatch):
    """Seven exams of one student cannot fit six periods, in any of the 720 ways to begin."""
    context = context_for("beam", 6, dict.fromkeys("ABCDEFG", "s"), expand="best")
    sizes = Counter(placed for placed, _ in expansions(monkeypatch, context, size=8, slots=6))
    assert (max(sizes.values()), len(context.unplaced())) == (8, 0)


def test_an_expansion_has_m_events_by_n_slots():
    expander = beam.Expander(context_for("beam", 4, STARS))
    children = expander.children(expander.root(), 2, 3)
    assert Counter(int(each.assignment[:, 0].argmax()) for each in children) == {0: 3, 4: 3}


def test_tuning_finds_weights_that_avoid_a_trap():
    rules = Rule("periods", ("A",), ("P1",), 30), TRAP[1][1]
    trials = tuning.tune(context_for("one-pass", 2, TRAP[0], rules).board, "one-pass", 60, 1)
    (before, defaults), (after, tuned) = next(trials), next(trials)
    assert (before.cost, after.cost) == (50, 30)
    assert tuned["ahead"] > defaults["ahead"]


def test_tuning_a_priority_queue_includes_its_weights():
    board = context_for("beam", 2, *TRAP).board
    first = next(tuning.tune(board, "beam", 60, 1, {"expand": "best", "remaining": 2}))
    assert (first.standing, first.weights["remaining"]) == ((0, 1), 2)


@pytest.mark.parametrize("method", CONSTRUCTIONS)
def test_an_exam_goes_only_where_those_tied_to_it_can_follow(method):
    """A is placed first and is equally cheap anywhere, but B may only be in the last period."""
    rules = (Rule("same_period", ("A", "B")), Rule("periods", ("B",), ("P2",)))
    problem = ExamProblem(exams(A="xy", B="z", C="x", D="y"), periods(1), rules=rules)
    options = {"order": "largest"} if method == "sequencing" else {}
    search = open_search(problem, Settings(moves=1, method=method, options=options))
    search.advance(1)
    assert [search.best()[code].period for code in "AB"] == ["P2", "P2"]
