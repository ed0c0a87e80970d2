"""The board on which every population's timetables are made, and local search on it."""

import math

import numpy as np

from solver.core.compiled.addresses import by_address
from solver.search.methods.context import BuildContext, Steps
from solver.search.methods.evolution.compiled import breeding, operators
from solver.search.methods.evolution.compiled.state import PLACEMENTS, new_workspace
from solver.search.methods.schedules import NO_LEVEL, Paced
from solver.search.methods.survey import RUNGS, begin_survey

BATCH = 4096  # placements or moves, between two looks at the clock
RANDOM_SAMPLES = 3
SAMPLING_SHARE = 0.01  # of the budget, after which one sample is enough
SEARCH_MOVES_PER_EVENT = 400  # of local search, for each child


class Breeder:
    """Makes and improves timetables on the one board that all populations share."""

    def __init__(self, context: BuildContext) -> None:
        self.context = context
        self.board = context.board
        self.handle = self.board.handle()
        self.space = new_workspace(self.handle, seed=int(context.rng.integers(2**32)))
        self.address = by_address(self.space)
        self.random_tally = np.zeros(len(self.board.hard))
        self._cooling: Paced | None = None

    def count_work(self) -> None:
        """Charge the kernels' placements to the budget, each as one move."""
        self.context.moves += int(self.space.counters[PLACEMENTS])
        self.space.counters[PLACEMENTS] = 0

    def sample(self) -> Steps:
        """Find how often each kind of violation occurs in a random timetable (section 4.1)."""
        end = self.context.fraction + SAMPLING_SHARE
        tallies: list[np.ndarray] = []
        while not tallies or (len(tallies) < RANDOM_SAMPLES and self.context.fraction < end):
            yield from self.peckish(greediness=1)
            tallies.append(self.board.tally.copy())
        self.random_tally = np.mean(tallies, axis=0)
        self.context.clear()  # so that a search that is stopped now does not keep a random one

    def peckish(self, greediness: int) -> Steps:
        """Make a new timetable on the board."""
        context = self.context
        context.clear()
        events = np.array(context.with_ties_next(context.rng.permutation(len(self.board.slots))))
        while len(events):
            yield
            placed = operators.peckish(self.address, events, greediness, BATCH)
            events = events[placed:]
            self.count_work()

    def violations_by_slot(self) -> np.ndarray:
        """(slots, kinds) the violations that are blamed on the events in each slot."""
        breeding.count_by_slot(self.address)
        self.count_work()
        return self.space.violations

    def improve(self) -> Steps:
        """Anneal for a little, at the temperature that is due at this point of the budget."""
        if self._cooling is None:
            survey = begin_survey(self.board, self.context.must_hurry)
            for rung in range(RUNGS):
                yield from self._walk(survey.temperature((rung + 0.5) / RUNGS))
                survey.record(self.board, (rung + 1.001) / RUNGS)
            self._cooling = Paced(survey, target=None)
        temperature, _ = self._cooling.next(self.board, self.context.fraction)
        yield from self._walk(temperature)

    def _walk(self, temperature: float) -> Steps:
        for _ in range(math.ceil(SEARCH_MOVES_PER_EVENT * len(self.board.slots) / BATCH)):
            self.board.advance(BATCH, temperature, NO_LEVEL)
            self.context.moves += BATCH
            yield
