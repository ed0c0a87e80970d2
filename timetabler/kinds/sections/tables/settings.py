"""The weights and switches of a plan of course sections."""

from dataclasses import asdict

from solver.sections.records import Weights
from timetabler.tables.settings import Counts, Setting, settings_of, settings_rows
from timetabler.tables.table import Tables, Values

_OF_THE_FULL_MODEL = {
    "Students, rules and preferences": (
        Setting(
            "student_clash",
            "A student's clash",
            "Two of their sections overlap, or leave too little time to travel.",
            counts=Counts("student's clash", "students' clashes"),
        ),
        Setting("unmet_rule", "A rule that is not kept", "Times the rule's own weight.", rare=True),
        Setting(
            "unwanted_time", "A less wanted time", "Times the preference's own weight.", rare=True
        ),
        Setting(
            "unwanted_room", "A less wanted room", "Times the preference's own weight.", rare=True
        ),
        Setting(
            "back_to_back",
            "Sections may be back to back",
            "One may start in the minute that another ends. Unless you say otherwise, this is on "
            "in a plan with a weekly grid, students' requests or cohorts.",
            most=1,
            kept_unless_sent=True,
            follows_plan=True,
            rare=True,
        ),
    ),
}

SETTINGS = {
    "Overlaps": (
        Setting("conflict", "Any conflict", "Times the severity of the pair that overlaps."),
        Setting(
            "heavy",
            "A heavy conflict",
            "Also two sections with one instructor.",
            counts=Counts("heavy conflict", "heavy conflicts", times="conflict"),
        ),
        Setting(
            "medium",
            "A medium conflict",
            "Its severity.",
            counts=Counts("medium conflict", "medium conflicts", times="conflict"),
        ),
        Setting(
            "light",
            "A light conflict",
            "Its severity.",
            counts=Counts("light conflict", "light conflicts", times="conflict"),
        ),
    ),
    "Waiting": (
        Setting(
            "proximity",
            "A long wait",
            "For each student and hour, where it is over two hours.",
            counts=Counts("hour of a student's long wait", "hours of a student's long wait"),
        ),
        Setting("instructor_students", "An instructor's wait", "Counts as this many students'."),
    ),
    "Pairs from past enrolments": (
        Setting("medium_from", "Medium from", "This many students in common.", rare=True),
        Setting("heavy_from", "Heavy from", "This many students in common.", rare=True),
    ),
    **_OF_THE_FULL_MODEL,
}

# These imply meetings that touch, and no plan of the first release has any of them.
BACK_TO_BACK_TABLES = ("grid", "requests", "cohorts")


def usual_settings(tables: Tables) -> Values:
    """Return the value of each setting in a plan that does not state it."""
    back_to_back = any(tables.get(name) for name in BACK_TO_BACK_TABLES)
    return asdict(Weights(back_to_back=back_to_back))


def weights_of(tables: Tables) -> Weights:
    return Weights(**(usual_settings(tables) | settings_of(tables["settings"])))


def weight_rows(weights: Weights, tables: Tables) -> list[Values]:
    """Undo `weights_of`. A newer setting gets a row only if it is not as usual."""
    stated, usual = asdict(weights), usual_settings(tables)
    for settings in _OF_THE_FULL_MODEL.values():
        for setting in settings:
            if stated[setting.name] == usual[setting.name]:
                del stated[setting.name]
    return settings_rows(stated)
