"""The arrays of a roster's board.

In array shapes, E counts posts, D duties, S people (the last being nobody) and W wishes for a
colleague. A `*_start` array cuts the next array into slices.
"""

from typing import NamedTuple

import numpy as np

from solver.core.compiled.generic import Common, Core

ON, OFF, FIXED = range(3)  # the wishes for a day, in `wished` and `unmeetable`
FEWEST, MOST = range(2)  # the columns of `shares`
OPEN_POSTS, BELOW_SHARE = range(2)  # the entries of `totals`


class Model(NamedTuple):
    common: Common
    duty: np.ndarray  # (E) each post's duty
    post_start: np.ndarray  # (D + 1) each duty's first post, since its posts are in a row
    day: np.ndarray  # (D) each duty's day, counted from a Monday
    last_day: np.ndarray  # (D) the last day of which each duty takes a part
    overlap_start: np.ndarray  # (D + 1)
    overlaps: np.ndarray  # the duties that nobody may have together with each, itself included
    can_lead: np.ndarray  # (S) whether a duty that has the person needs no other senior
    wished: np.ndarray  # (3, days, S) whether the person has that wish for the day
    asker_start: np.ndarray  # (days + 1)
    askers: np.ndarray  # the people who want or must have each day
    unmeetable: np.ndarray  # (3) how many wishes are for days without a duty
    colleague_wish_start: np.ndarray  # (S + 1)
    colleague_wishes: np.ndarray  # each person's rows of `colleagues`
    colleagues: np.ndarray  # (W, S) the people of whom any one meets the wish
    shares: np.ndarray  # (S - 1, 2) the fewest and most duties that are fair
    no_consecutive_days: bool
    most_per_week: int


class State(NamedTuple):
    core: Core
    busy: np.ndarray  # (S, D) how many of the person's posts overlap the duty
    posts_in_day: np.ndarray  # (S, days) how many posts the person has
    posts_over_day: np.ndarray  # (S, days) the same, with those that run into the day
    posts_in_week: np.ndarray  # (S, weeks)
    posts_in_all: np.ndarray  # (S)
    open_in_duty: np.ndarray  # (D) how many posts are not placed
    open_in_day: np.ndarray  # (days)
    totals: np.ndarray  # (2) the posts not placed, and the duties that people lack of their shares
