"""Hard rules that no choice of patterns and rooms can keep."""

from collections.abc import Iterator
from itertools import product
from math import comb

from solver.core.findings import Finding
from solver.core.words import counted, listed, some
from solver.sections.choosing import Group, rule_groups
from solver.sections.diagnosis.options import Options, codes_of
from solver.sections.diagnosis.wording import whose
from solver.sections.problem import SectionProblem
from solver.sections.rules import Position, duration
from solver.teaching import crowded_events

SOFTEN = "or give the rule a weight so that it may be broken."


def unkeepable_rules(problem: SectionProblem, options: Options) -> Iterator[Finding]:
    for group in rule_groups(problem):
        if not group.rule.hard or not all(options.times[event] for event in group.events):
            continue
        if group.rule.kind in ("most_hours", "most_days"):
            yield from _limit_too_low(problem, options, group)
            continue
        pairs = [pair for pair in group.pairs if not _can_keep(problem, options, group, *pair)]
        for pair in pairs:
            codes, what = codes_of(problem, pair), "rooms" if group.type.on_rooms else "times"
            yield Finding(
                cause=f"{listed(codes)} must {group.type.asks(group.rule)}, "
                f"which none of their {what} allow.",
                remedy=f"Allow one of them other {what}, {SOFTEN}",
                events=codes,
            )
        if group.rule.kind == "different_days" and not pairs:
            yield from _too_few_days(problem, options, group)


def _can_keep(
    problem: SectionProblem, options: Options, group: Group, first: int, second: int
) -> bool:
    holds, rule = group.type.holds, group.rule
    assert holds is not None
    times = options.times[first], options.times[second]
    rooms = options.rooms[first] or [""], options.rooms[second] or [""]
    if group.type.on_rooms:
        return any(
            holds(Position(times[0][0], mine), Position(times[1][0], theirs), rule, 0)
            for mine, theirs in product(*rooms)
        )
    for mine, theirs in product(*times):
        one, other = Position(mine, ""), Position(theirs, "")
        if holds(one, other, rule, 0) and any(
            holds(one, other, rule, problem.travel_minutes(*both)) for both in product(*rooms)
        ):
            return True
    return False


def _too_few_days(problem: SectionProblem, options: Options, group: Group) -> Iterator[Finding]:
    if len(group.pairs) < comb(len(group.events), 2):
        return  # some of them may share a day
    days = {
        event: {day for time in options.times[event] for day in time.days} for event in group.events
    }
    if crowded := crowded_events(days):
        codes = codes_of(problem, crowded)
        count = counted(len(set().union(*(days[event] for event in crowded))), "day")
        yield Finding(
            cause=f"{some(codes)} must be on different days, but have only {count} between them.",
            remedy=f"Allow them more days, {SOFTEN}",
            events=codes,
        )


def _limit_too_low(problem: SectionProblem, options: Options, group: Group) -> Iterator[Finding]:
    """Find a limit that one section breaks alone, or a daily one that the week's load breaks."""
    rule, excess = group.rule, group.type.excess
    assert excess is not None
    demand = f"A rule says that {whose(rule)} must {group.type.asks(rule)}"
    alone = [
        event
        for event in group.events
        if all(excess([time], rule) for time in options.times[event])
    ]
    if alone:
        codes = codes_of(problem, alone)
        subject = codes[0] if len(codes) == 1 else f"each of {some(codes)}"
        cause = f"{demand}, but {subject} alone takes more."
        yield Finding(cause=cause, remedy=f"Raise the limit, {SOFTEN}", events=codes)
    elif rule.kind == "most_hours":
        for load in options.loads(group.events):
            if load.minutes > load.days * rule.limit:
                yield Finding(
                    cause=f"{demand}, but they take {duration(load.minutes)} a week, and may "
                    f"meet on only {counted(load.days, 'day')}.",
                    remedy=f"Raise the limit, allow them more days, {SOFTEN}",
                    events=codes_of(problem, load.events),
                )
                return
