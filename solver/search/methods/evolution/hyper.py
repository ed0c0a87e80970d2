"""The hyper-heuristic, which chooses the evolution's settings (the paper's section 4)."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.core.options import GENES
from solver.search.methods.context import BuildContext, Steps
from solver.search.methods.evolution import measures
from solver.search.methods.evolution.breeder import Breeder
from solver.search.methods.evolution.population import (
    Genes,
    Population,
    compiled_breeder,
    default_genes,
    evolve,
)

LEVELS = 12  # of greediness, that are compared
SAMPLES = 2  # at each level of greediness
LEVELS_SHARE = 0.03  # of the budget, after which the lower levels are not tried
EFFORT = 0.2  # the fitness that the highest level must gain over the lowest, to be worth its time
TRIAL_POPULATION = 50  # in a trial by cost
MOST_GENERATIONS = 1000
TRIAL_SHARES = {"cost": 0.01, "feasibility": 0.04}  # of the budget, at most, for one trial ...
CHOOSING_SHARE = 0.3  # ... and for all of them
MEMORY_KEYS = {"cost": "costed", "feasibility": "tried"}  # the two give unlike results
MUTATION_CHANCE = 0.2
CROSSOVER_CHANCE = 0.05


class Trial(NamedTuple):
    """A set of genes, and how well it did. A checkpoint stores it as a list."""

    result: list[float]  # the best timetable's distance, and its cost or its binary penalty
    genes: Genes


def greediness_level(breeder: Breeder) -> Generator[None, None, int]:
    """Return the greediness whose timetables are fittest for the work that they take."""
    context = breeder.context
    slots = breeder.board.allowed.shape[1]
    levels = np.unique(np.linspace(1, slots, LEVELS).round().astype(int))
    weights = measures.weights_for("hard-first", breeder.handle, breeder.random_tally)
    end = context.fraction + LEVELS_SHARE
    penalties = np.full(len(levels), np.inf)
    for at in reversed(range(len(levels))):
        penalties[at] = 1
        for _ in range(SAMPLES):
            yield from breeder.peckish(int(levels[at]))
            context.complete_and_keep()
            penalties[at] += breeder.board.tally @ weights
        if context.fraction >= end:
            break
    fitness = penalties.min() / penalties
    return int(levels[np.argmax(fitness - EFFORT * levels / slots)])


def random_gene(context: BuildContext, name: str) -> list[int] | int | str:
    """Return a random value for the gene of this name."""
    if name == "order":
        return context.rng.permutation(len(context.board.hard)).tolist()
    if name == "greediness":
        return int(context.rng.integers(context.board.allowed.shape[1])) + 1
    return str(context.rng.choice(GENES[name].words))


def offspring(context: BuildContext, parents: list[Genes]) -> Genes:
    """Return a random parent's genes, perhaps crossed with another's and perhaps mutated."""
    rng = context.rng
    child = dict(parents[rng.integers(len(parents))])
    other = parents[rng.integers(len(parents))]
    if rng.random() < CROSSOVER_CHANCE:
        child |= {name: gene for name, gene in other.items() if rng.random() < 0.5}
    if rng.random() < MUTATION_CHANCE:
        name = str(rng.choice(list(child)))
        child[name] = random_gene(context, name)
    return child


def try_for_feasibility(
    breeder: Breeder, genes: Genes, greediness: int
) -> Generator[None, None, Trial]:
    """Evolve a new population until a timetable is feasible, and judge it by the binary penalty."""
    context = breeder.context
    end = context.fraction + TRIAL_SHARES["feasibility"]
    population = Population(breeder, genes, context.options["population"])
    yield from population.found(starts=[], greediness=greediness)
    for _ in range(MOST_GENERATIONS):
        if population.best_standing.distance == 0 or context.fraction >= end:
            break
        yield from _breed_until(population, end)
    members = population.members
    best = np.lexsort((members.penalties, members.tallies @ breeder.handle.distances))[0]
    breeder.board.load(members.assignments[best])
    penalty = float(breeder.violations_by_slot().any(axis=1).sum())
    return Trial([population.best_standing.distance, penalty], genes)


def try_for_cost(breeder: Breeder, genes: Genes, start: np.ndarray) -> Generator[None, None, Trial]:
    """Evolve a small population from `start` for a fixed share of the budget."""
    context = breeder.context
    end = context.fraction + TRIAL_SHARES["cost"]
    population = Population(breeder, genes, min(context.options["population"], TRIAL_POPULATION))
    yield from population.found(starts=[start], greediness=None)
    for _ in range(MOST_GENERATIONS):
        if context.fraction >= end:
            break
        yield from _breed_until(population, end)
    return Trial(list(population.best_standing), genes)


def _breed_until(population: Population, end: float) -> Steps:
    """Breed one generation, or as much of it as fits before this fraction of the budget."""
    for _ in population.breed():
        yield
        if population.context.fraction >= end:
            return


def _next_genes(context: BuildContext, tried: list[Trial]) -> Genes:
    """Return the set to try next. A round begins with the best so far, or with the defaults."""
    sets = context.options["sets"]
    rounds, in_round = divmod(len(tried), sets)
    if not tried:
        return default_genes(context)
    if rounds == 0:
        return {name: random_gene(context, name) for name in tried[0].genes}
    best = min(tried, key=lambda trial: trial.result).genes
    if in_round == 0:
        return best
    # A short trial can be won by luck, so the winner has to beat the defaults in every round.
    if in_round == 1 and context.options["trials"] == "cost" and best != tried[0].genes:
        return tried[0].genes
    last_round = tried[(rounds - 1) * sets : rounds * sets]
    feasible = [trial.genes for trial in last_round if trial.result[0] == 0]
    return offspring(context, [best, *feasible])


def _has_settled(tried: list[Trial], sets: int) -> bool:
    """Return whether two whole rounds have passed since the best set was first tried."""
    if not tried or len(tried) % sets:
        return False
    best = min(tried, key=lambda trial: trial.result).genes
    first_tried = [trial.genes for trial in tried].index(best)
    return len(tried) // sets - first_tried // sets > 2


def second_level(breeder: Breeder, greediness: int) -> Generator[None, None, Genes]:
    """Evolve sets of genes, in rounds of trials, and return the best.

    It ends when two rounds in a row bring no better set, or its share of the time is gone. Sets
    that gave no feasible timetable are scrapped, and if that is all of them the defaults are used.
    """
    context = breeder.context
    sets, trials = context.options["sets"], context.options["trials"]
    tried = [Trial(result, genes) for result, genes in context.memory.get(MEMORY_KEYS[trials], [])]
    context.memory[MEMORY_KEYS[trials]] = tried
    start = context.board.assignment(best=True)
    while not tried or (context.fraction < CHOOSING_SHARE and not _has_settled(tried, sets)):
        if len(tried) % sets == 0:
            start = context.board.assignment(best=True)
        genes = _next_genes(context, tried)
        if trials == "cost":
            trial = yield from try_for_cost(breeder, genes, start)
        else:
            trial = yield from try_for_feasibility(breeder, genes, greediness)
        tried.append(trial)
    best = min(tried, key=lambda trial: trial.result)
    return best.genes if best.result[0] == 0 else default_genes(context)


def hyper(context: BuildContext) -> Steps:
    """Choose a greediness and genes, and evolve with them from the best feasible timetable."""
    return _hyper(compiled_breeder(context))


def _hyper(breeder: Breeder) -> Steps:
    context = breeder.context
    memory = context.memory
    starts = [context.board.assignment(best=True)] if context.kept else []
    yield from breeder.sample()
    if "greediness" not in memory:
        memory["greediness"] = yield from greediness_level(breeder)
    if "genes" not in memory:
        memory["genes"] = yield from second_level(breeder, memory["greediness"])
    # A trial's infeasible timetable may be a dead end, and would crowd out the new founders.
    if context.board.best_standing.distance == 0:
        starts = [context.board.assignment(best=True)]
    yield from evolve(breeder, memory["genes"], memory["greediness"], starts)
