"""What a soft rule is called, by the scorer and by the editor."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class SoftRule:
    name: str  # of its violations, and of its weight
    label: str  # of its figure in a score
    noun: str  # for one violation, where the editor counts them


def labels_of(rules: Iterable[SoftRule]) -> dict[str, str]:
    return {rule.name: rule.label for rule in rules}


def nouns_of(rules: Iterable[SoftRule]) -> dict[str, str]:
    return {rule.name: rule.noun for rule in rules}
