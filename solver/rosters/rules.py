"""A roster's rules, and the words for them. `scorer` checks them, and `board` counts them."""

from dataclasses import dataclass

from solver.core.soft_rules import SoftRule
from solver.rosters.records import Weights


@dataclass(frozen=True, slots=True)
class HardRule:
    name: str  # of its violations
    reason: str  # why a person may not be given a post, if that would break the rule


OVERLAP = HardRule("overlap", reason="on duty then already")
CONSECUTIVE = HardRule("consecutive", reason="on duty the day before or after")
OVER_WEEK = HardRule("over_week", reason="over the week's limit")
SHORT = HardRule("short", reason="leaves it short")
NO_SENIOR = HardRule("no_senior", reason="leaves no senior")
FIXED = HardRule("fixed", reason="takes a fixed duty away")
HARD_RULES = (OVERLAP, CONSECUTIVE, OVER_WEEK, SHORT, NO_SENIOR, FIXED)

WANTED = SoftRule("wanted", label="wanted days missed", noun="missed wanted day")
UNWANTED = SoftRule("unwanted", label="unwanted days on duty", noun="unwanted day")
COLLEAGUE = SoftRule(
    "colleague", label="duties without a chosen colleague", noun="missed colleague"
)
UNEVEN = SoftRule("uneven", label="duties above or below a fair share", noun="unfair duty")


def soft_rules(weights: Weights) -> list[SoftRule]:
    """Return the soft rules that are counted. Shares are counted only if they have a weight."""
    rules = [WANTED, UNWANTED, COLLEAGUE]
    if weights.uneven:
        rules.append(UNEVEN)
    return rules
