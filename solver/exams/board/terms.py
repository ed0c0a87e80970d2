"""The compiled term of each kind of rule that `solver.exams.rules` defines.

A rule between exams becomes a pair of links for each two exams that it relates, one as seen from
each of them, and `link_broken` tests a link. A rule that each exam obeys alone becomes entries in
the model's tables of periods or of rooms.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solver.core.compiled import step
from solver.core.errors import ProblemError
from solver.exams.board.model import NOWHERE
from solver.exams.rules import Rule, rule_type

MINUTES_PER_DAY = 24 * 60

# The kinds of link: where an exam must be, relative to the other.
SAME_PERIOD, DIFFERENT_PERIOD, EARLIER, LATER, JUST_BEFORE, JUST_AFTER, SAME_DAY, OTHER_DAY = range(
    8
)
# Extra time makes links too. To these are added the minutes for which the exam, or the other exam,
# may keep a student of both.
OVERRUNS, IS_OVERRUN = 100_000, 200_000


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
}
# The rules that `encode` and `encode_rooms` write into tables.
PERIODS_TERM, ROOMS_TERM, OWN_ROOM_TERM = "periods", "rooms", "own_room"
TABLE_TERMS = (PERIODS_TERM, ROOMS_TERM, OWN_ROOM_TERM)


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
def link_broken(begins: np.ndarray, kind: int, mine: int, theirs: int) -> bool:
    """Return whether a link is broken with its exam in period `mine` and the other in `theirs`."""
    if mine == NOWHERE or theirs == NOWHERE:
        return False
    if kind == SAME_PERIOD:
        return mine != theirs
    if kind == DIFFERENT_PERIOD:
        return mine == theirs
    if kind == EARLIER:
        return mine >= theirs
    if kind == LATER:
        return mine <= theirs
    if kind == JUST_BEFORE:
        return theirs != mine + 1 or day_of(begins, mine) != day_of(begins, theirs)
    if kind == JUST_AFTER:
        return theirs != mine - 1 or day_of(begins, mine) != day_of(begins, theirs)
    if kind == SAME_DAY:
        return day_of(begins, mine) != day_of(begins, theirs)
    if kind == OTHER_DAY:
        return day_of(begins, mine) == day_of(begins, theirs)
    if kind >= IS_OVERRUN:
        return 0 < begins[mine] - begins[theirs] < kind - IS_OVERRUN
    if kind >= OVERRUNS:
        return 0 < begins[theirs] - begins[mine] < kind - OVERRUNS
    # A kind with no branch above can never be obeyed, so that it cannot pass for another.
    return True
