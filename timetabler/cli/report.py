"""What `solve` and `check` print about a timetable."""

import argparse
import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict

from solver.core.findings import Diagnosis
from solver.core.problem import Problem
from solver.core.score import Figure, Score
from solver.core.words import counted
from solver.kinds import parts_of

MOST_NAMED = 20  # students for each violation; --json has them all


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")


def exit_code(result: Score) -> int:
    return 0 if result.feasible else 1


def number(cost: float) -> str:
    return f"{cost:,.3f}".removesuffix(".000")


def as_json(
    result: Score, *, moves: int = 0, seconds: float = 0, more: Mapping[str, object] | None = None
) -> str:
    violations = [
        {"rule": each.rule, "message": each.message, "exams": each.events, "people": each.people}
        for each in result.violations
        if each.hard
    ]
    return json.dumps(
        {
            "hard": result.hard,
            "cost": result.cost,
            "moves": moves,
            "seconds": round(seconds, 3),
            **(more or {}),
            "figures": [asdict(figure) for figure in result.figures],
            "violations": violations,
        }
    )


def summary(problem: Problem, result: Score) -> str:
    student_count = len(_students(problem))
    who = "students" if student_count else "people"
    verdict = _verdict(result, student_count)
    if questions := parts_of(problem).open_questions(problem):
        unanswered = counted(len(questions), "question")
        verdict += f" With {unanswered} unanswered, there may be clashes that are not counted."
    lines = [
        _sizes(problem, student_count),
        "",
        *_violations(problem, result),
        f"{who:>9} {'cases':>9} {'cost':>12}",
        *map(_figure, result.figures),
        "",
        f"{verdict} The cost is {number(result.cost)}.",
    ]
    return "\n".join(lines)


def _sizes(problem: Problem, student_count: int) -> str:
    parts = parts_of(problem)
    sizes = [counted(len(problem.events), parts.event)]
    if student_count:
        sizes.append(counted(student_count, "student"))
    sizes.append(counted(parts.slot_count(problem), parts.slot))
    if problem.rooms:
        sizes.append(counted(len(problem.rooms), "room"))
    return ", ".join(sizes)


def _verdict(result: Score, student_count: int) -> str:
    if not result.feasible:
        return f"NOT FEASIBLE: {counted(result.hard, 'hard violation')}."
    if clashes := result.count("clash"):
        return f"Every hard rule holds, with {counted(clashes, 'alternative sitting')} to arrange."
    clashing = [each for each in result.violations if each.rule == "student_clash"]
    if students := {name for each in clashing for name in each.people}:
        verb = "has" if len(students) == 1 else "have"
        return f"Every hard rule holds, and {counted(len(students), 'student')} {verb} a clash."
    if student_count:
        return "No student has a clash, and every hard rule holds."
    return "Every hard rule holds."


def _figure(figure: Figure) -> str:
    people = f"{figure.people:,}" if figure.people or not figure.count else "-"
    return f"{people:>9} {figure.count:>9,} {number(figure.cost):>12}  {figure.label}"


def _violations(problem: Problem, result: Score) -> Iterator[str]:
    if result.feasible:
        return
    students = _students(problem)
    yield "Hard rules that are broken:"
    for violation in (each for each in result.violations if each.hard):
        yield f"- {violation.message}"
        yield from _named(violation.names(), students)
    yield ""


def findings(problem: Problem, diagnosis: Diagnosis, heading: str = "Found before solving") -> str:
    students = _students(problem)
    lines = [f"{heading}:"]
    for finding in diagnosis.findings:
        lines += [
            f"- {finding.cause}",
            *_named(finding.people, students),
            f"  Remedy: {finding.remedy}",
        ]
    if diagnosis.fewest_periods:
        periods = counted(diagnosis.fewest_periods, "period")
        lines.append(f"Going by clashes and seats alone, the exams fit into {periods}.")
    return "\n".join([*lines, ""])


def findings_as_json(diagnosis: Diagnosis) -> list[dict[str, object]]:
    return [
        {"cause": f.cause, "remedy": f.remedy, "exams": f.events, "people": f.people}
        for f in diagnosis.findings
    ]


def _students(problem: Problem) -> set[str]:
    return set(parts_of(problem).students(problem))


def _named(people: Sequence[str], students: set[str]) -> Iterator[str]:
    if not people:
        return
    who = "Students" if students.issuperset(people) else "People"
    named = ", ".join(people[:MOST_NAMED])
    if (rest := len(people) - MOST_NAMED) > 0:
        named += f" and {rest:,} more (--json lists them all)"
    yield textwrap.fill(
        f"{who}: {named}",
        width=100,
        initial_indent="  ",
        subsequent_indent="    ",
        break_on_hyphens=False,
    )
