"""Whether there are periods enough to keep clashing exams apart."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.exams.diagnosis.graph import Graph, bitset
from solver.exams.diagnosis.times import OpenPeriods
from solver.exams.diagnosis.turns import Shortfall, Turns, Wanted
from solver.exams.diagnosis.wording import LEAST_BREAK, allow_clashes, codes_of, sentences
from solver.exams.naming import MOST_NAMED, named, stated
from solver.exams.rules import Rule, rule_type

PERIOD_SETS = 8  # the commonest sets of open periods, in which to look for a clique
MOST_DIARIES = 10  # that are reported


def too_many(
    graph: Graph, turns: Turns, limits: OpenPeriods, opens: dict[int, int]
) -> Iterator[Finding]:
    """Find exams that must be held in turn, and outnumber the turns. `opens` goes by group."""
    problem = graph.problem
    reported: set[int] = set()
    # Narrowing explains a pair better, but with one period it would list every pair.
    least = 3 if len(problem.periods) > 1 else 2
    for shortfall, gap in crowded_cliques(graph, turns, opens):
        exams = graph.exams_of(shortfall.exams)
        if len(shortfall.exams) >= least and not reported.issuperset(exams):
            reported.update(exams)
            yield _finding(graph, turns, limits, shortfall, gap)
    if reported:
        return
    crowded: list[tuple[Shortfall, int]] = []
    if graph.students_apart:
        gap = problem.least_break
        found = crowded_diaries(graph, turns, opens, problem.diaries, gap)
        crowded += [(shortfall, gap) for shortfall, _ in found]
    if graph.staff_apart:
        found = crowded_diaries(graph, turns, opens, problem.attendances, gap=0)
        crowded += [(shortfall, 0) for shortfall, _ in found]
    distinct = {tuple(each.exams): (each, gap) for each, gap in crowded if len(each.exams) >= least}
    for shortfall, gap in list(distinct.values())[:MOST_DIARIES]:
        yield _finding(graph, turns, limits, shortfall, gap)


def wanting_turns(graph: Graph, leaders: Iterable[int], opens: dict[int, int]) -> list[Wanted]:
    """Return what these groups want. One with no period at all has been reported already."""
    return [Wanted(each, opens[each], graph.shortest(each)) for each in leaders if opens[each]]


def gaps_between(graph: Graph) -> list[int]:
    """Return the gaps to count with: none for any clique, and the least break for students'."""
    if graph.students_apart and graph.problem.least_break:
        return [0, graph.problem.least_break]
    return [0]


def crowded_cliques(
    graph: Graph, turns: Turns, opens: dict[int, int]
) -> Iterator[tuple[Shortfall, int]]:
    """Yield groups that all clash and have too few turns, with the gap that was counted."""
    count = len(graph.problem.periods)
    limited = Counter(each for each in opens.values() if 1 < each.bit_count() < count)
    sets = [graph.leaders]
    for periods, _ in limited.most_common(PERIOD_SETS):
        sets.append(bitset(leader for leader, own in opens.items() if own and not own & ~periods))
    for gap in gaps_between(graph):
        for among in sets:
            clique = graph.large_clique(among, by_students=gap > 0)
            if shortfall := turns.shortfall(wanting_turns(graph, clique, opens), gap):
                yield shortfall, gap


def crowded_diaries(
    graph: Graph, turns: Turns, opens: dict[int, int], diaries: Mapping[str, list[int]], gap: int
) -> Iterator[tuple[Shortfall, list[str]]]:
    """Yield the groups that are too many for one person's turns, with the people who have them."""
    wanted = {each.exam: each for each in wanting_turns(graph, graph.groups, opens)}
    own_turns = {at: turns.count(each.periods, each.minutes, gap) for at, each in wanted.items()}
    plenty = min(own_turns.values(), default=0)
    alike = defaultdict(list)
    for person, exams in diaries.items():
        if len(exams) > plenty:
            alike[frozenset(graph.leader[exam] for exam in exams)].append(person)
    for leaders, people in alike.items():
        own = sorted(leader for leader in leaders if leader in wanted)
        # Nothing is short if the most limited has a turn, the next has two, and so on.
        counts = sorted(own_turns[leader] for leader in own)
        if all(count > rank for rank, count in enumerate(counts)):
            continue
        if shortfall := turns.shortfall([wanted[leader] for leader in own], gap):
            yield shortfall, people


def _separating_rule(graph: Graph, exams: list[int]) -> Rule | None:
    """Return a rule that alone keeps all of these exams apart, if there is one."""
    for rule in graph.hard_rules:
        if rule_type(rule.kind).keeps_apart and set(exams) <= set(graph.positions(rule)):
            return rule
    return None


def _finding(
    graph: Graph, turns: Turns, limits: OpenPeriods, shortfall: Shortfall, gap: int
) -> Finding:
    problem, exams = graph.problem, graph.exams_of(shortfall.exams)
    groups = [graph.groups[leader] for leader in shortfall.exams]
    students = sorted(set.intersection(*map(graph.students, groups)))
    staff = sorted(set.intersection(*map(graph.staff, groups)))
    if students and graph.students_apart:
        because = f"{some(students, MOST_NAMED)} must sit them all"
    elif staff and graph.staff_apart:
        because = f"{some(staff, MOST_NAMED)} must attend them all"
    elif rule := _separating_rule(graph, exams):
        because = stated(problem, rule, opening=False)
    else:
        because = "they all clash with each other"

    fitting, more = shortfall.fitting, counted(shortfall.excess, "period")
    remedy = f"Add at least {more} that they can use."
    if fitting < turns.count(shortfall.periods, shortfall.minutes):
        limit = f"only {fitting} of them can be sat with {counted(gap, 'minute')} between exams"
        remedy = f"Lower {LEAST_BREAK}, move the periods further apart, or add at least {more}."
    elif fitting < shortfall.periods.bit_count():
        limit = f"the periods open to them overlap, so that only {fitting} can be sat in turn"
        remedy = f"Add at least {more} that they can use, clear of the others."
    elif fitting == len(problem.periods):
        limit = f"the plan has only {fitting}"
    else:
        limit = f"their lengths, rules and people leave them only {fitting}"
    return Finding(
        sentences(
            f"{named(problem, exams)} need {len(groups)} different periods, "
            f"because {because}, but {limit}.",
            *limits.why(exams),
        ),
        sentences(remedy, *limits.remedies(exams)[:MOST_NAMED], allow_clashes(graph, exams)),
        events=codes_of(problem, exams),
        people=tuple(students),
    )
