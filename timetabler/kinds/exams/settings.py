"""An exam plan's weights and limits, in plain words."""

from dataclasses import asdict, fields

from solver.exams.records import MOST_ROOMS, Weights
from timetabler.tables.limits import MOST_SEATS
from timetabler.tables.settings import Setting
from timetabler.tables.table import Values

FOR_STUDENTS = (
    Setting(
        "back_to_back", "Two exams in a row", "For each student, in adjacent periods of a day."
    ),
    Setting("same_day", "Two exams in a day", "For each student, with a period in between."),
    Setting("overnight", "Evening, then morning", "A day's last period and the next day's first."),
    Setting(
        "overload", "Too many exams in a short time", "Each time that it happens to a student."
    ),
    Setting("overload_exams", "Exams that are too many", least=2),
    Setting("overload_hours", "Hours from the first start to the last end"),
    Setting(
        "proximity", "Exams close together", "Times 16, 8, 4, 2 or 1, for 1 to 5 periods apart."
    ),
    Setting(
        "spread", "Exams within a window", "The same for any two of a student's exams inside it."
    ),
    Setting("spread_periods", "Periods in the window"),
)
FOR_STAFF = (
    Setting("large_late", "A large exam held late", "It leaves little time for marking."),
    Setting("large_exams", "How many of the largest exams count"),
    Setting("late_periods", "How many of the last periods are late"),
    Setting("split", "An exam split between rooms", "For each room beyond the first."),
    Setting("mixed_lengths", "Different lengths in one room", "For each length beyond the first."),
    Setting("period_penalty", "An unpopular period", "Times the period's own penalty."),
    Setting("room_penalty", "An unpopular room", "Times the room's own penalty."),
)
SETTINGS = {
    "For students": FOR_STUDENTS,
    "For markers and invigilators": FOR_STAFF,
    "Limits": (
        Setting(
            "seat_limit",
            "Seats in each period",
            "Used only without rooms. Blank means no limit.",
            least=1,
            most=MOST_SEATS,
        ),
        Setting(
            "most_rooms",
            "Most rooms for one exam",
            "1 means that no exam is ever split.",
            least=1,
            most=MOST_ROOMS,
        ),
    ),
    "The total": (
        Setting(
            "per_student",
            "Show the cost per student",
            "Divides it by the number of students.",
            most=1,
        ),
    ),
}
DEFAULT_SETTINGS: Values = asdict(Weights()) | {"most_rooms": MOST_ROOMS, "seat_limit": None}

# The settings that weigh a wish, without the details of those.
WEIGHT_LABELS = {each.name: each.label for each in (*FOR_STUDENTS, *FOR_STAFF) if each.about}


def weights_of(settings: Values) -> Weights:
    """Return the weights among a value for every setting."""
    given = {field.name: settings[field.name] for field in fields(Weights)}
    return Weights(**given | {"per_student": bool(settings["per_student"])})
