"""The hyper-heuristic, which chooses the evolution's settings (the paper's section 4)."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.core.options import GENES
from solver.search.methods.context import BuildContext, Steps
from solver.search.methods.evolution import measures
from solver.search.methods.evolution.operators import peckish
from solver.search.methods.evolution.population import (
    Breeder,
    Genes,
    Population,
    default_genes,
    evolve,
)

LEVELS = 12  # of greediness, that are compared
SAMPLES = 2  # at each level of greediness
EFFORT = 0.2  # the fitness that the highest level must gain over the lowest, to be worth its time
SETS = 5  # of settings, in the second level's population
TRIAL_POPULATION = 4
MOST_GENERATIONS = 1000
TRIAL_SHARE = 0.04  # of the budget, at most, for one trial ...
CHOOSING_SHARE = 0.3  # ... and for all of them
MUTATION_CHANCE = 0.2
CROSSOVER_CHANCE = 0.05


class Trial(NamedTuple):
    """A set of genes, and how well it did. A checkpoint stores it as a list."""

    result: list[float]  # the best timetable's distance and binary penalty
    genes: Genes


def greediness_level(breeder: Breeder) -> Generator[None, None, int]:
    """Return the greediness whose timetables are fittest for the work that they take."""
    context = breeder.context
    slots = breeder.board.allowed.shape[1]
    levels = np.unique(np.linspace(1, slots, LEVELS).round().astype(int))
    weights = measures.weights_for("hard-first", context.board.hard, breeder.random_tally)
    penalties = np.ones(len(levels))
    for at in np.repeat(np.arange(len(levels))[::-1], SAMPLES).tolist():
        peckish(context, levels[at])
        penalties[at] += measures.penalty("each", breeder.capture().violations, weights)
        yield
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


def try_genes(breeder: Breeder, genes: Genes, greediness: int) -> Generator[None, None, Trial]:
    """Evolve a small population until a timetable is feasible, and return how well it did."""
    context = breeder.context
    population = Population(breeder, genes)
    end = context.fraction + TRIAL_SHARE
    yield from population.initialise(size=TRIAL_POPULATION, greediness=greediness, assignments=[])
    for _ in range(MOST_GENERATIONS):
        if population.best.standing.distance == 0 or context.fraction >= end:
            break
        yield from population.breed()
    best = population.best
    penalty = measures.penalty("binary", best.violations, population.weights)
    return Trial([best.standing.distance, penalty], genes)


def second_level(breeder: Breeder, greediness: int) -> Generator[None, None, Genes]:
    """Evolve sets of genes, in rounds of `SETS` trials, and return the best.

    It ends when two rounds in a row bring nothing better, or its share of the time is gone.
    """
    context = breeder.context
    defaults = default_genes(context)
    tried = [Trial(result, genes) for result, genes in context.memory.get("tried", [])]
    context.memory["tried"] = tried
    while context.fraction < CHOOSING_SHARE or not tried:
        rounds, in_round = divmod(len(tried), SETS)
        best = min(range(len(tried)), key=lambda at: tried[at].result, default=0)
        if in_round == 0 and rounds - best // SETS > 2:
            break
        if not tried:
            genes = defaults
        elif rounds == 0:
            genes = {name: random_gene(context, name) for name in defaults}
        else:
            last_round = tried[(rounds - 1) * SETS : rounds * SETS]
            feasible = [trial.genes for trial in last_round if trial.result[0] == 0]
            genes = offspring(context, [tried[best].genes, *feasible])
        trial = yield from try_genes(breeder, genes, greediness)
        tried.append(trial)
    return min(tried, key=lambda trial: trial.result).genes


def hyper(context: BuildContext) -> Steps:
    """Choose a greediness and genes, and then evolve with them from the best timetable so far."""
    breeder = Breeder(context)
    memory = context.memory
    if "greediness" not in memory:
        memory["greediness"] = yield from greediness_level(breeder)
    if "genes" not in memory:
        memory["genes"] = yield from second_level(breeder, memory["greediness"])
    yield from evolve(
        breeder, memory["genes"], memory["greediness"], [context.board.assignment(best=True)]
    )
