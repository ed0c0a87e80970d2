"""Whether everybody can be at all of their exams."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.core.score import Violation
from solver.core.words import counted
from solver.exams.arrangements import longest_stays
from solver.exams.scorer.parties import parties, staff_of, students_of
from solver.exams.scorer.sheet import Sheet
from solver.exams.travel import Map


def of_students(sheet: Sheet) -> Iterator[Violation]:
    """Report each two exams that share students and are held at once, unless that has a weight."""
    students = students_of(sheet)
    if students.weights.clash:
        return
    for first, second, people in students.placed_pairs():
        if sheet.clash(first, second):
            message = f"{students.sharing(first, second, people)} {_at_once(sheet, first, second)}."
            yield students.violation(
                "clash", message=message, exams=(first, second), people=people, weight=None
            )


def of_staff(sheet: Sheet) -> Iterator[Violation]:
    """Report each two exams that a member of staff must attend at once, unless weighted."""
    staff = staff_of(sheet)
    if staff.weights.clash:
        return
    for first, second, people in staff.placed_pairs():
        if sheet.clash(first, second):
            codes = sheet.codes(first, second)
            both = f"{sheet.names(first, second)}, {_at_once(sheet, first, second)}"
            for person in people:
                message = f"{person} must attend {both}."
                yield Violation("staff_clash", hard=True, message=message, events=codes)


def _at_once(sheet: Sheet, first: int, second: int) -> str:
    one, other = sheet.time(sheet.period_of[first]), sheet.time(sheet.period_of[second])
    return f"both on {one}" if one == other else f"on {one} and {other}, which overlap"


def weighted(sheet: Sheet) -> Iterator[Violation]:
    """Report each run of overlapping exams. It costs for each that somebody must miss."""
    for party in parties(sheet):
        if not party.weights.clash:
            continue
        found: dict[tuple[int, ...], list[str]] = defaultdict(list)
        for person, exams in party.clashing_diaries():
            for run in overlapping_runs(sheet, exams):
                found[run].append(person)
        for run, people in found.items():
            yield party.violation(
                "clash",
                message=f"{sheet.names(*run)} clash for {party.counted(people)}.",
                exams=run,
                people=people,
                weight=party.weights.clash,
                times=len(missed(sheet, run)),
            )


def overlapping_runs(sheet: Sheet, exams: Sequence[int]) -> list[tuple[int, ...]]:
    """Return the groups that are linked by clashes, among placed exams in time order."""
    runs: list[list[int]] = []
    for exam in exams:
        if runs and any(sheet.clash(earlier, exam) for earlier in runs[-1]):
            runs[-1].append(exam)
        else:
            runs.append([exam])
    return [tuple(run) for run in runs if len(run) > 1]


def missed(sheet: Sheet, exams: Sequence[int]) -> list[int]:
    """Return as few of these placed exams as one person must miss in order to sit the rest."""
    left_out, free_from = [], 0
    for exam in sorted(exams, key=sheet.end):
        if sheet.begin(exam) < free_from:
            left_out.append(exam)
        else:
            free_from = sheet.end(exam)
    return left_out


def short_breaks(sheet: Sheet) -> Iterator[Violation]:
    """Report each two exams that leave their students less than the least break."""
    if not (least := sheet.problem.least_break):
        return
    students = students_of(sheet)
    for first, second, people in students.placed_pairs():
        pause = sheet.begin(second) - sheet.end(first)
        if pause < least and not sheet.clash(first, second):
            message = (
                f"{students.sharing(first, second, people)} {counted(pause, 'minute')} apart. "
                f"The least break is {least}."
            )
            yield students.violation(
                "short_break", message=message, exams=(first, second), people=people, weight=None
            )


def no_time_to_travel(sheet: Sheet) -> Iterator[Violation]:
    """Report each two exams whose rooms are too far apart for the time between them."""
    problem = sheet.problem
    if not problem.time_to_travel or not problem.rooms:
        return
    rooms, stays = Map(problem), longest_stays(problem)
    travellers: dict[tuple[int, int], list[str]] = defaultdict(list)
    for party in parties(sheet):
        for first, second, people in party.placed_pairs():
            if not sheet.clash(first, second):
                travellers[first, second] += people
    for (first, second), names in travellers.items():
        needed = math.ceil(rooms.longest(sheet.seats_of[first], sheet.seats_of[second]))
        if needed == 0:
            continue
        a, b = sheet.name(first), sheet.name(second)
        pause = sheet.begin(second) - sheet.end(first)
        if pause < needed:
            yield Violation(
                "no_time_to_travel",
                hard=True,
                message=f"It takes {counted(needed, 'minute')} to get from {a} to {b}, "
                f"and there are {pause} between them.",
                events=sheet.codes(first, second),
                people=tuple(names),
                headcounts=tuple(problem.heads.get(name, 1) for name in names),
            )
        elif sheet.begin(second) - sheet.begin(first) - stays.get((first, second), 0) < needed:
            yield Violation(
                "no_time_to_travel",
                hard=True,
                message=f"A student with extra time cannot get from {a} to {b} in time.",
                events=sheet.codes(first, second),
                private=True,
            )
