"""The rules and pins that the user has set."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from solver.core.score import Violation
from solver.core.words import listed
from solver.exams.records import Rule
from solver.exams.scorer.sheet import Sheet

DEMANDS = {
    "same_period": "be in the same period",
    "different_periods": "be in different periods",
    "before": "be held in that order",
    "consecutive": "follow each other directly, on one day",
    "periods": "be in one of the periods {values}",
    "rooms": "use only the rooms {values}",
    "own_room": "not share a room with another exam",
}


def describe(rule: Rule) -> str:
    demand = DEMANDS[rule.kind].format(values=", ".join(rule.values))
    return f"{listed(rule.exams)} {'must' if rule.weight is None else 'should'} {demand}"


def pins(sheet: Sheet) -> Iterator[Violation]:
    for pin in sheet.problem.pins:
        if (exam := sheet.problem.index[pin.exam]) not in sheet.when:
            continue
        students = sheet.students(exam)
        if (period := sheet.period_code(exam)) != pin.period:
            message = f"{pin.exam} is pinned to {pin.period}, but is in {period}."
            yield Violation("pin", True, message, (pin.exam,), students)
        if pin.rooms and (others := [room for room in sheet.where[exam] if room not in pin.rooms]):
            message = f"{pin.exam} is pinned to {listed(pin.rooms)}, but uses {listed(others)}."
            yield Violation("pin", True, message, (pin.exam,), students, size=len(others))


def broken(sheet: Sheet) -> Iterator[Violation]:
    """A rule counts once however it is broken, but a weighted one costs for each lapse."""
    for rule in sheet.problem.rules:
        if not (lapses := _lapses(sheet, rule)):
            continue
        exams = list(dict.fromkeys(exam for lapse in lapses for exam in lapse))
        where = listed(
            f"{sheet.exams[exam].code} is in {_position(sheet, rule, exam)}" for exam in exams
        )
        yield Violation(
            rule.kind if rule.weight is None else "wishes",
            hard=rule.weight is None,
            message=f"{describe(rule)}, but {where}.",
            events=sheet.codes(*exams),
            people=sheet.students(*exams),
            size=len(lapses),
            cost=(rule.weight or 0) * len(lapses),
        )


def _position(sheet: Sheet, rule: Rule, exam: int) -> str:
    if rule.kind in ("rooms", "own_room"):
        return f"{'+'.join(sheet.where[exam])} in {sheet.period_code(exam)}"
    return sheet.period_code(exam)


def _lapses(sheet: Sheet, rule: Rule) -> list[tuple[int, ...]]:
    """The exams of each pair, exam or room in which the rule fails."""
    when, where, days = sheet.when, sheet.where, sheet.days
    exams = [sheet.problem.index[code] for code in rule.exams]
    placed = [exam for exam in exams if exam in when]
    steps = [(a, b) for a, b in pairwise(exams) if a in when and b in when]
    match rule.kind:
        case "same_period":
            return [(a, b) for a, b in steps if when[a] != when[b]]
        case "different_periods":
            return [(a, b) for a, b in combinations(placed, 2) if when[a] == when[b]]
        case "before":
            return [(a, b) for a, b in steps if when[a] >= when[b]]
        case "consecutive":
            return [
                (a, b) for a, b in steps if when[b] != when[a] + 1 or days[when[a]] != days[when[b]]
            ]
        case "periods":
            return [(exam,) for exam in placed if sheet.period_code(exam) not in rule.values]
        case "rooms":
            return [(exam,) for exam in placed for room in where[exam] if room not in rule.values]
        case _:
            used = [(exam, room) for exam in placed for room in where[exam]]
            return [(exam,) for exam, room in used if len(sheet.occupants[when[exam], room]) > 1]
