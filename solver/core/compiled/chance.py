"""Random numbers for kernels: SplitMix64, with its one word of state in the board's own array."""

import numpy as np

from solver.core.compiled import step

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_MIX_A = np.uint64(0xBF58476D1CE4E5B9)
_MIX_B = np.uint64(0x94D049BB133111EB)
# Quantiles of the exponential distribution: a look-up is several times quicker than a logarithm.
_EXPONENTIAL = -np.log((np.arange(2048) + 0.5) / 2048)


def new_rng(seed: int) -> np.ndarray:
    """Return (1) the state from which the functions below draw."""
    return np.random.SeedSequence(seed).generate_state(1, np.uint64)


@step
def bits(rng: np.ndarray) -> int:
    """Return 32 random bits."""
    rng[0] += _GOLDEN
    word = (rng[0] ^ (rng[0] >> np.uint64(30))) * _MIX_A
    word = (word ^ (word >> np.uint64(27))) * _MIX_B
    return np.int64(word >> np.uint64(32))  # type: ignore[return-value]


@step
def uniform(rng: np.ndarray) -> float:
    """Return a number that is at least 0 and less than 1."""
    return bits(rng) / 0x100000000


@step
def below(rng: np.ndarray, limit: int) -> int:
    """Return a whole number that is at least 0 and less than `limit`, or 0 if `limit` is 0."""
    return (bits(rng) * limit) >> 32


@step
def draw_slack(rng: np.ndarray, temperature: float, headroom: float) -> float:
    """Return the most by which the next move may raise the energy, and still be accepted.

    That is the larger of what annealing allows at this temperature, and `headroom`, which is how
    far the energy is below the level under which every move is accepted.
    """
    quantile = bits(rng) >> 21  # the top 11 bits
    return max(headroom, temperature * _EXPONENTIAL[quantile], 0.0)
