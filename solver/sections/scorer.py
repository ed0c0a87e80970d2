"""The plain scorer of course sections. The board and the exact method are held to it."""

from solver.core.one_room import broken_pins
from solver.core.placements import Timetable
from solver.core.problem import once_per_problem
from solver.core.score import Score, Violation, summed
from solver.core.soft_rules import SoftRule, labels_of
from solver.sections import records
from solver.sections.links import links_of
from solver.sections.placements import positions_of
from solver.sections.problem import SectionProblem
from solver.sections.scoring import conflicts, places, rules, students
from solver.teaching import check_codes


def score(problem: SectionProblem, timetable: Timetable) -> Score:
    violations = hard_violations(problem, timetable)
    positions = positions_of(problem, timetable)
    violations.extend(students.clashes(problem, timetable, positions))
    violations.extend(rules.breaches(problem, positions, hard=False))
    violations.extend(places.unwanted(problem, timetable))
    violations.extend(conflicts.overlaps_and_waits(problem, positions))
    return summed(violations, labels_of(soft_rules_of(problem)))


def hard_violations(problem: SectionProblem, timetable: Timetable) -> list[Violation]:
    check_codes(problem, timetable, noun="section")
    positions = positions_of(problem, timetable)
    return [
        *conflicts.instructor_clashes(problem, positions),
        *places.bad_placements(problem, timetable),
        *places.room_clashes(problem, positions),
        *broken_pins(problem, timetable),
        *rules.breaches(problem, positions, hard=True),
        *students.bad_sectioning(problem, timetable),
    ]


@once_per_problem
def soft_rules_of(problem: SectionProblem) -> list[SoftRule]:
    """Return the soft rules that the problem makes use of, each of which gets a figure."""
    weighted = [each for each in problem.preferences if each.weight is not None]
    used = []
    if problem.asked:
        used.append(records.STUDENT_CLASH)
    if any(not rule.hard for rule in problem.rules):
        used.append(records.UNMET_RULE)
    if any(each.names_times for each in weighted):
        used.append(records.UNWANTED_TIME)
    if any(each.rooms for each in weighted):
        used.append(records.UNWANTED_ROOM)
    if problem.pairs or problem.past or not used:
        used += [*records.CONFLICTS, records.PROXIMITY]
    elif links_of(problem):  # only instructors link sections, and always heavily
        used += [records.CONFLICTS[0], records.PROXIMITY]
    return used
