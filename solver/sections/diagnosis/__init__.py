"""The check before solving. What it calls certain, no timetable can avoid."""

from solver.core.findings import Diagnosis
from solver.sections.diagnosis import clashes, groups, hours, idle, places, rules
from solver.sections.diagnosis.options import Options
from solver.sections.problem import SectionProblem


def diagnose(problem: SectionProblem) -> Diagnosis:
    options = Options(problem)
    findings = [
        *places.without_a_place(problem, options),
        *groups.too_few_places(problem),
        *groups.childless_parents(problem),
        *hours.overbooked_rooms(problem, options),
        *hours.overloaded_instructors(problem, options),
        *rules.unkeepable_rules(problem, options),
        *clashes.students_who_must_clash(problem, options),
        *clashes.unavoidable_conflicts(problem, options),
        *idle.unmet_requests(problem),
        *idle.idle_rules(problem),
    ]
    findings.sort(key=lambda finding: not finding.certain)
    return Diagnosis(findings=tuple(dict.fromkeys(findings)))
