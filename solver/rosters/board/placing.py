"""Giving a post to a person, and taking it away.

What a duty, a day or the whole roster lacks is counted only once all its posts are placed. So an
empty board has no violations, and no placement lowers the distance.

A `sign` is +1 to add to the counts, and -1 to take away from them.
"""

from solver.core.compiled import generic, step
from solver.core.compiled.generic import FIRST_OWN, NOWHERE, SLOT, supplies
from solver.rosters.board.model import (
    BELOW_SHARE,
    FEWEST,
    FIXED,
    MOST,
    OFF,
    ON,
    OPEN_POSTS,
    Model,
    State,
)

# What each violation adds to the distance from feasible, and its position in the tally.
# Leaving a post empty is the least harm, since it is what a user can most easily mend.
DISTANCES = {
    "overlap": 3,
    "consecutive": 3,
    "over_week": 3,
    "short": 1,
    "no_senior": 1,
    "fixed": 1,
    "wanted": 0,
    "unwanted": 0,
    "colleague": 0,
    "uneven": 0,
}
(
    OVERLAP,
    CONSECUTIVE,
    OVER_WEEK,
    SHORT,
    NO_SENIOR,
    FIXED_MISSED,
    WANTED,
    UNWANTED,
    COLLEAGUE,
    UNEVEN,
) = range(FIRST_OWN, FIRST_OWN + len(DISTANCES))


@step
def _is_nobody(model: Model, person: int) -> bool:
    return person == len(model.shares)


@step
def _count_person(model: Model, state: State, duty: int, person: int, sign: int) -> None:
    """Count what one more duty breaks for a person, whose own counts must not include it."""
    tally, day = state.core.tally, model.day[duty]
    held = state.posts_in_all[person]
    tally[OVERLAP] += sign * state.busy[person, duty]
    tally[OVER_WEEK] += sign * (state.posts_in_week[person, day // 7] >= model.most_per_week)
    tally[UNEVEN] += sign * (held >= model.shares[person, MOST])
    state.totals[BELOW_SHARE] -= sign * (held < model.shares[person, FEWEST])
    for covered in range(day, model.last_day[duty] + 1):
        if state.posts_over_day[person, covered] == 0:
            tally[UNWANTED] += sign * model.wished[OFF, covered, person]
    if model.no_consecutive_days and state.posts_in_day[person, day] == 0:
        tally[CONSECUTIVE] += sign * (state.posts_in_day[person, day - 1] > 0)
        tally[CONSECUTIVE] += sign * (state.posts_in_day[person, day + 1] > 0)


@step
def _book_person(model: Model, state: State, duty: int, person: int, sign: int) -> None:
    """Update a person's own counts of posts."""
    day = model.day[duty]
    for at in range(model.overlap_start[duty], model.overlap_start[duty + 1]):
        state.busy[person, model.overlaps[at]] += sign
    for covered in range(day, model.last_day[duty] + 1):
        state.posts_over_day[person, covered] += sign
    state.posts_in_day[person, day] += sign
    state.posts_in_week[person, day // 7] += sign
    state.posts_in_all[person] += sign


@step
def _count_team(model: Model, state: State, duty: int, sign: int) -> None:
    """Count a full duty's lack of a senior, and of the colleagues whom its people chose."""
    assignment, tally = state.core.assignment, state.core.tally
    first, end = model.post_start[duty], model.post_start[duty + 1]
    has_leader = False
    for post in range(first, end):
        person = assignment[post, SLOT]
        has_leader |= model.can_lead[person]
        for at in range(model.colleague_wish_start[person], model.colleague_wish_start[person + 1]):
            is_met = False
            for other in range(first, end):
                is_met |= model.colleagues[model.colleague_wishes[at], assignment[other, SLOT]]
            tally[COLLEAGUE] += sign * (not is_met)
    tally[NO_SENIOR] += sign * (not has_leader)


@step
def _count_missed_days(model: Model, state: State, day: int, sign: int) -> None:
    """Count those who wanted or must have a duty on a full day, and have none."""
    tally = state.core.tally
    for at in range(model.asker_start[day], model.asker_start[day + 1]):
        person = model.askers[at]
        missed = sign * (state.posts_in_day[person, day] == 0)
        tally[WANTED] += missed * model.wished[ON, day, person]
        tally[FIXED_MISSED] += missed * model.wished[FIXED, day, person]


@step
def _count_if_full(model: Model, state: State, duty: int, sign: int) -> None:
    """Count what the duty, its day and the roster lack, for each that has no open post."""
    tally, day = state.core.tally, model.day[duty]
    if state.open_in_duty[duty] == 0:
        _count_team(model, state, duty, sign)
    if state.open_in_day[day] == 0:
        _count_missed_days(model, state, day, sign)
    if state.totals[OPEN_POSTS] == 0:
        tally[UNEVEN] += sign * state.totals[BELOW_SHARE]
        tally[WANTED] += sign * model.unmeetable[ON]
        tally[FIXED_MISSED] += sign * model.unmeetable[FIXED]


@step
def _count_open_post(model: Model, state: State, duty: int, sign: int) -> None:
    state.open_in_duty[duty] += sign
    state.open_in_day[model.day[duty]] += sign
    state.totals[OPEN_POSTS] += sign


@supplies(generic.place, Model)
def place(model: Model, state: State, post: int, person: int) -> None:
    duty = model.duty[post]
    if _is_nobody(model, person):
        state.core.tally[SHORT] += 1
    else:
        _count_person(model, state, duty, person, 1)
        _book_person(model, state, duty, person, 1)
    state.core.assignment[post, SLOT] = person
    _count_open_post(model, state, duty, -1)
    _count_if_full(model, state, duty, 1)


@supplies(generic.lift, Model)
def lift(model: Model, state: State, post: int, person: int) -> None:
    duty = model.duty[post]
    _count_if_full(model, state, duty, -1)
    _count_open_post(model, state, duty, 1)
    state.core.assignment[post, SLOT] = NOWHERE
    if _is_nobody(model, person):
        state.core.tally[SHORT] -= 1
    else:
        _book_person(model, state, duty, person, -1)
        _count_person(model, state, duty, person, -1)


@supplies(generic.is_clear, Model)
def is_clear(model: Model, state: State, post: int, person: int) -> bool:
    duty = model.duty[post]
    day = model.day[duty]
    if _is_nobody(model, person) or state.busy[person, duty]:
        return False
    adjoining = state.posts_in_day[person, day - 1] + state.posts_in_day[person, day + 1]
    if model.no_consecutive_days and adjoining:
        return False
    return state.posts_in_week[person, day // 7] < model.most_per_week


@step
def _exclude_each_other(model: Model, duty: int, other: int) -> bool:
    """Return whether two duties overlap, or are on consecutive days where that is forbidden."""
    excluded = model.no_consecutive_days and abs(model.day[other] - model.day[duty]) == 1
    for at in range(model.overlap_start[duty], model.overlap_start[duty + 1]):
        excluded |= model.overlaps[at] == other
    return excluded


@supplies(generic.in_the_way, Model)
def in_the_way(model: Model, state: State, post: int, person: int) -> int:
    """List the person's posts that exclude this one or, failing those, one from the full week."""
    if _is_nobody(model, person) or generic.is_clear(model, state, post, person):
        return 0
    duty, found = model.duty[post], state.core.found
    count, in_same_week = 0, NOWHERE
    for other in range(len(model.duty)):
        if state.core.assignment[other, SLOT] != person or other == post:
            continue
        other_duty = model.duty[other]
        if _exclude_each_other(model, duty, other_duty):
            found[count] = other
            count += 1
        if model.day[other_duty] // 7 == model.day[duty] // 7:
            in_same_week = other
    if count == 0 and in_same_week != NOWHERE:
        found[0] = in_same_week
        return 1
    return count
