"""The methods, and what each lets a user choose."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from solver.core.errors import ProblemError

Value = str | float

METHODS = {
    "auto": "Automatic (recommended)",
    "annealing": "Simulated annealing",
    "deluge": "Great Deluge",
    "extended-deluge": "Great Deluge with reheats",
    "hill-climbing": "Hill climbing",
    "exact": "Exact, with a proven bound",
    "sequencing": "Sequencing with backtracking",
    "guided": "Guided random search",
    "squeaky-wheel": "Squeaky wheel",
    "one-pass": "One pass",
    "beam": "Beam search",
    "evolution": "Evolution",
    "hyper": "Hyper-heuristic evolution",
}
CONSTRUCTIONS = ("sequencing", "guided", "squeaky-wheel", "one-pass", "beam")
BUILDERS = (*CONSTRUCTIONS, "evolution", "hyper")  # which make whole timetables, not moves


@dataclass(frozen=True, slots=True)
class Number:
    default: float
    least: float = 0
    most: float = 1000
    whole: bool = False

    def read(self, value: Value) -> float:
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = math.nan
        if not self.least <= number <= self.most or (self.whole and number % 1):
            raise ValueError(
                f"a {'whole ' * self.whole}number from {self.least:g} to {self.most:g}"
            )
        return int(number) if self.whole else number


@dataclass(frozen=True, slots=True)
class Word:
    """The first of the `words` is the default."""

    words: tuple[str, ...]

    @property
    def default(self) -> str:
        return self.words[0]

    def read(self, value: Value) -> str:
        if value not in self.words:
            raise ValueError(f"one of {', '.join(self.words)}")
        return str(value)


ORDER = Word(("saturation", "largest", "colour"))
HEURISTICS = {
    "urgency": Number(4),
    "degree": Number(1),
    "settled": Number(0.5),
    "ahead": Number(0.4),
    "choice": Number(0.1),
    "squeeze": Number(0.5),
}
GENES = {
    "penalty": Word(("each", "once", "doubling", "binary")),
    "distance": Word(("pairs", "places", "coverage")),
    "weighting": Word(("hard-first", "equal", "automatic")),
}
BREEDING: dict[str, Number | Word] = {
    "population": Number(20, 2, 500, whole=True),
    "local_search": Word(("no", "yes")),
}
OPTIONS: dict[str, Mapping[str, Number | Word]] = {
    "sequencing": {"order": ORDER},
    "guided": {
        "order": ORDER,
        "selection": Word(("tournament", "bias", "random")),
        "tournament": Number(20, 1, 100),
        "bias": Number(5, 1, whole=True),
    },
    "one-pass": HEURISTICS,
    "beam": HEURISTICS
    | {
        "projection": Number(0.4),
        "queue": Number(64, 1, whole=True),
        "events": Number(1, 1, 20, whole=True),
        "slots": Number(3, 1, 20, whole=True),
    },
    "evolution": {**BREEDING, **GENES, "greediness": Number(0, whole=True)},
    "hyper": BREEDING,
}


def settled(method: str, given: Mapping[str, Value]) -> dict[str, Value]:
    """Every option of the method, as it is given or by default."""
    offered, chosen = OPTIONS.get(method, {}), {}
    for name in (name for name in given if name not in offered):
        takes = f"It takes {', '.join(offered)}." if offered else "It takes none."
        raise ProblemError(f"The method {method} has no option {name[:40]}. {takes}")
    for name, option in offered.items():
        try:
            chosen[name] = option.read(given.get(name, option.default))
        except ValueError as error:
            raise ProblemError(f"The option {name} is {given[name]!r:.40}: use {error}.") from None
    return chosen


def read_options(text: str) -> dict[str, Value]:
    """Pairs such as `order=colour tournament=10`."""
    pairs = [word.partition("=") for word in text.replace(",", " ").split()]
    for name, _, _ in (pair for pair in pairs if not pair[2]):
        raise ProblemError(f"Write each option as name=value, and not as {name[:40]}.")
    return {name: value for name, _, value in pairs}


def write_options(options: Mapping[str, Value]) -> str:
    return " ".join(f"{name}={value}" for name, value in options.items())
