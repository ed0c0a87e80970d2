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
    """An option that is a number in a range."""

    default: float
    least: float = 0
    most: float = 1000
    whole: bool = False

    def read(self, value: Value) -> float:
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = math.nan
        in_range = self.least <= number <= self.most
        if not in_range or (self.whole and not number.is_integer()):
            what = "a whole number" if self.whole else "a number"
            raise ValueError(f"{what} from {self.least:g} to {self.most:g}")
        return int(number) if self.whole else number


@dataclass(frozen=True, slots=True)
class Word:
    """An option that is one of some words. The first is the default."""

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
    "population": Number(500, least=2, most=500, whole=True),
    "local_search": Word(("no", "yes")),
    "parents": Word(("tournament", "roulette")),
    "mutate": Word(("sampled", "worst")),
    "variant": Word(("overall", "kind")),
}
# An annealed child takes long, and while it is hot it would lose every tournament.
LOCAL_SEARCH_DEFAULTS: dict[str, Value] = {"population": 20, "parents": "roulette"}
OPTIONS: dict[str, Mapping[str, Number | Word]] = {
    "annealing": {
        "start": Word(("survey", "best-of-20")),
        "first_temperature": Word(("survey", "uphill")),
        "acceptance": Number(0.9, least=0.01, most=0.99),
    },
    "deluge": {
        "start": Word(("survey", "best-of-20")),
        "aim": Word(("survey", "climb")),
        "share": Number(0.8, most=1),
    },
    "extended-deluge": {"start": Word(("survey", "squeaky-wheel"))},
    "sequencing": {"order": ORDER},
    "guided": {
        "order": ORDER,
        "selection": Word(("tournament", "bias", "random")),
        "tournament": Number(20, least=1, most=100),
        "bias": Number(5, least=1, whole=True),
    },
    "one-pass": HEURISTICS,
    "beam": HEURISTICS
    | {
        "expand": Word(("best", "level")),
        "projection": Number(0.4),
        "remaining": Number(0.5),
        "queue": Number(64, least=1, whole=True),
        "events": Number(1, least=1, most=20, whole=True),
        "slots": Number(3, least=1, most=20, whole=True),
    },
    "evolution": {**BREEDING, **GENES, "greediness": Number(0, whole=True)},
    "hyper": {
        **BREEDING,
        "sets": Number(5, least=2, most=100, whole=True),
        "trials": Word(("cost", "feasibility")),
    },
}


def resolve_options(method: str, given: Mapping[str, Value]) -> dict[str, Value]:
    """Check the given options, and return them with the method's defaults for the rest."""
    offered = OPTIONS.get(method, {})
    for name in given:
        if name not in offered:
            takes = ", ".join(offered) or "none"
            raise ProblemError(f"The method {method} has no option {name[:40]}. It takes {takes}.")
    if given.get("local_search") == "yes":
        given = {**LOCAL_SEARCH_DEFAULTS, **given}
    chosen = {}
    for name, option in offered.items():
        try:
            chosen[name] = option.read(given.get(name, option.default))
        except ValueError as error:
            raise ProblemError(f"The option {name} is {given[name]!r:.40}: use {error}.") from None
    return chosen


def read_options(text: str) -> dict[str, Value]:
    """Read pairs such as `order=colour tournament=10`."""
    options: dict[str, Value] = {}
    for word in text.replace(",", " ").split():
        name, _, value = word.partition("=")
        if not value:
            raise ProblemError(f"Write each option as name=value, and not as {name[:40]}.")
        options[name] = value
    return options


def write_options(options: Mapping[str, Value]) -> str:
    """Return the text that `read_options` reads."""
    return " ".join(f"{name}={value}" for name, value in options.items())
