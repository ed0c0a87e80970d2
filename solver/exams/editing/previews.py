"""What moving an exam to each period would do, and why a period is blocked."""

from collections.abc import Iterator
from dataclasses import dataclass

from solver.exams.board.model import BREACHES, EXCESS
from solver.exams.editing.bench import Bench, Totals
from solver.exams.records import Timetable
from solver.words import counted, some


@dataclass(frozen=True, slots=True)
class Preview:
    """There are `reasons` only if the move would break a hard rule."""

    slot: int
    change: Totals
    reasons: tuple[str, ...]


def preview(bench: Bench, exam: int) -> list[Preview]:
    """Every period but the exam's own. Exams that must share its period go with it."""
    before, group, here = bench.totals, bench.group(exam), bench.board.slots[exam]
    found = []
    with bench.trial():
        for each in group:
            bench.lift(each)
        without = bench.board.state.totals.copy()
        for slot in range(len(bench.problem.periods)):
            if slot == here:
                continue
            for each in group:
                bench.place(each, slot)
            added = bench.board.state.totals - without
            reasons = tuple(_reasons(bench, group, slot, added[BREACHES], added[EXCESS]))
            found.append(Preview(slot, bench.totals - before, reasons))
            for each in group:
                bench.lift(each)
    return found


def move(bench: Bench, exam: int, slot: int) -> Timetable:
    """The new placements, exactly as previewed."""
    group = bench.group(exam)
    with bench.trial():
        for each in group:
            bench.lift(each)
        for each in group:
            bench.place(each, slot)
        return bench.changes()


def _reasons(
    bench: Bench, group: list[int], slot: int, breaches: int, excess: int
) -> Iterator[str]:
    problem, period = bench.problem, bench.problem.periods[slot]
    clashing: dict[str, int] = {}
    for exam in group:
        others, students = bench.neighbours(exam)
        there = bench.board.slots[others] == slot
        for other, many in zip(others[there].tolist(), students[there].tolist(), strict=True):
            code = problem.exams[other].code
            clashing[code] = clashing.get(code, 0) + many
    if clashing:
        students_in_all = sum(clashing.values())
        who = counted(students_in_all, "clash", "clashes") if students_in_all else "staff clash"
        yield f"{who} with {some(sorted(clashing, key=lambda code: -clashing[code]), 2)}"
    if too_long := sum(problem.exams[exam].minutes > period.minutes for exam in group):
        yield f"only {period.minutes} minutes long"
    if away := [who for exam in group for who in problem.absent.get((exam, period.code), ())]:
        yield f"{some(away, 2)} cannot attend"
    if breaches > too_long + len(away):
        yield _rule_broken(bench, group, slot)
    if excess:
        yield f"{counted(excess, 'seat')} short"


def _rule_broken(bench: Bench, group: list[int], slot: int) -> str:
    problem, period = bench.problem, bench.problem.periods[slot].code
    codes = {problem.exams[exam].code for exam in group}
    if pin := next((p for p in problem.pins if p.exam in codes and p.period != period), None):
        return f"pinned to {pin.period}"
    rules = [rule for rule in problem.rules if rule.weight is None and codes & set(rule.exams)]
    if any(rule.kind == "periods" and period not in rule.values for rule in rules):
        return "a rule keeps it out of this period"
    linking = (rule for rule in rules if rule.kind not in ("periods", "rooms", "own_room"))
    if others := sorted({code for rule in linking for code in rule.exams} - codes):
        return f"breaks a rule on rooms, or with {some(others, 2)}"
    return "no suitable room is free"
