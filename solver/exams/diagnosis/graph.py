"""Which exams can never share a period, with Python's integers as bitsets."""

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise

from solver.exams.records import ExamProblem
from solver.exams.rules import Rule, rule_type

CLIQUE_STARTS = 40


def members(bits: int) -> Iterator[int]:
    """Yield the positions of the bits that are set, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def bitset(items: Iterable[int]) -> int:
    """Return the integer that has these bits set."""
    found = 0
    for item in items:
        found |= 1 << item
    return found


class Graph:
    """Exams that hard rules hold in one period form a group, known by one of them, its leader.

    A rule that would put two clashing exams into a group is noted in `refused` and not applied.
    """

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        self.hard_rules = [rule for rule in problem.rules if rule.hard]
        count = len(problem.exams)
        self.apart = [0] * count  # for each exam, a bitset of those that it must not meet
        for exams in self._sets_kept_apart():
            together = bitset(exams)
            for exam in exams:
                self.apart[exam] |= together ^ (1 << exam)

        self.leader = list(range(count))
        self.groups = {exam: [exam] for exam in range(count)}
        self.refused: list[tuple[Rule, list[tuple[int, int]]]] = []
        for rule in self.hard_rules:
            if rule_type(rule.kind).shares_period:
                self._join(rule)
        self.leaders = bitset(self.groups)
        self.neighbours = {leader: self._neighbours(leader) for leader in self.groups}

    def positions(self, rule: Rule) -> list[int]:
        return [self.problem.index[code] for code in rule.exams]

    def codes(self, leaders: Iterable[int]) -> tuple[str, ...]:
        """Return the codes of all the exams in these groups."""
        return tuple(self.problem.exams[e].code for each in leaders for e in self.groups[each])

    def size(self, leader: int) -> int:
        """Return the seats that the group needs."""
        return sum(self.problem.exams[exam].size for exam in self.groups[leader])

    def students(self, leader: int) -> set[str]:
        """Return the students of all the group's exams."""
        return {who for exam in self.groups[leader] for who in self.problem.exams[exam].students}

    def large_clique(self, among: int) -> list[int]:
        """Return groups that all clash with each other, grown greedily from the most connected."""

        def degree(leader: int, within: int) -> int:
            return (self.neighbours[leader] & within).bit_count()

        best: list[int] = []
        starts = sorted(members(among), key=lambda leader: -degree(leader, among))
        for start in starts[:CLIQUE_STARTS]:
            clique, left = [start], self.neighbours[start] & among
            while left and len(clique) + left.bit_count() > len(best):
                _, chosen = max((degree(each, left), each) for each in members(left))
                clique.append(chosen)
                left &= self.neighbours[chosen]
            best = max(best, clique, key=len)
        return sorted(best)

    def _sets_kept_apart(self) -> Iterator[Iterable[int]]:
        yield from {tuple(own) for own in self.problem.sittings.values()}
        yield from self.problem.attendances.values()
        for rule in self.hard_rules:
            if rule_type(rule.kind).keeps_apart:
                yield self.positions(rule)

    def _join(self, rule: Rule) -> None:
        """Make one group of the rule's exams, or note the rule in `refused`."""
        leaders = list(dict.fromkeys(self.leader[exam] for exam in self.positions(rule)))
        exams = [exam for leader in leaders for exam in self.groups[leader]]
        clashing = [(a, b) for a, b in combinations(sorted(exams), 2) if self.apart[a] & (1 << b)]
        if clashing:
            self.refused.append((rule, clashing))
            return
        for later, earlier in pairwise(reversed(leaders)):
            self.groups[earlier] += self.groups.pop(later)
        for exam in exams:
            self.leader[exam] = leaders[0]

    def _neighbours(self, leader: int) -> int:
        """Return a bitset of the leaders of the groups that this one must not meet."""
        found = 0
        for exam in self.groups[leader]:
            found |= self.apart[exam]
        # An exam that leads no group is replaced by its leader.
        followers = found & ~self.leaders
        return (found ^ followers) | bitset(self.leader[exam] for exam in members(followers))
