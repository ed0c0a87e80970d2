"""The arrays of a roster's board. E counts posts, D duties and S people, the last being nobody."""

from typing import NamedTuple

import numpy as np

from solver.core.compiled.generic import Common, Core

ON, OFF, FIXED = range(3)
OPEN, BELOW_SHARE = range(2)


class Model(NamedTuple):
    common: Common
    duty: np.ndarray  # (E)
    post_start: np.ndarray  # (D + 1) a duty's posts are next to each other
    day: np.ndarray  # (D) counted from a Monday
    overlap_start: np.ndarray  # (D + 1)
    overlaps: np.ndarray
    leads: np.ndarray  # (S) whether a duty that has them needs no other senior
    wished: np.ndarray  # (3, days, S) ON, OFF, FIXED
    asker_start: np.ndarray  # (days + 1)
    askers: np.ndarray  # who wants or must have each day
    lost: np.ndarray  # (3) wishes for days without a duty
    circle_start: np.ndarray  # (S + 1)
    circles: np.ndarray  # each person's rows in the next
    chosen: np.ndarray  # (wishes, S) the colleagues who would do
    shares: np.ndarray  # (S - 1, 2) the fewest and most duties that are fair
    rest: bool  # no consecutive days
    most: int  # in a week


class State(NamedTuple):
    core: Core
    busy: np.ndarray  # (S, D) the person's posts that overlap the duty
    on_day: np.ndarray  # (S, days)
    in_week: np.ndarray  # (S, weeks)
    load: np.ndarray  # (S)
    open_in_duty: np.ndarray  # (D) posts that are not placed
    open_in_day: np.ndarray  # (days)
    whole: np.ndarray  # (2) OPEN posts, and duties BELOW_SHARE
