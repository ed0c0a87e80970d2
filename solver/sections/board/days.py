"""The rules on the whole days of a group of events. Each is worked out afresh when one moves."""

from solver.core.compiled import long_step, step
from solver.core.compiled.generic import NOWHERE, SLOT
from solver.core.compiled.vectors import count_bits
from solver.sections.board.model import (
    BROKEN_RULE,
    DAY_KIND,
    DAY_WEIGHT,
    DAYS,
    DIVISOR,
    END,
    GAP,
    HARD,
    LIMIT,
    MOST_BREAKS,
    MOST_DAYS,
    MOST_HOURS,
    REPEATS,
    RULE_POINTS,
    START,
    UNMET_RULE,
    WEEK,
    WEEKS,
    Model,
    State,
)
from solver.sections.rules import LOAD_STEP

EXCESS_FINE = 0.25  # for each unit by which a hard rule is broken in a week, beyond its one fine


@step
def _list_blocks(model: Model, state: State, rule: int) -> tuple[int, int]:
    """Sort the placed members' blocks into `day_blocks`. Return their number, and their days."""
    rules, times, listed = model.day_rules, model.times, state.scratch.day_blocks
    count = days = 0
    for member in range(rules.member_start[rule], rules.member_start[rule + 1]):
        event = rules.members[member]
        if state.core.assignment[event, SLOT] == NOWHERE:
            continue
        hours = state.hours[event]
        for block in range(times.block_start[hours], times.block_start[hours + 1]):
            at = count
            while at and listed[at - 1, START] > times.blocks[block, START]:
                for column in range(WEEKS + 1):
                    listed[at, column] = listed[at - 1, column]
                at -= 1
            for column in range(WEEKS):
                listed[at, column] = times.blocks[block, column]
            listed[at, WEEKS] = state.weeks[event]
            days |= times.blocks[block, DAYS]
            count += 1
    return count, days


@step
def _day_excess(model: Model, state: State, rule: int, count: int, week: int, day: int) -> int:
    """Return by how much one day of one week breaks a rule. Both are given as bits."""
    rules, listed = model.day_rules.rules, state.scratch.day_blocks
    limit = rules[rule, LIMIT]
    minutes = stretches = too_long = 0
    start = end = length = 0  # of the stretch in hand; its length counts meetings
    for at in range(count):
        if not (listed[at, DAYS] & day and listed[at, WEEKS] & week):
            continue
        minutes += listed[at, END] - listed[at, START]
        if length and listed[at, START] <= end + rules[rule, GAP]:
            end = max(end, listed[at, END])
            length += 1
        else:
            too_long += length > 1 and end - start > limit
            start, end, length = listed[at, START], listed[at, END], 1
            stretches += 1
    if rules[rule, DAY_KIND] == MOST_HOURS:
        return (max(minutes - limit, 0) + LOAD_STEP - 1) // LOAD_STEP
    if rules[rule, DAY_KIND] == MOST_BREAKS:
        return max(stretches - 1 - limit, 0)
    return too_long + (length > 1 and end - start > limit)


@long_step
def _excess(model: Model, state: State, rule: int) -> int:
    rules = model.day_rules
    count, days = _list_blocks(model, state, rule)
    if rules.rules[rule, DAY_KIND] == MOST_DAYS:
        return max(count_bits(days) - rules.rules[rule, LIMIT], 0)
    excess = 0
    while days:
        day = days & -days
        days ^= day
        for at in range(rules.week_start[rule], rules.week_start[rule + 1]):
            week, repeats = rules.weeks[at, WEEK], rules.weeks[at, REPEATS]
            excess += repeats * _day_excess(model, state, rule, count, week, day)
    return excess


@step
def has_day_rules(model: Model, event: int) -> bool:
    return model.day_rules.rule_start[event + 1] > model.day_rules.rule_start[event]


@step
def price_days(model: Model, state: State, event: int) -> float:
    """Return the whole energy of an event's day rules as things stand, lifted or not."""
    day_rules, rules = model.day_rules, model.day_rules.rules
    price = 0.0
    for at in range(day_rules.rule_start[event], day_rules.rule_start[event + 1]):
        rule = day_rules.of_event[at]
        excess = _excess(model, state, rule)
        if rules[rule, DAY_WEIGHT] != HARD:
            points = rules[rule, DAY_WEIGHT] * excess // rules[rule, DIVISOR]
            price += points * model.common.costs[RULE_POINTS]
        elif excess:
            fine = state.core.fine[0] * state.urgency[len(state.hours) + rule]
            price += fine * (1 + EXCESS_FINE * excess / rules[rule, DIVISOR])
    return price


@step
def _count(model: Model, state: State, rule: int, sign: int) -> None:
    rules, excess, tally = model.day_rules.rules, state.excess[rule], state.core.tally
    if rules[rule, DAY_WEIGHT] == HARD:
        tally[BROKEN_RULE] += sign * (excess > 0)
    else:
        tally[UNMET_RULE] += sign * (excess > 0)
        tally[RULE_POINTS] += sign * (rules[rule, DAY_WEIGHT] * excess // rules[rule, DIVISOR])


@step
def recount_days(model: Model, state: State, event: int) -> None:
    """Bring the tally up to date with an event that has been placed or lifted."""
    rules = model.day_rules
    for at in range(rules.rule_start[event], rules.rule_start[event + 1]):
        rule = rules.of_event[at]
        _count(model, state, rule, -1)
        state.excess[rule] = _excess(model, state, rule)
        _count(model, state, rule, 1)
