"""What departments confirm of their sections, and how their rules and times are judged."""

from collections.abc import Mapping, Sequence

from solver.core.errors import ProblemError
from solver.core.placements import Timetable as Placements
from solver.core.words import name_key, some
from solver.sections.choosing import chosen, groups_of
from solver.sections.offers import goes_against
from solver.sections.placements import positions_of
from solver.sections.problem import SectionProblem
from solver.sections.scoring.rules import breaches_of
from timetabler.departments.description import Description, Judge
from timetabler.kinds.sections import words
from timetabler.kinds.sections.building import preference_of, rule_of
from timetabler.kinds.sections.forms.requests import WEIGHT_WORDS, SectionRequestForm
from timetabler.kinds.sections.holding import STORAGE, outlines, rows_in
from timetabler.kinds.sections.tables.rooms import ROOMS
from timetabler.kinds.sections.tables.rules import PREFERENCES, RULES
from timetabler.kinds.sections.tables.sections import SECTIONS, course_of
from timetabler.plans.models import Plan
from timetabler.tables.table import Table, Values

MOST_FEATURES_NAMED = 20


class SectionDepartments(Description[SectionProblem]):
    events = SECTIONS
    department_column = "department"
    confirmed_columns = ("instructor", "minutes", "limit", "seats", "features")

    rules = RULES
    weight_column = "weight"
    weights = WEIGHT_WORDS
    request_form = SectionRequestForm
    suggested = ("sections", "parts", "rooms")
    examples = "mornings for a course, a free day for an instructor, or a lecture before its lab"

    def table_of(self, rule: Mapping[str, object]) -> Table:
        return RULES if "rule" in rule else PREFERENCES

    def note_on(self, event: Values) -> str:
        if event["merged_into"]:
            return f"Taught with {event['merged_into']}, whose time and room it has"
        if event["patterns"]:
            return "Its length is that of its patterns"
        return event["part"]

    def help_with_events(self, plan: Plan) -> str:
        text = "Lengths are in minutes. Put a semicolon between names."
        if features := _features_of_rooms(plan):
            text += f" Rooms can offer {some(features, MOST_FEATURES_NAMED)}."
        return text

    def check_events(self, plan: Plan, changed: Sequence[Values]) -> list[str]:
        offered = set(_features_of_rooms(plan))
        return [
            f"{row['section']} needs “{feature}”, which no room has."
            for row in changed
            for feature in row["features"]
            if feature not in offered
        ]

    def sentence(self, plan: Plan, rule: Values) -> str:
        return words.sentence(rule)

    def check_rule(self, plan: Plan, rule: Values) -> None:
        sections = list(outlines(plan).values())
        codes = {row["section"] for row in sections}
        if unknown := [code for code in rule["sections"] if code not in codes]:
            raise ProblemError(f"The plan has no section {some(unknown)}.")
        if not any(_fits(row, rule) for row in sections):
            raise ProblemError("No section fits all of that.")
        places = {*STORAGE.names(plan, "rooms"), *(row["building"] for row in rows_in(plan, ROOMS))}
        keys = set(map(name_key, places))
        if unknown := [code for code in rule.get("rooms", ()) if name_key(code) not in keys]:
            raise ProblemError(f"The plan has no room or building {some(unknown)}.")

    def fitted(self, problem: SectionProblem, rule: Values) -> Values | None:
        if any(code not in problem.sections for code in rule["sections"]):
            return None
        return rule if self.events_under(problem, rule) else None

    def events_under(self, problem: SectionProblem, rule: Values) -> Sequence[str]:
        stated = rule_of(rule) if "rule" in rule else preference_of(rule, len(problem.all_weeks))
        events = dict.fromkeys(problem.event_of[each.code] for each in chosen(problem, stated))
        return [problem.events[event].code for event in events]

    def judge(self, problem: SectionProblem, placements: Placements) -> Judge:
        positions = positions_of(problem, placements)

        def failing(row: Values) -> list[str] | None:
            codes = self.events_under(problem, row)
            if any(code not in placements for code in codes):
                return None
            if "rule" not in row:
                preference = preference_of(row, len(problem.all_weeks))
                return [
                    code
                    for code in codes
                    if goes_against(problem, preference, problem.sections[code], placements[code])
                ]
            failures = (
                code
                for group in groups_of(problem, rule_of(row))
                for breach in breaches_of(problem, group, positions)
                for code in breach.events
            )
            return list(dict.fromkeys(failures))

        return failing


def _fits(section: Values, rule: Values) -> bool:
    return (
        (not rule["sections"] or section["section"] in rule["sections"])
        and (not rule["parts"] or section["part"] in rule["parts"])
        and rule["course"] in ("", course_of(section))
        and rule["instructor"] in ("", *section["instructor"])
    )


def _features_of_rooms(plan: Plan) -> list[str]:
    return sorted({feature for room in rows_in(plan, ROOMS) for feature in room["features"]})


DEPARTMENTS = SectionDepartments()
