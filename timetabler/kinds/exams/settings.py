"""An exam plan's weights and limits, in plain words."""

from dataclasses import asdict, fields

from solver.exams.records import MOST_ROOMS, ExamProblem
from solver.exams.times import MINUTES_PER_DAY
from solver.exams.weights import Weights
from timetabler.tables.limits import MOST_SEATS
from timetabler.tables.settings import Counts, Setting, by_name
from timetabler.tables.table import Values

FOR_STUDENTS = (
    Setting(
        "back_to_back",
        "Two exams in a row",
        "For each student, in adjacent periods of a day.",
        counts=Counts("student with two in a row", "students with two in a row", yardstick=True),
    ),
    Setting(
        "same_day",
        "Two exams in a day",
        "For each student, with a period in between.",
        counts=Counts("student with two in a day", "students with two in a day", yardstick=True),
    ),
    Setting(
        "overnight",
        "Evening, then morning",
        "A day's last period and the next day's first.",
        counts=Counts(
            "student with an evening and the next morning",
            "students with an evening and the next morning",
        ),
    ),
    Setting(
        "overload",
        "Too many exams in a short time",
        "Each time that it happens to a student.",
        counts=Counts(
            "student with too many in a short time", "students with too many in a short time"
        ),
    ),
    Setting("overload_exams", "Exams that are too many", least=2),
    Setting("overload_hours", "Hours from the first start to the last end"),
    Setting(
        "over_day_limit",
        "Too many exams in a day",
        "For each of a student's exams beyond the limit.",
        counts=Counts(
            "student with an exam too many in a day", "students with an exam too many in a day"
        ),
        rare=True,
    ),
    Setting("day_limit", "Most exams in a day", least=1),
    Setting(
        "proximity",
        "Exams close together",
        "Times 16, 8, 4, 2 or 1, for 1 to 5 periods apart.",
        counts=Counts(
            "student with exams five periods apart", "students with exams five periods apart"
        ),
    ),
    Setting(
        "spread",
        "Exams within a window",
        "The same for any two of a student's exams inside it.",
        counts=Counts("student with two in the window", "students with two in the window"),
        rare=True,
    ),
    Setting("spread_periods", "Periods in the window"),
    Setting(
        "clash",
        "A clash that cannot be avoided",
        "0 forbids clashes. Above 0, each student with one is offered an alternative sitting. "
        "Make it much the largest weight for students.",
        counts=Counts("student with a clash", "students with a clash", at_zero="Never allowed"),
        rare=True,
    ),
)
FOR_STAFF = (
    Setting(
        "large_late",
        "A large exam held late",
        "It leaves little time for marking.",
        counts=Counts("large exam held late", "large exams held late"),
    ),
    Setting("large_exams", "How many of the largest exams count"),
    Setting("late_periods", "How many of the last periods are late"),
    Setting(
        "staff_back_to_back",
        "Staff: two exams in a row",
        "For each person who must attend both.",
        counts=Counts("member of staff with two in a row", "members of staff with two in a row"),
        rare=True,
    ),
    Setting(
        "staff_same_day",
        "Staff: two exams in a day",
        "With a period in between.",
        counts=Counts("member of staff with two in a day", "members of staff with two in a day"),
        rare=True,
    ),
    Setting(
        "staff_overnight",
        "Staff: evening, then morning",
        "A day's last period and the next day's first.",
        counts=Counts(
            "member of staff with an evening and the next morning",
            "members of staff with an evening and the next morning",
        ),
        rare=True,
    ),
    Setting(
        "staff_overload",
        "Staff: too many in a short time",
        "With the same exams and hours as for students.",
        counts=Counts(
            "member of staff with too many in a short time",
            "members of staff with too many in a short time",
        ),
        rare=True,
    ),
    Setting(
        "staff_over_day_limit",
        "Staff: too many in a day",
        "With the same limit as for students.",
        counts=Counts(
            "member of staff with an exam too many in a day",
            "members of staff with an exam too many in a day",
        ),
        rare=True,
    ),
    Setting(
        "staff_clash",
        "Staff: needed at two exams at once",
        "0 forbids it. Above 0, it is allowed at this cost.",
        counts=Counts(
            "member of staff needed in two places",
            "members of staff needed in two places",
            at_zero="Never allowed",
        ),
        rare=True,
    ),
)
FOR_ROOMS = (
    Setting(
        "share_rooms",
        "Exams may share a room",
        "Otherwise each exam has its rooms to itself.",
        most=1,
        kept_unless_sent=True,
    ),
    Setting(
        "most_rooms",
        "Most rooms for one exam",
        f"From 1, which never splits an exam, to {MOST_ROOMS}. An exam may have its own limit.",
        least=1,
        most=MOST_ROOMS,
    ),
    Setting(
        "split_by_surname",
        "Divide a split exam by surname",
        "Otherwise its rooms take ranges of student code. It needs the students' names.",
        most=1,
        kept_unless_sent=True,
    ),
    Setting(
        "split",
        "An exam split between rooms",
        "For each room beyond the first.",
        counts=Counts("split exam", "split exams", yardstick=True),
    ),
    Setting(
        "split_squared",
        "An exam split many ways",
        "Times 1, 4 or 9 for two, three or four rooms, and so on.",
        counts=Counts("exam in two rooms", "exams in two rooms"),
        rare=True,
    ),
    Setting(
        "split_buildings",
        "An exam split between buildings",
        "For each building beyond the first.",
        counts=Counts("exam in two buildings", "exams in two buildings"),
        rare=True,
    ),
    Setting(
        "small_part",
        "A tiny part of a split exam",
        "For each room with too few of its students.",
        counts=Counts("tiny part of an exam", "tiny parts of an exam"),
        rare=True,
    ),
    Setting("small_part_students", "Fewest students worth a room"),
    Setting(
        "room_opened",
        "A room in use",
        "For each room in each period, since it needs invigilators.",
        counts=Counts("room in use", "rooms in use"),
        rare=True,
    ),
    Setting(
        "mixed_lengths",
        "Different lengths in one room",
        "For each length beyond the first.",
        counts=Counts("room with two lengths", "rooms with two lengths"),
    ),
    Setting(
        "room_penalty",
        "An unpopular room",
        "Times the room's own penalty.",
        counts=Counts("use of a room whose penalty is 1", "uses of a room whose penalty is 1"),
        rare=True,
    ),
    Setting(
        "seat_limit",
        "Seats in each period",
        "Used only without rooms. Blank means no limit.",
        least=1,
        most=MOST_SEATS,
        rare=True,
    ),
)
TIME_AND_TRAVEL = (
    Setting(
        "least_break",
        "Least minutes between a student's exams",
        "From the end of one to the start of the next. It must hold.",
        most=MINUTES_PER_DAY,
    ),
    Setting(
        "turnaround",
        "Minutes to turn a room around",
        "It must be empty for this long before a sitting starts in it.",
        most=MINUTES_PER_DAY,
        rare=True,
    ),
    Setting(
        "time_to_travel",
        "Leave time to travel",
        "Everybody must be able to get from one exam's rooms to the next one's.",
        most=1,
        kept_unless_sent=True,
        rare=True,
    ),
    Setting(
        "far_back_to_back",
        "Two in a row, far apart",
        "For each student, on top of two in a row. It needs travel times or the rooms' positions.",
        counts=Counts(
            "student with two in a row far apart", "students with two in a row far apart"
        ),
        rare=True,
    ),
    Setting("far_minutes", "Far means more than these minutes away", most=MINUTES_PER_DAY),
    Setting(
        "staff_far_back_to_back",
        "Staff: two in a row, far apart",
        "The same for staff.",
        counts=Counts(
            "member of staff with two in a row far apart",
            "members of staff with two in a row far apart",
        ),
        rare=True,
    ),
    Setting(
        "walking_speed",
        "Metres walked in a minute",
        "In a straight line, between rooms that have positions and no travel time.",
        least=1,
        rare=True,
    ),
    Setting(
        "period_penalty",
        "An unpopular period",
        "Times the period's own penalty.",
        counts=Counts(
            "exam in a period whose penalty is 1", "exams in a period whose penalty is 1"
        ),
        rare=True,
    ),
)
SETTINGS = {
    "Students": FOR_STUDENTS,
    "Staff": FOR_STAFF,
    "Rooms": FOR_ROOMS,
    "Time and travel": TIME_AND_TRAVEL,
    "The total": (
        Setting(
            "per_student",
            "Show the cost per student",
            "Divides it by the number of students.",
            most=1,
            rare=True,
        ),
    ),
}
# The settings that are fields of the problem itself, with their defaults.
LIMITS: Values = {
    name: getattr(ExamProblem, name)
    for name in (
        "most_rooms",
        "share_rooms",
        "turnaround",
        "least_break",
        "time_to_travel",
        "walking_speed",
        "far_minutes",
        "split_by_surname",
    )
}
DEFAULT_SETTINGS: Values = asdict(Weights()) | LIMITS | {"seat_limit": None}

# The settings that weigh a wish, without the details of those.
WEIGHT_LABELS = {
    name: setting.label
    for name, setting in by_name(SETTINGS).items()
    if setting.about and not setting.is_switch and hasattr(Weights, name)
}


def weights_of(settings: Values) -> Weights:
    """Return the weights among a value for every setting."""
    given = {field.name: settings[field.name] for field in fields(Weights)}
    return Weights(**given | {"per_student": bool(settings["per_student"])})


def limits_of(settings: Values) -> Values:
    """Return the problem's own fields among a value for every setting."""
    return {
        name: bool(settings[name]) if isinstance(default, bool) else settings[name]
        for name, default in LIMITS.items()
    }
