"""A problem's rules, instructors and links as arrays."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from solver.core.compiled.base import ragged
from solver.sections.board import model
from solver.sections.board.model import HARD, UNLIKE, DayRules, Pairs, Times
from solver.sections.choosing import rule_groups
from solver.sections.links import links_of
from solver.sections.problem import SectionProblem
from solver.sections.records import SEVERITIES, Rule

TIE_ROWS = {"same_people": model.WITH_TRAVEL, "not_at_once": model.AT_ONCE}
EDGE_KINDS = dict.fromkeys(UNLIKE, model.LIKENESS) | {
    "least_gap": model.LEAST_GAP,
    "longest_day": model.LONGEST_DAY,
    "at_once": model.TOGETHER,
    "in_order": model.BEFORE,
    "same_weeks": model.SAME_WEEKS,
    "different_weeks": model.DIFFERENT_WEEKS,
    "same_room": model.SAME_ROOM,
    "different_room": model.DIFFERENT_ROOM,
}
Rows = list[list[tuple[int, ...]]]  # of each event


def encode_pairs(problem: SectionProblem) -> Pairs:
    tie_of, ties = _ties(problem)
    edges, room_edges = _edges(problem)
    edge_start, edge_table = _table(edges, columns=4)
    room_edge_start, room_edge_table = _table(room_edges, columns=4)
    link_start, links = _table(_links(problem), columns=3)
    return Pairs(
        tie_of=tie_of,
        ties=ties,
        edge_start=edge_start,
        edges=edge_table,
        room_edge_start=room_edge_start,
        room_edges=room_edge_table,
        link_start=link_start,
        links=links,
    )


def _table(rows: Rows, columns: int) -> tuple[np.ndarray, np.ndarray]:
    starts = np.cumsum([0, *map(len, rows)]).astype(np.int32)
    return starts, np.array([row for own in rows for row in own], np.int64).reshape(-1, columns)


def _weight_of(rule: Rule) -> int:
    return HARD if rule.weight is None else rule.weight


def _ties(problem: SectionProblem) -> tuple[np.ndarray, np.ndarray]:
    """Return the model's `tie_of` and `ties`. Most pairs' ties are alike, and share a row."""
    width = model.POINTS + 1
    sums: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0] * (2 * width))
    for pair in problem.taught_together:
        sums[pair][model.WITH_TRAVEL * width + model.INSTRUCTORS] = 1
    for group in rule_groups(problem):
        if group.rule.kind not in TIE_ROWS:
            continue
        row = TIE_ROWS[group.rule.kind] * width
        for pair in group.pairs:
            tie = sums[min(pair), max(pair)]
            if group.rule.weight is None:
                tie[row + model.HARD_RULES] += 1
            else:
                tie[row + model.SOFT_RULES] += 1
                tie[row + model.POINTS] += group.rule.weight

    rows = {(0,) * (2 * width): 0}
    tie_of = np.zeros((len(problem.events), len(problem.events)), np.int32)
    for (first, second), tie in sums.items():
        tie_of[first, second] = tie_of[second, first] = rows.setdefault(tuple(tie), len(rows))
    return tie_of, np.array(list(rows), np.int64).reshape(-1, 2, width)


def _edges(problem: SectionProblem) -> tuple[Rows, Rows]:
    """Return each event's edges on times, and on rooms."""
    on_times: Rows = [[] for _ in problem.events]
    on_rooms: Rows = [[] for _ in problem.events]
    for group in rule_groups(problem):
        rule = group.rule
        if rule.kind in TIE_ROWS or not group.pairs:
            continue
        kind = EDGE_KINDS[rule.kind]
        reverse = model.AFTER if kind == model.BEFORE else kind
        if kind == model.LIKENESS:
            number = 1 << UNLIKE.index(rule.kind)
        else:
            number = rule.gap if kind == model.LEAST_GAP else rule.limit
        edges = on_rooms if kind in (model.SAME_ROOM, model.DIFFERENT_ROOM) else on_times
        for first, second in group.pairs:
            edges[first].append((second, kind, number, _weight_of(rule)))
            edges[second].append((first, reverse, number, _weight_of(rule)))
    for own in on_times:
        own.sort(key=lambda edge: (edge[model.WEIGHT] != HARD, edge[model.KIND]))
    return on_times, on_rooms


def _links(problem: SectionProblem) -> Rows:
    """Return each event's links, the most severe first, since those end a price soonest."""
    links: Rows = [[] for _ in problem.events]
    for (first, second), link in links_of(problem).items():
        severity = SEVERITIES.index(link.severity)
        links[first].append((second, severity, link.students))
        links[second].append((first, severity, link.students))
    for own in links:
        own.sort(key=lambda link: -link[model.SEVERITY])
    return links


def encode_day_rules(problem: SectionProblem, times: Times) -> DayRules:
    groups = [group for group in rule_groups(problem) if group.type.excess is not None]
    rules = [
        (
            model.DAY_KINDS.index(group.rule.kind),
            group.rule.limit,
            group.rule.gap,
            _weight_of(group.rule),
            len(problem.all_weeks) if group.type.by_week else 1,
        )
        for group in groups
    ]
    of_event: list[list[int]] = [[] for _ in problem.events]
    for rule, group in enumerate(groups):
        for event in group.events:
            of_event[event].append(rule)

    # By hand a section can be put in any pattern, so the weeks of all of them count.
    of_patterns = set(times.pattern_weeks.tolist())
    sorts = [
        _sorts_of_week(problem, [*of_patterns, *times.event_weeks[list(group.events)].tolist()])
        for group in groups
    ]
    week_start, weeks = _table(sorts, columns=2)
    member_start, members = ragged(group.events for group in groups)
    rule_start, events_rules = ragged(of_event)
    return DayRules(
        rules=np.array(rules, np.int64).reshape(-1, 5),
        member_start=member_start,
        members=members,
        week_start=week_start,
        weeks=weeks,
        rule_start=rule_start,
        of_event=events_rules,
    )


def _sorts_of_week(problem: SectionProblem, sets: Sequence[int]) -> list[tuple[int, ...]]:
    """Return one of each sort of week that these sets tell apart, and how many there are of it."""
    sort_of = {week: tuple(each >> week & 1 for each in sets) for week in problem.all_weeks}
    one_of = {sort: week for week, sort in sort_of.items()}
    return [(1 << one_of[sort], count) for sort, count in Counter(sort_of.values()).items()]
