"""The first-level evolution, with local search as the paper's next step."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.core.board import Standing
from solver.core.options import GENES
from solver.search.methods.evolution import measures
from solver.search.methods.evolution.operators import mutate, peckish
from solver.search.methods.job import Job, Steps
from solver.search.methods.schedules import Paced
from solver.search.methods.survey import RUNGS, begin_survey

RANDOM_SAMPLES = 3
MOST_MUTATIONS = 20  # of a child that stays infeasible
SEARCH_MOVES_PER_EVENT = 400  # of local search, for each child
BATCH = 4096


@dataclass(frozen=True)
class Individual:
    assignment: np.ndarray
    lapses: np.ndarray
    standing: Standing


def default_genes(job: Job) -> dict[str, Any]:
    """Unless it is given, the greediness is the number of slots, which is the most."""
    genes = {name: job.options.get(name, option.default) for name, option in GENES.items()}
    greediness = job.options.get("greediness") or job.board.allowed.shape[1]
    return genes | {"greediness": greediness, "order": list(range(len(job.board.hard)))}


class Nursery:
    """What every population of one job shares."""

    def __init__(self, job: Job) -> None:
        self.job, self.board = job, job.board
        self.cooling: Paced | None = None
        self.at_random = np.zeros(len(self.board.hard))
        for _ in range(RANDOM_SAMPLES):
            peckish(job, 1)
            self.at_random += self.board.tally / RANDOM_SAMPLES

    def born(self) -> Individual:
        """Of the board as it stands."""
        board = self.board
        lapses = measures.lapses_by_slot(board.blame(), board.slots, board.allowed.shape[1])
        self.job.keep()
        return Individual(board.assignment(), lapses, board.standing)

    def improve(self) -> Steps:
        """Anneal for a little, at the temperature that is due at this point of the budget."""
        if self.job.options["local_search"] == "no":
            return
        if self.cooling is None:
            survey = begin_survey(self.board)
            for rung in range(RUNGS):
                yield from self._walk(survey.temperature((rung + 0.5) / RUNGS))
                survey.note(self.board, (rung + 1.001) / RUNGS)
            self.cooling = Paced(survey, None)
        yield from self._walk(self.cooling.next(self.board, self.job.fraction)[0])

    def _walk(self, temperature: float) -> Steps:
        for _ in range(math.ceil(SEARCH_MOVES_PER_EVENT * len(self.board.slots) / BATCH)):
            self.board.advance(BATCH, temperature, -math.inf)
            self.job.moves += BATCH
            yield


class Population:
    def __init__(self, nursery: Nursery, genes: dict[str, Any]) -> None:
        self.nursery, self.job, self.genes = nursery, nursery.job, genes
        self.weights = measures.weights_for(
            genes["weighting"], nursery.board.hard, nursery.at_random
        )
        self.members: list[Individual] = []

    @property
    def best(self) -> Individual:
        return min(self.members, key=lambda each: each.standing)

    def found(self, size: int, greediness: int, assignments: list[Any]) -> Steps:
        """From these assignments, and then from peckish ones."""
        for at in range(size):
            if at < len(assignments):
                self.job.board.load(np.array(assignments[at], np.int32))
            else:
                peckish(self.job, greediness)
            self.members.append(self.nursery.born())
            yield

    def breed(self) -> Steps:
        """One generation. Children come by mutation alone."""
        job, genes, members = self.job, self.genes, self.members
        penalties = np.array(
            [measures.penalty(genes["penalty"], m.lapses, self.weights) for m in members]
        )
        alike = measures.likeness(genes["distance"], [each.assignment for each in members])
        following = [members[at] for at in measures.survivors(penalties, alike)]
        chances = measures.roulette(penalties)
        for parent in job.random.choice(len(members), len(members) - len(following), p=chances):
            job.board.load(members[parent].assignment)
            for _ in range(MOST_MUTATIONS):
                mutate(job, genes["greediness"], genes["order"])
                if not job.board.standing.distance:
                    break
            yield from self.nursery.improve()
            following.append(self.nursery.born())
            job.moves += 1
            yield
        self.members = following


def evolve(nursery: Nursery, genes: dict[str, Any], greediness: int, seeds: list[Any]) -> Steps:
    memory, population = nursery.job.memory, Population(nursery, genes)
    yield from population.found(
        nursery.job.options["population"], greediness, memory.get("population", seeds)
    )
    while True:
        yield from population.breed()
        memory["population"] = [each.assignment for each in population.members]


def evolution(job: Job) -> Steps:
    """A timetable that it is given to start from joins the first population."""
    seeds, genes = [job.board.assignment(best=True)] * bool(job.kept), default_genes(job)
    yield from evolve(Nursery(job), genes, genes["greediness"], seeds)
