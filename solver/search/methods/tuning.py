"""Evolutionary search over the weights of the one-pass and beam constructions."""

import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from solver.core.board import Board, Standing
from solver.core.options import HEURISTICS, OPTIONS, Value, settled
from solver.search.methods import beam
from solver.search.methods.job import Job
from solver.search.runner import thread_seeds

PARENTS = 4
MUTATED = 0.5  # the chance for each weight
SPREAD = 0.5  # of the logarithm of its change
TUNING_QUEUE = 2  # for a beam, so that many sets of weights can be tried

Trial = tuple[Standing, dict[str, Value]]


def tune(board: Board, method: str, seconds: float, seed: int) -> Iterator[Trial]:
    """Each set of weights that is the best so far, beginning with the defaults."""
    random, end = np.random.default_rng(seed), time.monotonic() + seconds
    names = [*HEURISTICS, *["projection"] * (method == "beam")]
    defaults = settled(method, {})
    weights: dict[str, Any] = {name: defaults[name] for name in names}
    parents: list[Trial] = []
    (rng,) = thread_seeds(seed, 1)  # so that a run with this seed picks the same rooms
    while True:
        job = Job(board.twin(rng), random, defaults | weights)
        width: Any = (
            (TUNING_QUEUE, defaults["events"], defaults["slots"]) if method == "beam" else (1, 1, 1)
        )
        for _ in beam.search(job, *width):
            if parents and time.monotonic() >= end:
                return
        if not parents or job.board.standing < parents[0][0]:
            yield job.board.standing, weights
        parents = sorted([*parents, (job.board.standing, weights)], key=lambda each: each[0])[
            :PARENTS
        ]
        mother, father = (parents[random.integers(len(parents))][1] for _ in range(2))
        weights = {
            name: OPTIONS[method][name].read(
                _varied(float((mother, father)[random.integers(2)][name]), random)
            )
            for name in names
        }


def _varied(weight: float, random: np.random.Generator) -> float:
    factor = np.exp(random.normal(0, SPREAD)) if random.random() < MUTATED else 1
    return float(f"{min(max(weight * factor, 0.001), 1000):.3g}")
