"""Giving a post to a person, and taking it away.

What a duty, a day or the whole roster lacks is counted only once all its posts are placed. So an
empty board has no lapses, and no placement lowers the distance.
"""

from solver.core.compiled import generic, step
from solver.core.compiled.generic import NOWHERE, OWN, SLOT, supplies
from solver.rosters.board.model import BELOW_SHARE, FIXED, OFF, ON, OPEN, Model, State

# Leaving a post empty is the least harm, since it is what a user can most easily mend.
LAPSES = {"overlap": 3, "consecutive": 3, "over_week": 3, "short": 1, "no_senior": 1, "fixed": 1}
LAPSES |= {"wanted": 0, "unwanted": 0, "colleague": 0, "uneven": 0}
OVERLAP, CONSECUTIVE, OVER_WEEK, SHORT, NO_SENIOR, UNFIXED = range(OWN, OWN + 6)
WANTED, UNWANTED, COLLEAGUE, UNEVEN = range(OWN + 6, OWN + 10)


@step
def _count_person(model: Model, state: State, duty: int, who: int, sign: int) -> None:
    """Each count is read as it stands without this post."""
    tally, day, leaving = state.core.tally, model.day[duty], int(sign < 0)
    tally[OVERLAP] += sign * (state.busy[who, duty] - leaving)
    tally[OVER_WEEK] += sign * (state.in_week[who, day // 7] - leaving >= model.most)
    tally[UNEVEN] += sign * (state.load[who] - leaving >= model.shares[who, 1])
    state.whole[BELOW_SHARE] -= sign * (state.load[who] - leaving < model.shares[who, 0])
    if state.on_day[who, day] == leaving:
        neighbours = int(state.on_day[who, day - 1] > 0) + int(state.on_day[who, day + 1] > 0)
        tally[CONSECUTIVE] += sign * model.rest * neighbours
        tally[UNWANTED] += sign * model.wished[OFF, day, who]
    for at in range(model.overlap_start[duty], model.overlap_start[duty + 1]):
        state.busy[who, model.overlaps[at]] += sign
    state.on_day[who, day] += sign
    state.in_week[who, day // 7] += sign
    state.load[who] += sign


@step
def _count_team(model: Model, state: State, duty: int, sign: int) -> None:
    assignment, tally, led = state.core.assignment, state.core.tally, False
    first, end = model.post_start[duty], model.post_start[duty + 1]
    for post in range(first, end):
        who = assignment[post, SLOT]
        led |= model.leads[who]
        for at in range(model.circle_start[who], model.circle_start[who + 1]):
            alone = 1
            for other in range(first, end):
                alone *= not model.chosen[model.circles[at], assignment[other, SLOT]]
            tally[COLLEAGUE] += sign * alone
    tally[NO_SENIOR] += sign * (not led)


@step
def _count_complete(model: Model, state: State, duty: int, sign: int) -> None:
    tally, day = state.core.tally, model.day[duty]
    if state.open_in_duty[duty] == 0:
        _count_team(model, state, duty, sign)
    if state.open_in_day[day] == 0:
        for at in range(model.asker_start[day], model.asker_start[day + 1]):
            who = model.askers[at]
            missed = sign * (state.on_day[who, day] == 0)
            tally[WANTED] += missed * model.wished[ON, day, who]
            tally[UNFIXED] += missed * model.wished[FIXED, day, who]
    if state.whole[OPEN] == 0:
        tally[UNEVEN] += sign * state.whole[BELOW_SHARE]
        tally[WANTED] += sign * model.lost[ON]
        tally[UNFIXED] += sign * model.lost[FIXED]


@supplies(generic.shift, Model)
def shift(model: Model, state: State, event: int, slot: int, sign: int) -> None:
    duty = model.duty[event]
    _count_complete(model, state, duty, -1)
    if slot == len(model.shares):
        state.core.tally[SHORT] += sign
    else:
        _count_person(model, state, duty, slot, sign)
    state.core.assignment[event, SLOT] = slot if sign > 0 else NOWHERE
    state.open_in_duty[duty] -= sign
    state.open_in_day[model.day[duty]] -= sign
    state.whole[OPEN] -= sign
    _count_complete(model, state, duty, 1)


@supplies(generic.is_clear, Model)
def is_clear(model: Model, state: State, event: int, slot: int) -> bool:
    duty = model.duty[event]
    day = model.day[duty]
    tired = model.rest and state.on_day[slot, day - 1] + state.on_day[slot, day + 1] > 0
    full = state.in_week[slot, day // 7] >= model.most
    return slot < len(model.shares) and state.busy[slot, duty] == 0 and not tired and not full


@supplies(generic.in_the_way, Model)
def in_the_way(model: Model, state: State, event: int, slot: int) -> int:
    """The person's posts that overlap it or adjoin its day, or else one of a full week's."""
    if slot == len(model.shares) or generic.is_clear(model, state, event, slot):
        return 0
    duty, found, count, in_week = model.duty[event], state.core.found, 0, NOWHERE
    for post in range(len(model.duty)):
        if state.core.assignment[post, SLOT] == slot and post != event:
            other = model.duty[post]
            blocks = model.rest and abs(model.day[other] - model.day[duty]) == 1
            for at in range(model.overlap_start[duty], model.overlap_start[duty + 1]):
                blocks |= model.overlaps[at] == other
            found[count] = post
            count += blocks
            if model.day[other] // 7 == model.day[duty] // 7:
                in_week = post
    if count == 0 and in_week != NOWHERE:
        found[0], count = in_week, 1
    return count
