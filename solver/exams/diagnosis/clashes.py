"""Warnings of clashes, in a plan that gives them a weight."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from solver.core.findings import Finding
from solver.core.placements import MOST_WEIGHT
from solver.core.words import counted
from solver.exams.diagnosis.crowding import crowded_cliques, crowded_diaries
from solver.exams.diagnosis.graph import Graph
from solver.exams.diagnosis.rules import group_periods
from solver.exams.diagnosis.turns import Turns
from solver.exams.diagnosis.wording import CLASH, sentences
from solver.exams.weights import Weights

CLASH_MARGIN = 10  # the advised weight of a clash, in times a student's dearest other wish


def too_cheap(weights: Weights) -> Iterator[Finding]:
    """Warn if a clash costs so little that a run would choose it to spare a student less."""
    dearest = max(
        weights.back_to_back + weights.far_back_to_back,
        weights.same_day,
        weights.overnight,
        weights.overload,
        weights.over_day_limit,
    )
    if 0 < weights.clash <= dearest:
        yield Finding(
            f"{CLASH} costs {weights.clash:,}, and a student's exams that are merely close "
            f"together can cost {dearest:,}. A run may then choose clashes that it could avoid.",
            f"Raise it well above the other weights for students, such as to "
            f"{min(CLASH_MARGIN * dearest, MOST_WEIGHT):,}.",
            certain=False,
        )


def unavoidable(
    graph: Graph, strict: Graph, turns: Turns, periods: list[int], causes: Sequence[Finding]
) -> Finding:
    """Return the warning for students or staff, whichever `strict` keeps apart and `graph` not.

    `causes` are what would make the plan impossible if their clashes had no weight.
    """
    problem, of_students = graph.problem, strict.students_apart != graph.students_apart
    diaries = problem.diaries if of_students else problem.attendances
    heads = problem.heads if of_students else {}
    people = _sure_to_clash(graph, turns, periods, diaries)
    least = max(
        sum(heads.get(person, 1) for person in people),
        _fewest_in_a_clique(strict, turns, periods, diaries, heads),
        1,
    )
    if of_students:
        outcome = f"At least {counted(least, 'student')} will need an alternative sitting."
    else:
        who = counted(least, "member of staff", "members of staff")
        outcome = f"At least {who} will be needed at two exams at once."
    return Finding(
        sentences(outcome, causes[0].cause),
        "Clashes have a weight, so a run will keep them few. To avoid them, add periods, or relax "
        "the rules and pins of these exams.",
        events=tuple(dict.fromkeys(code for cause in causes for code in cause.events)),
        people=tuple(sorted(people)),
        certain=False,
    )


def _sure_to_clash(
    graph: Graph, turns: Turns, periods: list[int], diaries: Mapping[str, list[int]]
) -> set[str]:
    """Return the people who have two exams in one group, or more exams than turns."""
    crowded = crowded_diaries(graph, turns, group_periods(graph, periods), diaries, gap=0)
    found = {person for _, people in crowded for person in people}
    for person, exams in diaries.items():
        if len({graph.leader[exam] for exam in exams}) < len(exams):
            found.add(person)
    return found


def _fewest_in_a_clique(
    strict: Graph,
    turns: Turns,
    periods: list[int],
    diaries: Mapping[str, list[int]],
    heads: Mapping[str, int],
) -> int:
    """Return the fewest people shared by any two of some exams, of which two must overlap."""
    for shortfall, gap in crowded_cliques(strict, turns, group_periods(strict, periods)):
        if gap:
            break
        exams = set(strict.exams_of(shortfall.exams))
        shared: Counter[tuple[int, int]] = Counter()
        for person, own in diaries.items():
            for pair in combinations([exam for exam in own if exam in exams], 2):
                shared[pair] += heads.get(person, 1)
        return min(shared.values(), default=0)
    return 0
