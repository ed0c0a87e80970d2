"""Make a small database with one of everything that this version stores, and keep it here.

python -m tests.released.make NAME
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
import threading
from dataclasses import replace
from pathlib import Path

import django
from django.core.management import call_command

folder = tempfile.TemporaryDirectory()
os.environ |= {"TIMETABLER_DATA_DIR": folder.name, "DJANGO_SETTINGS_MODULE": "timetabler.settings"}
django.setup()
call_command("migrate", verbosity=0)

from django.http import QueryDict  # noqa: E402

from solver.core.settings import Settings  # noqa: E402
from solver.rosters.records import Person  # noqa: E402
from tests.solver import teaching  # noqa: E402
from tests.solver.problems import random_problem  # noqa: E402
from timetabler.accounts import membership  # noqa: E402
from timetabler.accounts.models import Institution, Role, User  # noqa: E402
from timetabler.editing import actions  # noqa: E402
from timetabler.editing.drafts import Draft  # noqa: E402
from timetabler.kinds.exams import changes  # noqa: E402
from timetabler.kinds.exams.examday.invigilating import make_roster  # noqa: E402
from timetabler.kinds.teaching.tables import coming_term  # noqa: E402
from timetabler.plans.kinds import create_plan  # noqa: E402
from timetabler.publishing.releasing import publish  # noqa: E402
from timetabler.runs import control, queue, slices  # noqa: E402
from timetabler.runs.models import Run  # noqa: E402
from timetabler.timetables.models import Use  # noqa: E402
from timetabler.timetables.store import copy_timetable  # noqa: E402
from timetabler.whatifs import branches  # noqa: E402
from timetabler.whatifs import forms as rows  # noqa: E402


def run(plan, seconds, closing):
    made, event = control.start_run(plan, Settings(seconds, threads=1), user), threading.Event()
    if closing:
        event.set()
    slices.work_slice(queue.claim(), event)
    made.refresh_from_db()
    return made.timetable


institution = Institution.objects.create(name="Example University", time_zone="Europe/London")
user = User.objects.create_user("registrar@example.edu", "Registrar")
member = institution.members.create(user=user, role=Role.ADMINISTRATOR)
membership.invite(member, "colleague@example.edu", Role.VIEWER)
plan = create_plan(institution, "January exams", replace(random_problem(7, count=6), most_rooms=4))
row = copy_timetable(run(plan, 0.2, False), Use.DRAFT, "Draft")
for action, fields in ((actions.pin, "event=E1"), (actions.pin, "event=E2")):
    draft = Draft(row)
    patch, text = action(draft, QueryDict(fields))
    draft.edit(patch, text, user, draft.patched(patch))
publish(row, user, after=0, note="The first", override=True)
tried = [changes.Enrol(("late",), ("E0",)), changes.SetWeight("same_day", 5)]
branches.branch(row, [*tried, changes.CloseRoom("R0", ("P1",))], "Three changes", user)
people = [Person(f"P{at}", senior=True) for at in range(4)]
Run.objects.filter(pk=make_roster(row, people, 50, 2, user).pk).update(seconds=0.2)
slices.work_slice(queue.claim(), threading.Event())
term = {"term": coming_term()}
for make, more, setting in (
    (teaching.random_classes, term, "last_slot"),
    (teaching.random_sections, term, "light"),
    (teaching.random_roster, {}, "wanted"),
):
    other = create_plan(institution, make.__name__, replace(make(3), **more))
    found = run(other, 0.2, False)
    publish(found, user, after=0, note="", override=True)
    change = rows.RowChange("settings", {"setting": setting, "value": "9"}, "Set it to 9")
    branches.branch(found, [change], "One change", user)
run(plan, 3600, True)

dump = Path(__file__).with_name(f"{sys.argv[1]}.sql")
dump.write_text("\n".join(sqlite3.connect(f"{folder.name}/timetabler.sqlite3").iterdump()) + "\n")
dump.with_suffix(".txt").write_bytes(
    subprocess.check_output([sys.executable, "-m", "tests.released.open"])
)
