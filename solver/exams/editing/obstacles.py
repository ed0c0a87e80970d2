"""Saying, in a few words each, why exams that have just been placed may not stay."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

import numpy as np

from solver.core.score import Violation
from solver.core.words import counted, listed, some
from solver.exams.arrangements import longest_stays, side_needs
from solver.exams.board import ExamBoard
from solver.exams.board.assignments import rooms_and_students
from solver.exams.board.model import BREACHES, CLASHES, EXCESS, NOWHERE
from solver.exams.editing.counting import Timekeeper, Times
from solver.exams.editing.journal import Journal
from solver.exams.naming import named
from solver.exams.records import SPACED, Absence, ExamProblem
from solver.exams.room_use import wanting_own_rooms
from solver.exams.rules import ExamCheck, Rule, rule_type
from solver.exams.scorer import arrangements, occupancy, rooms
from solver.exams.scorer.sheet import Scope, Sheet
from solver.exams.travel import Map

MOST_NAMED = 2
NO_SUITABLE_ROOM = "no suitable room is free"
SITTINGS_APART = "its two sittings cannot follow each other"


class Obstacles:
    """Reads a board. The scorer is too slow for every period, so it is shown only a few exams."""

    def __init__(self, problem: ExamProblem, board: ExamBoard, journal: Journal) -> None:
        self._problem = problem
        self._board = board
        self._journal = journal
        self._needs_side_room = np.zeros(len(problem.exams), bool)
        self._needs_side_room[[exam for exam, _ in side_needs(problem)]] = True
        self._timekeeper = Timekeeper(problem)
        self._map = Map(problem)
        self._stays = longest_stays(problem)
        self._alone = wanting_own_rooms(problem)
        self._pins = {problem.index[pin.event]: pin for pin in problem.pins}
        self._rules: dict[int, list[Rule]] = defaultdict(list)
        for rule in problem.rules:
            if rule.hard:
                for code in rule.exams:
                    self._rules[problem.index[code]].append(rule)
        self._only_then: dict[str, list[Absence]] = defaultdict(list)
        for absence in problem.absences:
            if absence.only:
                self._only_then[absence.person].append(absence)
        # Two exams whose starts are further apart than this have no bearing on each other.
        longest = max(exam.minutes for exam in problem.exams)
        longest = max([longest, *(each.length(longest) for each in problem.arrangements)])
        journey = board.model.travel.minutes.max(initial=0) if problem.time_to_travel else 0
        self._reach = longest + max(problem.turnaround, problem.least_break, int(journey))

    def reasons(self, group: list[int], added: np.ndarray) -> list[str]:
        """Return the reasons against a group whose placing has `added` to the board's tally."""
        if self._has_both_sittings_at_once(group):  # from which all else would follow
            return [SITTINGS_APART]
        if not (added[CLASHES] or added[BREACHES] or added[EXCESS]):
            return []
        times = self._timekeeper.times(self._board.slots)
        found: list[str] = []
        if added[CLASHES]:
            found += self._clashes(group, times)
        if added[BREACHES] or added[EXCESS]:
            sheet = self._sheet_around(group, times)
            for exam in group:
                found += self._period(sheet, exam)
                found += self._between_exams(sheet, exam, times)
                found += self._broken_rules(sheet, exam)
            found += self._rooms(sheet, group, seats_short=int(added[EXCESS]))
        return list(dict.fromkeys(found))

    def _has_both_sittings_at_once(self, group: list[int]) -> bool:
        exams, slots = self._problem.exams, self._board.slots
        held = [(exams[exam].sitting_of, slots[exam]) for exam in group if exams[exam].sitting]
        return len(set(held)) < len(held)

    def _sheet_around(self, group: list[int], times: Times) -> Sheet:
        """Lay out the group, the exams that can be in its way, and those that rules tie to it."""
        problem, starts = self._problem, times.begin[:-1]
        is_near = np.zeros(len(starts), bool)
        for start in set(starts[group].tolist()):
            is_near |= abs(starts - start) <= self._reach
        near = np.flatnonzero(is_near)
        all_rooms, _ = rooms_and_students(self._journal.assignment)
        its_rooms = all_rooms[group][all_rooms[group] != NOWHERE]
        in_its_rooms = (all_rooms[near, :, None] == its_rooms).any(axis=(1, 2))
        wanted = {*group, *near[in_its_rooms | self._needs_side_room[near]].tolist()}
        if not problem.rooms:  # a seat limit is for them all
            wanted.update(near.tolist())
        for exam in group:
            neighbours = self._board.neighbours(exam)
            wanted.update(neighbours[is_near[neighbours]].tolist())
            for rule in self._rules[exam]:
                if rule_type(rule.kind).least_exams > 1:
                    wanted.update(problem.index[code] for code in rule.exams)
        placements = self._journal.placements(wanted)
        own = [placements[problem.exams[exam].code] for exam in group]
        used = {room for placement in own for room, _ in placement.seats}
        scope = Scope(exams=set(group), rooms=used, students={}, staff={})
        return Sheet(problem, placements, scope)

    def _clashes(self, group: list[int], times: Times) -> Iterator[str]:
        problem, pairs = self._problem, self._board.model.pairs
        in_period: Counter[str] = Counter()
        overlaps = []
        for exam in group:
            edges = np.arange(pairs.start[exam], pairs.start[exam + 1], dtype=int)
            is_clash = (times.pauses(exam, pairs.other[edges]) < 0) & (pairs.people[edges] > 0)
            for edge in edges[is_clash].tolist():
                other = int(pairs.other[edge])
                if times.period[other] == times.period[exam]:
                    students = 0 if problem.weights.clash else int(pairs.students[edge])
                    in_period[problem.exams[other].code] += students
                else:
                    overlaps.append(self._overlap(exam, other, times))
        if in_period:
            what = counted(in_period.total(), "clash") if in_period.total() else "staff clash"
            worst_first = [code for code, _ in in_period.most_common()]
            yield f"{what} with {some(worst_first, MOST_NAMED)}"
        if overlaps:
            yield f"overlaps {some(dict.fromkeys(overlaps), MOST_NAMED)}"

    def _overlap(self, exam: int, other: int, times: Times) -> str:
        code = self._problem.exams[other].code
        start = self._problem.periods[times.period[other]].start
        if times.begin[other] > times.begin[exam]:
            return f"{code} from {start:%H:%M}"
        end = start + timedelta(minutes=int(times.end[other] - times.begin[other]))
        return f"{code} until {end:%H:%M}"

    def _period(self, sheet: Sheet, exam: int) -> Iterator[str]:
        problem, period = self._problem, sheet.periods[sheet.period_of[exam]]
        if problem.exams[exam].minutes > period.minutes:
            yield f"only {period.minutes} minutes long"
        away = problem.absent.get((exam, period.code), [])
        if absent := [person for person in away if person not in self._only_then]:
            yield f"{some(absent, MOST_NAMED)} cannot attend"
        if limited := [person for person in away if person in self._only_then]:
            yield self._only_available(limited, period.code)
        if pin := self._pins.get(exam):
            if pin.slot != period.code:
                yield f"pinned to {problem.periods[problem.slot_index[pin.slot]].label}"
            elif pin.rooms and not sheet.seats_of[exam].keys() <= set(pin.rooms):
                yield f"no space in {some(pin.rooms, MOST_NAMED)}, where it is pinned"

    def _only_available(self, people: list[str], period: str) -> str:
        if len(people) > 1:
            return f"{some(people, MOST_NAMED)} are only available at other times"
        first, *more = self._only_then[people[0]]
        if first.when and not first.listed and not more and period not in first.periods:
            return f"{first.person} is only available: {first.when}"
        return f"{first.person} is only available at other times"

    def _between_exams(self, sheet: Sheet, exam: int, times: Times) -> Iterator[str]:
        """Say which of its people's other exams leave too little time before or after it."""
        problem, pairs = self._problem, self._board.model.pairs
        edges = np.arange(pairs.start[exam], pairs.start[exam + 1], dtype=int)
        gaps = abs(times.begin[pairs.other[edges]] - times.begin[exam])
        found = defaultdict(list)
        for edge in edges[(gaps > 0) & (gaps <= self._reach)].tolist():
            other = int(pairs.other[edge])
            first, second = sheet.in_time_order(exam, other)
            code, side = problem.exams[other].code, "after" if other == first else "before"
            pause = sheet.begin(second) - sheet.end(first)
            stay = self._stays.get((first, second), 0)
            pause_with_extra_time = sheet.begin(second) - sheet.begin(first) - stay
            if 0 <= pause < problem.least_break and pairs.students[edge]:
                found[f"too short a break {side}"].append(code)
            elif stay and pause_with_extra_time < problem.least_break:
                found[f"no space for extra time {side}"].append(code)
            if problem.time_to_travel and pause >= 0:
                way = math.ceil(self._map.longest(sheet.seats_of[first], sheet.seats_of[second]))
                if way > max(min(pause, pause_with_extra_time), 0):
                    found[f"no time to travel {'from' if other == first else 'to'}"].append(code)
        for words, codes in found.items():
            yield f"{words} {some(codes, MOST_NAMED)}"

    def _broken_rules(self, sheet: Sheet, exam: int) -> Iterator[str]:
        index, code = self._problem.index, self._problem.exams[exam].code
        for rule in self._rules[exam]:
            check = rule_type(rule.kind).check
            if isinstance(check, ExamCheck):
                if check.count(sheet.position(exam), rule.values):
                    yield self._own_rule(rule, code)
                continue
            placed = [each for each in rule.exams if index[each] in sheet.period_of]
            positions = {each: sheet.position(index[each]) for each in placed}
            failures = [pair for pair in check.violations(rule, positions) if code in pair]
            for pair in failures[:MOST_NAMED]:
                yield self._pair_rule(replace(rule, exams=pair, choice=None))

    def _own_rule(self, rule: Rule, code: str) -> str:
        kind, problem = rule_type(rule.kind), self._problem
        if kind.excludes_others:
            return f"no room is free for {code} alone"
        if kind.values_refer_to == "rooms":
            return f"no space in {some(rule.values, MOST_NAMED)}, where a rule keeps it"
        if rule.when_words:
            return f"only available {rule.when_words}"
        if len(rule.values) == 1:
            return f"only available on {problem.periods[problem.slot_index[rule.values[0]]].label}"
        return f"only available in {counted(len(rule.values), 'other period')}"

    def _pair_rule(self, rule: Rule) -> str:
        first, second = (self._problem.exams[self._problem.index[code]] for code in rule.exams)
        if second.sitting_of == first.code and rule_type(rule.kind).chain:
            return SITTINGS_APART
        demand = rule_type(rule.kind).demand.format(days=counted(rule.days, "day"))
        exams = named(self._problem, (self._problem.index[code] for code in rule.exams))
        return f"must {demand}: {exams}"

    def _rooms(self, sheet: Sheet, group: list[int], seats_short: int) -> Iterator[str]:
        codes = set(sheet.codes(*group))
        checks = [rooms.seating, occupancy.seats, occupancy.sharing]
        if self._problem.arrangements:
            checks.append(arrangements.side_rooms)
        for check in checks:
            for violation in check(sheet):
                if violation.hard and not codes.isdisjoint(violation.events):
                    yield self._room_fault(sheet, violation, codes, seats_short)
        if not self._problem.share_rooms:
            return
        for exam in group:
            for room in sheet.seats_of[exam]:
                beside = sheet.occupants[sheet.period_of[exam], room].keys() - set(group)
                if alone := sorted(beside & self._alone):
                    yield f"the room {room} is kept for {sheet.exams[alone[0]].code} alone"

    def _room_fault(
        self, sheet: Sheet, violation: Violation, codes: set[str], seats_short: int
    ) -> str:
        problem = self._problem
        involved = [problem.index[code] for code in violation.events]
        exam = next(sheet.exams[at] for at in involved if sheet.exams[at].code in codes)
        match violation.rule:
            case "room_overfull" if exam.seating == SPACED:
                return "too few spaced seats"
            case "room_overfull" | "period_overfull":
                return f"{counted(seats_short or violation.size, 'seat')} short"
            case "held_over":
                return "extra time holds seats that are needed"
            case "side_rooms":
                return "too few places in side rooms"
            case "features":
                return f"no free room has {listed(exam.features)}"
            case "reserved":
                return "only reserved rooms are free"
            case "room_unavailable":
                return "the rooms that would do are closed or full"
            case "room_in_use" if problem.turnaround and len(set(map(sheet.begin, involved))) > 1:
                return "a room needs turning around, and no other is free"
            case "room_in_use" | "room_shared":
                return "no free room, as rooms are not shared"
        return NO_SUITABLE_ROOM
