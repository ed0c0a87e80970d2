"""A small faculty of course sections, typed in through its forms."""

from solver.core.settings import Settings
from tests.plans.pages import submit
from tests.run_fixtures import work
from timetabler.runs.control import start_run

BIOLOGY = {
    "code": "BIO",
    "title": "Cells",
    "department": "101",
    "students": 50,
    "meetings_0": 3,
    "instructors_0": "Ada",
    "name_1": "Lab",
    "minutes_1": "2",
    "group_size_1": 20,
    "features_1": "lab",
    "instructors_1": "Ben\nCy\n",
    "follows_1": True,
}
HISTORY = {
    "code": "HIS",
    "department": "Arts",
    "students": 50,
    "when_0": "second_half",
    "name_1": "Tutorial",
    "meetings_1": 2,
    "minutes_1": "50 min",
    "group_size_1": 25,
    "when_1": "odd",
}


def typed_faculty(institution, client):
    plan = institution.plans.create(name="Autumn", kind="sections")
    steps = [
        ("terms/new/", {"first": "2030-09-02", "last": "2030-11-22"}),
        ("grid/change/weekly/", {"pause": "12:00", "resume": "13:00"}),
        ("rooms/new/", {"room": "Hall", "seats": 60}),
        ("rooms/new/", {"room": "Wet", "seats": 20, "features": "lab"}),
        ("courses/new/", BIOLOGY),
        ("courses/new/", HISTORY),
        ("cohorts/new/", {"cohort": "Year 1", "size": 45, "courses": "BIO\nHIS\n"}),
    ]
    for path, fields in steps:
        assert submit(client, plan, path, **fields) == ""
    return plan


def record(plan, table, **cells):
    return plan.records.filter(table=table, **{f"cells__{k}": v for k, v in cells.items()}).first()


def solve(plan, moves=0.05):
    return work(start_run(plan, Settings(moves, threads=1), None)).timetable
