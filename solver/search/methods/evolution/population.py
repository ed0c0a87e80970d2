"""The first-level evolution, with local search as the paper's next step."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.core.board import Standing
from solver.core.options import GENES
from solver.search.methods.context import BuildContext, Steps
from solver.search.methods.evolution import measures
from solver.search.methods.evolution.operators import mutate, peckish
from solver.search.methods.schedules import NO_LEVEL, Paced
from solver.search.methods.survey import RUNGS, begin_survey

RANDOM_SAMPLES = 3
MOST_MUTATIONS = 20  # of a child that stays infeasible
SEARCH_MOVES_PER_EVENT = 400  # of local search, for each child
BATCH = 4096

# The evolution's settings, which the hyper-heuristic evolves in turn: the options in `GENES`,
# "greediness", and the "order" in which mutation attends to the kinds of violation.
Genes = dict[str, Any]


@dataclass(frozen=True)
class Individual:
    """A whole timetable in a population."""

    assignment: np.ndarray
    violations: np.ndarray  # (slots, kinds)
    standing: Standing


def default_genes(context: BuildContext) -> Genes:
    """Return the genes that the options give. Greediness defaults to the number of slots."""
    genes = {name: context.options.get(name, option.default) for name, option in GENES.items()}
    greediness = context.options.get("greediness") or context.board.allowed.shape[1]
    return genes | {"greediness": greediness, "order": list(range(len(context.board.hard)))}


class Breeder:
    """Makes and improves individuals on the one board that all populations share."""

    def __init__(self, context: BuildContext) -> None:
        self.context = context
        self.board = context.board
        self.cooling: Paced | None = None
        # How often each kind of violation occurs in a random timetable.
        self.random_tally = np.zeros(len(self.board.hard))
        for _ in range(RANDOM_SAMPLES):
            peckish(context, greediness=1)
            self.random_tally += self.board.tally / RANDOM_SAMPLES

    def capture(self) -> Individual:
        """Return the board's timetable as an individual, and keep it if it is the best so far."""
        board = self.board
        violations = measures.violations_by_slot(board.blame(), board.slots, board.allowed.shape[1])
        self.context.complete_and_keep()
        return Individual(board.assignment(), violations, board.standing)

    def improve(self) -> Steps:
        """Anneal for a little, at the temperature that is due at this point of the budget."""
        if self.context.options["local_search"] == "no":
            return
        if self.cooling is None:
            survey = begin_survey(self.board)
            for rung in range(RUNGS):
                yield from self._walk(survey.temperature((rung + 0.5) / RUNGS))
                survey.record(self.board, (rung + 1.001) / RUNGS)
            self.cooling = Paced(survey, target=None)
        temperature, _ = self.cooling.next(self.board, self.context.fraction)
        yield from self._walk(temperature)

    def _walk(self, temperature: float) -> Steps:
        for _ in range(math.ceil(SEARCH_MOVES_PER_EVENT * len(self.board.slots) / BATCH)):
            self.board.advance(BATCH, temperature, NO_LEVEL)
            self.context.moves += BATCH
            yield


class Population:
    """The individuals that evolve under one set of genes."""

    def __init__(self, breeder: Breeder, genes: Genes) -> None:
        self.breeder = breeder
        self.context = breeder.context
        self.genes = genes
        self.weights = measures.weights_for(
            genes["weighting"], breeder.board.hard, breeder.random_tally
        )
        self.members: list[Individual] = []

    @property
    def best(self) -> Individual:
        return min(self.members, key=lambda each: each.standing)

    def initialise(self, size: int, greediness: int, assignments: list[np.ndarray]) -> Steps:
        """Fill the population with these assignments, and then with peckish ones."""
        for at in range(size):
            if at < len(assignments):
                self.context.board.load(np.array(assignments[at], np.int32))
            else:
                peckish(self.context, greediness)
            self.members.append(self.breeder.capture())
            yield

    def breed(self) -> Steps:
        """Replace the members with the next generation. Children come by mutation alone."""
        context, genes, members = self.context, self.genes, self.members
        penalties = np.array(
            [measures.penalty(genes["penalty"], each.violations, self.weights) for each in members]
        )
        alike = measures.likeness(genes["distance"], [each.assignment for each in members])
        next_generation = [members[at] for at in measures.survivors(penalties, alike)]
        chances = measures.roulette(penalties)
        children = len(members) - len(next_generation)
        for parent in context.rng.choice(len(members), size=children, p=chances):
            context.board.load(members[parent].assignment)
            for _ in range(MOST_MUTATIONS):
                mutate(context, genes["greediness"], genes["order"])
                if not context.board.standing.distance:
                    break
            yield from self.breeder.improve()
            next_generation.append(self.breeder.capture())
            context.moves += 1
            yield
        self.members = next_generation


def evolve(breeder: Breeder, genes: Genes, greediness: int, starts: list[np.ndarray]) -> Steps:
    """Breed for ever, from the population in memory or else from `starts` and new timetables."""
    memory = breeder.context.memory
    population = Population(breeder, genes)
    yield from population.initialise(
        size=breeder.context.options["population"],
        greediness=greediness,
        assignments=memory.get("population", starts),
    )
    while True:
        yield from population.breed()
        memory["population"] = [each.assignment for each in population.members]


def evolution(context: BuildContext) -> Steps:
    """Evolve under the options' genes. A starting timetable joins the first population."""
    starts = [context.board.assignment(best=True)] if context.kept else []
    genes = default_genes(context)
    yield from evolve(Breeder(context), genes, genes["greediness"], starts)
