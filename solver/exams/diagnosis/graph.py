"""Which exams can never share a period, with Python's integers as bitsets."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

from solver.exams.records import ExamProblem
from solver.exams.rules import Rule, rule_type

CLIQUE_STARTS = 40
SMALL_SET = 30  # exams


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


def partners(count: int, sets: Iterable[Sequence[int]]) -> list[int]:
    """Return, for each of so many exams, a bitset of the others that are in some set with it."""
    found = [0] * count
    # Each change to a bitset copies all of it, so the many small sets are gathered first.
    gathered: dict[int, set[int]] = defaultdict(set)
    for exams in sets:
        if len(exams) <= SMALL_SET:
            for exam in exams:
                gathered[exam].update(exams)
        else:
            together = bitset(exams)
            for exam in exams:
                found[exam] |= together ^ (1 << exam)
    for exam, others in gathered.items():
        bits = bytearray(count // 8 + 1)
        for other in others - {exam}:
            bits[other >> 3] |= 1 << (other & 7)
        found[exam] |= int.from_bytes(bits, "little")
    return found


class Graph:
    """Exams that hard rules hold in one period form a group, known by one of them, its leader.

    A rule that would put two clashing exams into a group is noted in `refused` and not applied.
    """

    def __init__(self, problem: ExamProblem, *, students_apart: bool, staff_apart: bool) -> None:
        """The flags say whether a clash of students, and one of staff, is forbidden."""
        self.problem = problem
        self.students_apart, self.staff_apart = students_apart, staff_apart
        self.hard_rules = [rule for rule in problem.rules if rule.hard]
        count = len(problem.exams)
        # For each exam, bitsets of those that share its students or cohorts, of those that share
        # its staff, and of those that it must not meet.
        self.classmates = partners(count, problem.diaries.values())
        self.colleagues = partners(count, problem.attendances.values())
        separating = (rule for rule in self.hard_rules if rule_type(rule.kind).keeps_apart)
        self.apart = partners(count, map(self.positions, separating))
        for exam in range(count):
            if students_apart:
                self.apart[exam] |= self.classmates[exam]
            if staff_apart:
                self.apart[exam] |= self.colleagues[exam]

        self.leader = list(range(count))
        self.groups = {exam: [exam] for exam in range(count)}
        self.refused: list[tuple[Rule, list[tuple[int, int]]]] = []
        for rule in self.hard_rules:
            if rule_type(rule.kind).shares_period:
                self._join(rule)
        self.leaders = bitset(self.groups)
        self.neighbours = self._by_group(self.apart)
        self._student_neighbours = self._by_group(self.classmates)
        self._cliques: dict[tuple[int, bool], list[int]] = {}

    def positions(self, rule: Rule) -> list[int]:
        return [self.problem.index[code] for code in rule.exams]

    def exams_of(self, leaders: Iterable[int]) -> list[int]:
        """Return all the exams in these groups."""
        return [exam for leader in leaders for exam in self.groups[leader]]

    def shortest(self, leader: int) -> int:
        """Return the minutes for which all of the group's exams are going on."""
        return min(self.problem.exams[exam].minutes for exam in self.groups[leader])

    def students(self, exams: Iterable[int]) -> set[str]:
        """Return the students and cohorts of any of these exams."""
        chosen = set(exams)
        cohorts = {name for name, own in self.problem.cohorts.items() if chosen.intersection(own)}
        return cohorts.union(*(self.problem.exams[exam].students for exam in chosen))

    def staff(self, exams: Iterable[int]) -> set[str]:
        return {who for exam in exams for who in self.problem.exams[exam].staff}

    def large_clique(self, among: int, *, by_students: bool = False) -> list[int]:
        """Return groups that must all be kept apart, or of which each two share students."""
        if (among, by_students) not in self._cliques:
            neighbours = self._student_neighbours if by_students else self.neighbours
            self._cliques[among, by_students] = _large_clique(neighbours, among)
        return self._cliques[among, by_students]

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

    def _by_group(self, by_exam: list[int]) -> dict[int, int]:
        """Turn each exam's bitset of exams into each group's bitset of other groups."""
        by_group = {}
        for leader, exams in self.groups.items():
            found = 0
            for exam in exams:
                found |= by_exam[exam]
            # An exam that leads no group is replaced by its leader.
            followers = found & ~self.leaders
            found = (found ^ followers) | bitset(self.leader[exam] for exam in members(followers))
            by_group[leader] = found & ~(1 << leader)
        return by_group


def _large_clique(neighbours: dict[int, int], among: int) -> list[int]:
    """Return groups that are all neighbours, grown greedily from the most connected."""

    def degree(leader: int, within: int) -> int:
        return (neighbours[leader] & within).bit_count()

    best: list[int] = []
    starts = sorted(members(among), key=lambda leader: -degree(leader, among))
    for start in starts[:CLIQUE_STARTS]:
        clique, left = [start], neighbours[start] & among
        while left and len(clique) + left.bit_count() > len(best):
            _, chosen = max((degree(each, left), each) for each in members(left))
            clique.append(chosen)
            left &= neighbours[chosen]
        best = max(best, clique, key=len)
    return sorted(best)
