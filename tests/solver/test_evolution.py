"""The evolution's operators and measures on tiny problems, and whole populations on every kind."""

import zlib
from collections import Counter

import msgspec
import numpy as np
import pytest

from solver.core.options import GENES, resolve_options
from solver.core.settings import Settings
from solver.exams.records import ExamProblem, Rule
from solver.exams.weights import NO_WISHES
from solver.kinds import parts_of
from solver.search.methods.context import BuildContext
from solver.search.methods.evolution import hyper, measures, population
from solver.search.methods.evolution.breeder import Breeder
from solver.search.methods.evolution.compiled import breeding
from solver.search.methods.evolution.population import Population, default_genes
from solver.solving import open_search
from tests.solver.problems import exams, periods, placed, random_problem
from tests.solver.teaching import random_classes, random_roster, random_sections

PROBLEMS = {  # large enough that no founder is the best possible
    "exams": random_problem(7, count=40),
    "classes": random_classes(7),
    "sections": random_sections(8, count=24),
    "roster": random_roster(5),
}
AS_THE_PAPER = {"parents": "roulette", "mutate": "worst", "variant": "kind"}


def tiny(slots, students, rules=()):
    hours = range(6, 6 + 2 * slots, 2)
    return ExamProblem(exams(**students), periods(1, hours), rules=rules, weights=NO_WISHES)


def breeder_for(problem, method="evolution", **options):
    board = parts_of(problem).board(problem)
    breeder = Breeder(
        BuildContext(board, np.random.default_rng(1), resolve_options(method, options))
    )
    list(breeder.sample())
    return breeder


def result_of(steps):
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def children_of(problem, timetable, **options):
    """Count the slots of 200 children of one timetable, each with one mutation and its repairs."""
    breeder = breeder_for(problem, parents="roulette", population=250, **options)
    family = Population(breeder, default_genes(breeder.context), size=250)
    list(family.found([breeder.board.encode(timetable)], greediness=None))
    family.mutations = 1.0
    list(family.breed())
    children = family.members.assignments[family.members.born > 0]
    assert len(children) == 200
    return Counter(tuple(slots) for slots in children[:, :, 0].tolist())


@pytest.mark.parametrize(
    ("scheme", "expected"), [("once", 12), ("each", 33), ("doubling", 74), ("binary", 2)]
)
def test_the_four_penalties(scheme, expected):
    violations = np.array([[3.0, 1], [0, 2], [0, 0]])
    number = GENES["penalty"].words.index(scheme)
    assert breeding.penalty_by_slot(number, violations, np.array([10.0, 1])) == expected


@pytest.mark.parametrize(
    ("weighting", "expected"),
    [("equal", [1, 1, 1]), ("hard-first", [16, 3, 1]), ("automatic", [10, 1, 5])],
)
def test_the_three_weightings(weighting, expected):
    handle = breeder_for(tiny(2, {"A": "a"})).handle
    handle = handle._replace(distances=np.array([1, 0, 0]), costs=np.array([0, 3, 1]))
    assert measures.weights_for(weighting, handle, np.array([20, 2, 10])).tolist() == expected


@pytest.mark.parametrize(
    ("distance", "expected"), [("places", [3, 1, 3]), ("pairs", [2, 2, 1]), ("coverage", [3, 1, 4])]
)
def test_the_three_distances(distance, expected):
    assignments = np.full((3, 4, 2), -1, np.int32)
    assignments[:, :, 0] = [[0, 0, 1, 1], [1, 1, 0, 0], [0, 0, 1, 0]]
    assert measures.likeness(distance, assignments, others=np.arange(3)).tolist() == expected


def test_the_best_and_the_most_distant_tenths_survive_and_the_rest_go_by_roulette():
    assert measures.survivors(np.arange(20), -np.arange(20)).tolist() == [0, 1, 19, 18]
    assert measures.roulette(np.array([1.0, 2, 4])) * 7 == pytest.approx([4, 2, 1])


def test_peckish_is_random_at_1_and_greedy_at_the_most():
    breeder, clean = breeder_for(tiny(4, dict.fromkeys("ABCD", "s"))), Counter()
    for greediness in (1, 4) * 30:
        list(breeder.peckish(greediness))
        clean[greediness] += breeder.board.standing.distance == 0
    assert (clean[1] < 10, clean[4]) == (True, 30)


def test_mutation_goes_to_the_worst_event_and_its_best_variant():
    problem = tiny(3, {"A": "a", "B": "b", "C": "c", "X": "abc"})
    children = children_of(problem, placed(A="P1", B="P1", C="P2", X="P1"), mutate="worst")
    assert children[0, 0, 1, 2] > 160


def test_an_event_mutation_swaps_where_no_move_would_do():
    """A move leaves as many clashes as there were, and so no repair follows it."""
    problem = tiny(2, {"A": "a", "B": "b", "X": "a", "Y": "b"})
    children = children_of(problem, placed(A="P1", X="P1", B="P2", Y="P2"), mutate="worst")
    assert any(sorted(slots) == [0, 0, 1, 1] and slots[0] != slots[2] for slots in children)


@pytest.mark.parametrize("variant", ["overall", "kind"])
def test_a_soft_mutation_may_break_a_hard_rule_which_the_next_repairs(variant):
    """A wants the period of B, with which it clashes. B may not take A's, so no swap would do."""
    rules = (Rule("periods", ("A",), ("P2",), 30), Rule("periods", ("B",), ("P2", "P3")))
    problem = tiny(4, {"A": "s", "B": "s"}, rules)
    children = children_of(problem, placed(A="P1", B="P2"), mutate="worst", variant=variant)
    assert children[1, 2] > 40


def test_children_of_one_parent_do_not_all_mutate_its_most_blamed_event():
    rules = tuple(Rule("periods", (exam,), ("P2",), 30 - at) for at, exam in enumerate("ABC"))
    problem = tiny(2, {"A": "a", "B": "b", "C": "c"}, rules)
    children = children_of(problem, placed(A="P1", B="P1", C="P1"))
    assert children[1, 0, 0] > children[0, 1, 0] > children[0, 0, 1] > 0


@pytest.mark.parametrize("options", [{}, AS_THE_PAPER], ids=["default", "paper"])
@pytest.mark.parametrize("kind", PROBLEMS)
def test_generations_lower_the_cost(kind, options):
    problem = PROBLEMS[kind]
    breeder = breeder_for(problem, **options)
    board = breeder.board
    family = Population(breeder, default_genes(breeder.context), size=50)
    list(family.found(starts=[], greediness=board.allowed.shape[1]))
    founded, penalties = family.best_standing, [family.members.penalties.min()]
    for _ in range(15):
        list(family.breed())
        penalties.append(family.members.penalties.min())

    assert penalties == sorted(penalties, reverse=True)
    assert family.best_standing.distance <= founded.distance
    assert family.best_standing.cost < founded.cost
    assert board.best_standing == family.best_standing
    for assignment, tally in zip(family.members.assignments, family.members.tallies, strict=True):
        scored = parts_of(problem).score(problem, board.decode(assignment))
        assert scored.cost * board.scale == tally @ breeder.handle.costs
        assert scored.feasible == (tally @ breeder.handle.distances == 0)


def test_one_compiled_loop_serves_every_kind():
    for problem in PROBLEMS.values():
        population.compiled_breeder(breeder_for(problem).context)
    assert len(breeding.breed.signatures) == 1


def test_a_large_plan_has_fewer_members_and_saves_only_the_fittest(monkeypatch):
    breeder = breeder_for(PROBLEMS["exams"])
    assignment = breeder.board.assignment()
    monkeypatch.setattr(population, "MOST_BYTES", 30 * assignment.nbytes)
    monkeypatch.setattr(population, "MOST_SAVED", 3 * assignment.size)
    family = Population(breeder, default_genes(breeder.context), size=500)
    list(family.found(starts=[], greediness=2))
    assert (len(family.members.assignments), len(family.fittest())) == (30, 3)
    assert (family.fittest()[0] == family.members.assignments[family.ranked()[0]]).all()


def test_the_population_is_500_unless_children_are_annealed():
    assert resolve_options("hyper", {})["population"] == 500
    assert resolve_options("hyper", {"local_search": "yes"})["population"] == 20
    assert resolve_options("hyper", {"local_search": "yes", "population": "9"})["population"] == 9


def test_hyper_is_greedy_only_where_that_pays():
    def level(students):
        return result_of(hyper.greediness_level(breeder_for(tiny(8, students), "hyper")))

    assert level(dict.fromkeys("ABCDEFGH", "")) == 1
    assert level(dict.fromkeys("ABCDEFGH", "s")) > 4


@pytest.mark.parametrize("trials", ["cost", "feasibility"])
def test_the_second_level_ends_after_two_rounds_without_a_gain(trials):
    problem = tiny(3, {"A": "s", "B": "s"})
    breeder = breeder_for(problem, "hyper", trials=trials, sets=4, population=10)
    breeder.context.clock = lambda moves: moves / 100_000
    breeder.context.complete_and_keep()
    list(hyper.second_level(breeder, 3))
    assert len(breeder.context.memory[hyper.MEMORY_KEYS[trials]]) == 3 * 4


def test_sets_that_give_no_feasible_timetable_are_scrapped():
    breeder = breeder_for(tiny(1, {"A": "s", "B": "s"}), "hyper")
    context = breeder.context
    context.clock = lambda moves: 1.0
    context.memory["costed"] = [[[3, 0], default_genes(context) | {"penalty": "once"}]]
    assert result_of(hyper.second_level(breeder, 1))["penalty"] == "each"


def test_a_fifth_of_the_sets_are_mutated():
    context = breeder_for(tiny(3, {"A": "s", "B": "s"}), "hyper").context
    parent = default_genes(context)
    changed = sum(hyper.offspring(context, [parent]) != parent for _ in range(1000))
    assert 100 < changed < 200  # some mutations draw the value that the gene had


@pytest.mark.parametrize("stage", ["choosing", "evolving"])
def test_a_checkpoint_in_the_released_form_resumes(stage):
    problem = PROBLEMS["classes"]
    breeder = breeder_for(problem)
    list(breeder.peckish(greediness=1))
    assignment, standing = breeder.board.assignment().tolist(), breeder.board.standing
    order = list(range(len(breeder.board.hard)))
    genes = {"penalty": "once", "distance": "places", "weighting": "hard-first"}
    genes |= {"greediness": 5, "order": order}
    memory = {"greediness": 5, "tried": [[[0, 3.0], genes]]}
    if stage == "evolving":
        memory |= {"genes": genes, "population": [assignment] * 20}
    worker = {"best": assignment, "moves": 100, "done": False, "memory": memory}
    saved = {"format": 1, "elapsed": 1.0, "seconds": None, "resumed": 0, "walkers": [worker]}
    checkpoint = zlib.compress(msgspec.msgpack.encode(saved))

    search = open_search(problem, Settings(moves=50_000, method="hyper"), checkpoint=checkpoint)
    while not search.finished:
        search.advance(60)
    assert search.standing < standing
