"""The hyper-heuristic, which chooses the evolution's settings (the paper's section 4)."""

from collections.abc import Generator
from typing import Any

import numpy as np

from solver.core.options import GENES
from solver.search.methods.evolution import measures
from solver.search.methods.evolution.operators import peckish
from solver.search.methods.evolution.population import Nursery, Population, default_genes, evolve
from solver.search.methods.job import Job, Steps

Genes = dict[str, Any]

LEVELS = 12
SAMPLES = 2  # at each level of greediness
EFFORT = 0.2  # the fitness that the highest level must gain over the lowest, to be worth its time
SETS = 5  # of settings, in the second level's population
TRIAL_POPULATION = 4
MOST_GENERATIONS = 1000
TRIAL_SHARE = 0.04  # of the budget, at most, for one trial ...
CHOOSING_SHARE = 0.3  # ... and for all of them
MUTATION, CROSSOVER = 0.2, 0.05


def greediness_level(nursery: Nursery) -> Generator[None, None, int]:
    """The level whose timetables are fittest for the slots that it looks at."""
    job, slots = nursery.job, nursery.board.allowed.shape[1]
    levels = np.unique(np.linspace(1, slots, LEVELS).round().astype(int))
    weights = measures.weights_for("hard-first", job.board.hard, nursery.at_random)
    penalties = np.ones(len(levels))
    for at in np.repeat(np.arange(len(levels))[::-1], SAMPLES).tolist():
        peckish(job, levels[at])
        penalties[at] += measures.penalty("each", nursery.born().lapses, weights)
        yield
    return int(levels[np.argmax(penalties.min() / penalties - EFFORT * levels / slots)])


def random_gene(job: Job, name: str) -> Any:
    if name == "order":
        return job.random.permutation(len(job.board.hard)).tolist()
    if name == "greediness":
        return int(job.random.integers(job.board.allowed.shape[1])) + 1
    return str(job.random.choice(GENES[name].words))


def offspring(job: Job, parents: list[Genes]) -> Genes:
    random = job.random
    child, other = (dict(parents[random.integers(len(parents))]) for _ in range(2))
    if random.random() < CROSSOVER:
        child |= {name: gene for name, gene in other.items() if random.random() < 0.5}
    if random.random() < MUTATION:
        name = str(random.choice(list(child)))
        child[name] = random_gene(job, name)
    return child


def trial(nursery: Nursery, genes: Genes, greediness: int) -> Generator[None, None, list[float]]:
    """Evolve until a timetable is feasible. Gives the best one's distance and binary penalty."""
    job, population = nursery.job, Population(nursery, genes)
    end = job.fraction + TRIAL_SHARE
    yield from population.found(TRIAL_POPULATION, greediness, [])
    for _ in range(MOST_GENERATIONS):
        if population.best.standing.distance == 0 or job.fraction >= end:
            break
        yield from population.breed()
    best = population.best
    return [best.standing.distance, measures.penalty("binary", best.lapses, population.weights)]


def second_level(nursery: Nursery, greediness: int) -> Generator[None, None, Genes]:
    """It ends when two rounds in a row bring nothing better, or its share of the time is gone."""
    job, first = nursery.job, default_genes(nursery.job)
    tried = job.memory.setdefault("tried", [])  # each result, and its settings
    while job.fraction < CHOOSING_SHARE or not tried:
        rounds, place = divmod(len(tried), SETS)
        best = min(range(len(tried)), key=lambda at: tried[at][0], default=0)
        if place == 0 and rounds - best // SETS > 2:
            break
        if rounds:
            last = tried[(rounds - 1) * SETS : rounds * SETS]
            feasible = [genes for result, genes in last if result[0] == 0]
            genes = offspring(job, [tried[best][1], *feasible])
        else:
            genes = {name: random_gene(job, name) for name in first} if place else first
        tried.append([(yield from trial(nursery, genes, greediness)), genes])
    return min(tried, key=lambda each: each[0])[1]


def hyper(job: Job) -> Steps:
    """The rest of the time goes to the best settings, starting from the best timetable so far."""
    nursery, memory = Nursery(job), job.memory
    if "greediness" not in memory:
        memory["greediness"] = yield from greediness_level(nursery)
    if "genes" not in memory:
        memory["genes"] = yield from second_level(nursery, memory["greediness"])
    yield from evolve(
        nursery, memory["genes"], memory["greediness"], [job.board.assignment(best=True)]
    )
