"""The rules and pins that the user has set."""

from collections.abc import Iterator

from solver.core.score import Violation
from solver.core.words import listed, some
from solver.exams.naming import stated
from solver.exams.rules import RuleType, rule_type
from solver.exams.scorer.sheet import Sheet

MOST_PLACES = 4  # that one message names


def pins(sheet: Sheet) -> Iterator[Violation]:
    """Report each exam that is not in the period or the rooms that it is pinned to."""
    for pin in sheet.problem.pins:
        exam = sheet.problem.index[pin.event]
        if exam not in sheet.period_of:
            continue
        students, name = sheet.students(exam), sheet.name(exam)
        period, pinned = sheet.period_of[exam], sheet.problem.slot_index[pin.slot]
        if period != pinned:
            message = f"{name} is pinned to {sheet.time(pinned)}, but is on {sheet.time(period)}."
            yield Violation("pin", hard=True, message=message, events=(pin.event,), people=students)
        others = [room for room in sheet.seats_of[exam] if room not in pin.rooms]
        if pin.rooms and others:
            message = f"{name} is pinned to {listed(pin.rooms)}, but uses {listed(others)}."
            yield Violation(
                "pin",
                hard=True,
                message=message,
                events=(pin.event,),
                people=students,
                size=len(others),
            )


def broken(sheet: Sheet) -> Iterator[Violation]:
    """Report each broken rule once. A weighted one costs for each pair, exam or room that fails."""
    index = sheet.problem.index
    for rule in sheet.problem.rules:
        kind = rule_type(rule.kind)
        placed = [code for code in rule.exams if index[code] in sheet.period_of]
        positions = {code: sheet.position(index[code]) for code in placed}
        failures = kind.check.violations(rule, positions)
        if not failures:
            continue
        codes = tuple(dict.fromkeys(code for failure in failures for code in failure))
        where = some((_place(sheet, kind, index[code]) for code in codes), MOST_PLACES)
        yield Violation(
            rule=kind.violation_name if rule.hard else "wishes",
            hard=rule.hard,
            message=f"{stated(sheet.problem, rule)}, but {where}.",
            events=codes,
            people=sheet.students(*(index[code] for code in codes)),
            size=len(failures),
            cost=(rule.weight or 0) * len(failures),
        )


def _place(sheet: Sheet, kind: RuleType, exam: int) -> str:
    rooms = f" in {some(sheet.seats_of[exam], 3)}" if kind.about_rooms else ""
    return f"{sheet.name(exam)} is{rooms} on {sheet.time(sheet.period_of[exam])}"
