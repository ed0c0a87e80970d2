"""The first-level evolution, with local search as the paper's next step."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.core.board import Standing
from solver.core.compiled.addresses import by_address
from solver.core.options import GENES
from solver.search.methods.context import BuildContext, Steps
from solver.search.methods.evolution import measures
from solver.search.methods.evolution.breeder import BATCH, Breeder
from solver.search.methods.evolution.compiled import breeding, operators
from solver.search.methods.evolution.compiled.state import SUCCESSES, Rules, new_members

MOST_BYTES = 64 * 2**20  # of a population's timetables, so a large plan has fewer members
MOST_SAVED = 250_000  # numbers of the survivors' timetables, in a checkpoint
FOUNDING_SHARE = 0.03  # of the budget, after which copies of the founders fill the population
COMPARED = 4  # random members, with which the others' likeness is measured
ENTRANT_SHARE = 0.1  # of the members, in each tournament
# Children get more mutations while over a fifth beat their parents, and else fewer.
SUCCESS_SHARE = 0.2
MUTATION_STEP = 1.5
FEWEST_MUTATIONS, MOST_MUTATIONS = 1.5, 100.0

# The evolution's settings, which the hyper-heuristic evolves in turn: the options in `GENES`,
# "greediness", and the "order" in which mutation attends to the kinds of violation.
Genes = dict[str, Any]


def default_genes(context: BuildContext) -> Genes:
    """Return the genes that the options give. Greediness defaults to the number of slots."""
    genes = {name: context.options.get(name, option.default) for name, option in GENES.items()}
    greediness = context.options.get("greediness") or context.board.allowed.shape[1]
    hard_first = np.argsort(~context.board.hard, kind="stable").tolist()
    return genes | {"greediness": greediness, "order": hard_first}


class Population:
    """The timetables that evolve under one set of genes."""

    def __init__(self, breeder: Breeder, genes: Genes, size: int) -> None:
        self.breeder = breeder
        self.context = breeder.context
        self.genes = genes
        self.size = min(size, max(MOST_BYTES // breeder.handle.assignment.nbytes, 2))
        self.members = new_members(breeder.handle, self.size)
        self.mutations = FEWEST_MUTATIONS  # of a child, on average
        options = self.context.options
        has_tournaments = options["parents"] == "tournament"
        self.rules = Rules(
            penalty=GENES["penalty"].words.index(genes["penalty"]),
            weights=measures.weights_for(genes["weighting"], breeder.handle, breeder.random_tally),
            order=np.array(genes["order"], np.int64),
            greediness=genes["greediness"],
            entrants=max(round(ENTRANT_SHARE * self.size), 2) if has_tournaments else 0,
            mutates_worst=options["mutate"] == "worst",
            ranks_by_kind=options["variant"] == "kind",
        )
        self._addresses = breeder.address, by_address(self.rules), by_address(self.members)

    @property
    def best_standing(self) -> Standing:
        """The distance and cost of the best timetable that any member has had."""
        return Standing(*self.members.best.tolist())

    def compile(self) -> None:
        """Call each kernel with nothing to do."""
        nothing = np.zeros(0, np.int64)
        operators.peckish(self.breeder.address, nothing, 1, BATCH)
        breeding.breed(*self._addresses, nothing, self.mutations, BATCH)
        for distance in GENES["distance"].words:
            measures.likeness(distance, self.members.assignments, others=np.arange(1))

    def ranked(self) -> np.ndarray:
        """Return the members from the fittest down, and of equals the youngest first."""
        return np.lexsort((-self.members.born, self.members.penalties))

    def found(self, starts: Sequence[np.ndarray], greediness: int | None) -> Steps:
        """Fill the population with these assignments, and then with peckish timetables.

        Copies take the other places if there is no `greediness`, or once founding has had its time.
        """
        end = self.context.fraction + FOUNDING_SHARE
        founders = 0
        while founders < self.size and (founders == 0 or self.context.fraction < end):
            if founders < len(starts):
                self.context.board.load(np.array(starts[founders], np.int32))
            elif greediness is not None:
                yield from self.breeder.peckish(greediness)
            else:
                break
            self._record(founders)
            founders += 1
            yield
        copies = np.arange(founders, self.size)
        self._copy(copies % founders, copies)

    def breed(self) -> Steps:
        """Replace all but the survivors with children, which come by mutation alone."""
        rng, members = self.context.rng, self.members
        ranked = self.ranked()
        others = rng.permutation(self.size)[:COMPARED]
        alike = measures.likeness(self.genes["distance"], members.assignments, others)
        # The least fit go first, so that the others can still be parents.
        places = ranked[~np.isin(ranked, measures.survivors(ranked, alike))][::-1].copy()
        if not self.rules.entrants:
            chances = measures.roulette(members.penalties)
            self._copy(rng.choice(self.size, size=len(places), p=chances), places)

        counters = self.breeder.space.counters
        counters[SUCCESSES] = 0
        yield from self._fill(places)
        if counters[SUCCESSES] > SUCCESS_SHARE * len(places):
            self.mutations = min(self.mutations * MUTATION_STEP, MOST_MUTATIONS)
        else:
            self.mutations = max(self.mutations / MUTATION_STEP, FEWEST_MUTATIONS)

    def _fill(self, places: np.ndarray) -> Steps:
        """Put a child in each of the places."""
        searches = self.context.options["local_search"] == "yes"
        while len(places):
            batch = places[:1] if searches else places
            filled = breeding.breed(*self._addresses, batch, self.mutations, BATCH)
            self.breeder.count_work()
            self.context.moves += filled
            self.context.board.remember()
            if searches:
                yield from self.breeder.improve()
                self._record(int(places[0]))
            places = places[filled:]
            yield

    def _record(self, member: int) -> None:
        breeding.record(*self._addresses, member)
        self.breeder.count_work()
        self.context.complete_and_keep()

    def _copy(self, sources: np.ndarray, targets: np.ndarray) -> None:
        members = self.members
        for column in (members.assignments, members.tallies, members.penalties, members.born):
            column[targets] = column[sources]

    def fittest(self) -> list[np.ndarray]:
        """Return copies of the fittest assignments, as many as a checkpoint should hold."""
        count = max(MOST_SAVED // self.members.assignments[0].size, 1)
        return list(self.members.assignments[self.ranked()[:count]])


def compiled_breeder(context: BuildContext) -> Breeder:
    """Return a breeder whose kernels are compiled or loaded, so that the budget is not charged."""
    breeder = Breeder(context)
    Population(breeder, default_genes(context), size=2).compile()
    return breeder


def evolve(breeder: Breeder, genes: Genes, greediness: int, starts: list[np.ndarray]) -> Steps:
    """Breed for ever, from the population in memory or else from `starts` and new timetables."""
    context = breeder.context
    population = Population(breeder, genes, context.options["population"])
    if "population" in context.memory:
        saved = [context.board.assignment(best=True), *context.memory["population"]]
        yield from population.found(saved, greediness=None)
    else:
        yield from population.found(starts, greediness)
    while True:
        context.memory["population"] = population.fittest()
        yield from population.breed()


def evolution(context: BuildContext) -> Steps:
    """Evolve under the options' genes. A starting timetable joins the first population."""
    return _evolution(compiled_breeder(context))


def _evolution(breeder: Breeder) -> Steps:
    context = breeder.context
    starts = [context.board.assignment(best=True)] if context.kept else []
    genes = default_genes(context)
    yield from breeder.sample()
    yield from evolve(breeder, genes, genes["greediness"], starts)
