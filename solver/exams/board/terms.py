"""The compiled term of each kind of rule that `solver.exams.rules` defines.

A rule between exams becomes a pair of links for each two exams that it relates, one as seen from
each of them, and `link_broken` tests a link. A rule about rooms, or one that each exam obeys
alone, becomes entries in the model's tables.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solver.core.compiled import step
from solver.core.errors import ProblemError
from solver.exams.board.model import AMOUNT, FOLLOWS, FROM, KIND, NOWHERE, OVERLAPS, Pairs
from solver.exams.rules import Rule, rule_type
from solver.exams.times import MINUTES_PER_DAY

# The kinds of link: where an exam must be, relative to the other.
SAME_PERIOD, DIFFERENT_PERIOD, EARLIER, LATER, JUST_BEFORE, JUST_AFTER, SAME_DAY, OTHER_DAY = range(
    8
)
DAYS_APART, WITHIN_DAYS = range(8, 10)
# Extra time makes links too. Their amount is the minutes for which the exam, or the other exam,
# may keep a student of both.
OVERRUNS, IS_OVERRUN = range(10, 12)


class Links(NamedTuple):
    """The kind of link from the exam that a rule lists first, and the kind back to it."""

    forward: int
    backward: int


LINK_TERMS = {
    "same_period": Links(forward=SAME_PERIOD, backward=SAME_PERIOD),
    "different_periods": Links(forward=DIFFERENT_PERIOD, backward=DIFFERENT_PERIOD),
    "before": Links(forward=EARLIER, backward=LATER),
    "consecutive": Links(forward=JUST_BEFORE, backward=JUST_AFTER),
    "same_day": Links(forward=SAME_DAY, backward=SAME_DAY),
    "different_days": Links(forward=OTHER_DAY, backward=OTHER_DAY),
    "min_days_apart": Links(forward=DAYS_APART, backward=DAYS_APART),
    "max_days_apart": Links(forward=WITHIN_DAYS, backward=WITHIN_DAYS),
}
# The rules that the encoders write into tables.
PERIODS_TERM, ROOMS_TERM, OWN_ROOM_TERM = "periods", "rooms", "own_room"
SAME_ROOM_TERM = "same_room"
TABLE_TERMS = (PERIODS_TERM, ROOMS_TERM, OWN_ROOM_TERM, SAME_ROOM_TERM)


def require_terms(rules: Iterable[Rule]) -> None:
    """Refuse a rule that has no compiled term, since a kernel cannot raise an error."""
    for rule in rules:
        name = rule_type(rule.kind).name
        if name not in LINK_TERMS and name not in TABLE_TERMS:
            raise ProblemError(f"The search cannot obey a {name} rule: it has no compiled term.")


@step
def day_of(begins: np.ndarray, period: int) -> int:
    """Return the period's day, counted from the first. `begins` (P) is `Pairs.begins`."""
    return begins[period] // MINUTES_PER_DAY


@step
def link_broken(pairs: Pairs, link: int, mine: int, theirs: int) -> bool:
    """Return whether a link is broken with its exam in period `mine` and the other in `theirs`."""
    if mine == NOWHERE or theirs == NOWHERE:
        return False
    kind, amount, begins = pairs.links[link, KIND], pairs.links[link, AMOUNT], pairs.begins
    if kind == SAME_PERIOD:
        return mine != theirs
    order = pairs.order[mine, theirs]
    if kind == DIFFERENT_PERIOD:
        return order == OVERLAPS
    if kind == EARLIER:
        return order <= OVERLAPS
    if kind == LATER:
        return order >= OVERLAPS
    if kind == JUST_BEFORE:
        return order != FOLLOWS
    if kind == JUST_AFTER:
        return order != -FOLLOWS
    if kind == IS_OVERRUN:
        return pairs.links[link, FROM] <= begins[mine] - begins[theirs] < amount
    if kind == OVERRUNS:
        return pairs.links[link, FROM] <= begins[theirs] - begins[mine] < amount
    days = abs(day_of(begins, mine) - day_of(begins, theirs))
    if kind == SAME_DAY:
        return days != 0
    if kind == OTHER_DAY:
        return days == 0
    if kind == DAYS_APART:
        return days < amount
    if kind == WITHIN_DAYS:
        return days > amount
    # A kind with no branch above can never be obeyed, so that it cannot pass for another.
    return True
