"""Evolutionary search over the weights of the one-pass and beam constructions."""

import time
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from solver.core.board import Board, Standing
from solver.core.options import HEURISTICS, OPTIONS, Value, resolve_options
from solver.search.methods import beam
from solver.search.methods.context import BuildContext, Steps
from solver.search.runner import thread_seeds

PARENTS = 4
MUTATION_CHANCE = 0.5  # for each weight
SPREAD = 0.5  # of the logarithm of its change
TUNING_QUEUE = 2  # for a beam, so that many sets of weights can be tried


class Trial(NamedTuple):
    """A set of weights, and how good a timetable they made."""

    standing: Standing
    weights: dict[str, Value]


def tune(
    board: Board, method: str, seconds: float, seed: int, given: Mapping[str, Value] | None = None
) -> Iterator[Trial]:
    """Yield each set of weights that is the best so far, from the given options or the defaults."""
    rng = np.random.default_rng(seed)
    end = time.monotonic() + seconds
    (board_seed,) = thread_seeds(seed, 1)  # so that a run with this seed picks the same rooms
    defaults = resolve_options(method, given or {})
    weights = {name: defaults[name] for name in HEURISTICS}
    if method == "beam":
        weights["projection"] = defaults["projection"]
        if defaults["expand"] == "best":
            weights["remaining"] = defaults["remaining"]
    parents: list[Trial] = []
    while True:
        context = BuildContext(board.twin(board_seed), rng, defaults | weights)
        for _ in _build(context, method):
            if parents and time.monotonic() >= end:
                return
        trial = Trial(context.board.standing, weights)
        if not parents or trial.standing < parents[0].standing:
            yield trial
        parents = sorted([*parents, trial], key=lambda each: each.standing)[:PARENTS]
        weights = _offspring(parents, method, rng)


def _build(context: BuildContext, method: str) -> Steps:
    options = context.options
    # A priority queue takes the cost still to come from an earlier timetable.
    if method != "beam" or options["expand"] == "best":
        yield from beam.one_pass(context)
    if method == "beam":
        yield from beam.search(
            context, size=TUNING_QUEUE, events=options["events"], slots=options["slots"]
        )


def _offspring(parents: list[Trial], method: str, rng: np.random.Generator) -> dict[str, Value]:
    """Take each weight from one of two random parents, and perhaps mutate it."""
    couple = [parents[rng.integers(len(parents))] for _ in range(2)]
    weights: dict[str, Value] = {}
    for name in couple[0].weights:
        inherited = float(couple[rng.integers(2)].weights[name])
        weights[name] = OPTIONS[method][name].read(_mutated(inherited, rng))
    return weights


def _mutated(weight: float, rng: np.random.Generator) -> float:
    """Return the weight, perhaps scaled at random, in range and to three significant figures."""
    if rng.random() < MUTATION_CHANCE:
        weight *= np.exp(rng.normal(0, SPREAD))
    return float(f"{min(max(weight, 0.001), 1000):.3g}")
