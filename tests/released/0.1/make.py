"""How the files in this folder were made. All their data are invented, and none is ever edited.

It runs only on the code of release 0.1, whose modules it imports. From a checkout of that release:

    PYTHONPATH=. python PATH/TO/THIS/make.py

| File | Holds |
|---|---|
| `database.sql.gz` | A data folder's database, with unfinished runs |
| `backup.gz` | `timetabler backup` of that folder |
| `exports/` | An exported folder of each kind, and a downloaded timetable beside it |
| `visits.jsonl` | Requests to every route, and what the release answered |
| `commands.json` | Every command's flags, with their choices |
"""

import argparse
import gzip
import io
import json
import os
import re
import runpy
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import threading
import zipfile
from dataclasses import replace
from datetime import UTC, date, datetime
from importlib import import_module
from pathlib import Path

import django
from django.core.management import call_command

HERE = Path(__file__).parent
folder = tempfile.TemporaryDirectory()
Path(folder.name, "secret-key").write_text("an invented key")
os.environ |= {"TIMETABLER_DATA_DIR": folder.name, "DJANGO_SETTINGS_MODULE": "timetabler.settings"}
django.setup()
call_command("migrate", verbosity=0)

# ruff: noqa: E402, I001
from django.apps import apps
from django.contrib.sessions.models import Session
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from solver.placements import Pin, Room
from solver.settings import Settings
from solver.teaching import Weeks
from tests.solver import teaching
from timetabler.accounts import first_admin, membership
from timetabler.accounts.models import Institution, Invitation, Role, User
from timetabler.cli.main import COMMANDS
from timetabler.editing.drafts import Draft
from timetabler.imports.models import Upload
from timetabler.plans.kinds import create_plan, kind_of
from timetabler.plans.models import Plan
from timetabler.plans.suggestions import SOURCES
from timetabler.runs import orders, queue, slices
from timetabler.runs.models import Strand
from timetabler.timetables.layouts import layout_of
from timetabler.timetables.marks import key_of
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.whatifs.forms import forms_of

shared = runpy.run_path(str(HERE.parent / "browser.py"))
NEVER = datetime(2999, 1, 1, tzinfo=UTC)
PASSWORD, NEW_PASSWORD = "an invented password", "another invented password"
TERM = (Weeks(date(2031, 1, 6), date(2031, 1, 24)), Weeks(date(2031, 2, 3), date(2031, 2, 14)))
EXAM_FILES = {
    "enrolments.csv": "student,exam\n"
    + "".join(f"s{n},{'ABCDEFGH'[(n + step) % 8]}1\n" for n in range(8) for step in (0, 1, 3)),
    "exams.csv": "exam,title,minutes,department,features,staff,no_exam,merged_into\n"
    "A1,Algebra,120,Maths,pc,t1,,\nB1,Botany,90,Biology,,t2,,\nC1,Café society,120,History,,,,\n"
    "D1,Drama,60,Arts,,,,\nE1,Ethics,120,Arts,,,,\nG1,Geometry,120,Maths,,,,A1\n"
    "H1,Handwork,120,Arts,,,yes,\n",
    "periods.csv": "period,date,start,minutes,penalty\n"
    + "".join(
        f"P{n + 1},2031-01-{13 + n // 3},{(9, 13, 17)[n % 3]:02}:00,180,{n % 2}\n" for n in range(9)
    ),
    "rooms.csv": "room,seats,building,unavailable,penalty,features\nHALL,12,Main,P9,0,pc\n"
    "LAB,6,Annex,,2,pc\nOWN,2,Main,,0,separate\nFEW,3,Main,,0,small-group\n",
    "rules.csv": "rule,exams,values,weight\nsame_period,B1 F1,,7\ndifferent_periods,C1 E1,,\n"
    "before,A1 E1,,\nconsecutive,C1 D1,,30\nperiods,D1,P4 P5 P6,\nrooms,B1,LAB,5\nown_room,E1,,\n",
    "pins.csv": "exam,period,rooms\nA1,P1,HALL\n",
    "absences.csv": "person,role,periods\ns2,student,P8\nt2,staff,P2 P3\n",
    "arrangements.csv": "student,extra_time,room\ns1,25%,separate\ns2,10 min/h,small-group\n",
    "settings.csv": "setting,value\nsame_day,41\nspread,3\nmost_rooms,3\nlarge_exams,2\n",
}
ODD_FILE = {"odd.csv": "student,badge,exam,status\n1,x7,A1,RE\n2,x8,A1,ZQ\n3,x9,B1,DD\n"}
steps, visited, first_step = [], set(), True


def send(request, status=200):
    global first_step
    answer = browser.send(request)
    if "sql" not in request:
        assert answer["status"] == status, (request, answer)
        address = request.get("get") or request["post"]
        visited.add(resolve(browser.here).view_name)
        if "{" not in address:
            visited.add(resolve(address.partition("?")[0]).view_name)
    steps.append({"first": first_step, "request": request, "answer": answer})
    first_step = False
    return answer


def visit():
    global first_step
    browser.begin_visit()
    first_step = True


def get(address):
    return send({"get": address})


def post(address, files=None, **fields):
    request = {"post": address, "fields": fields}
    answer = send(request | {"files": files} if files else request)
    if not answer["written"] and not answer["accepted"]:
        errors = re.findall(r"errorlist.*?<li>(.*?)</li>", browser.body.decode(), re.S)
        print("Refused:", address, errors)
    return answer


def submit(address, **changes):
    """Open a form and send it with these changes."""
    get(address)
    return post(address, **browser.form.values | changes)


def confirm(action="submit", **changes):
    visited.add(f"plans:upload_{action}")
    return send({"post": f"{{here}}{action}/", "fields": changes, "with_the_page's_fields": True})


def upload(plan, files):
    post(f"{plan.get_absolute_url()}upload/", files={"tables": files})
    assert "plans_plan" in confirm(confirm="")["written"]


def edit(draft, action, **fields):
    draft.refresh_from_db()
    address = f"{draft.get_absolute_url()}edit/change/"
    return post(address, action=action, revision=draft.revision, confirmed="1", **fields)


def work(seconds=None):
    """Work on the next strand until it ends, or for so long."""
    closing, strand = threading.Event(), queue.claim()
    if seconds:
        threading.Timer(seconds, closing.set).start()
    slices.work_slice(strand, closing)
    strand.refresh_from_db()
    return strand


def newest(plan):
    return plan.timetables.latest("pk")


def what_if(plan, source, changes):
    for slug, fields in changes:
        assert submit(f"{source.get_absolute_url()}what-if/add/{slug}/", **fields)["accepted"]
        source = newest(plan)
    return source


def move_something(draft):
    """Make the first move that the editor takes. In a roster, a person moves to a post."""
    now = Draft(draft)
    for code in now.placements:
        for slot in now.problem.slots:
            event, to = (slot.code, code) if draft.plan.kind == "roster" else (code, slot.code)
            if edit(draft, "move", event=event, to=to)["written"]:
                return
    raise AssertionError(draft.plan)


# The people.
setup_link = first_admin.setup_path()
institution = Institution.objects.create(name="Example University", time_zone="Europe/London")
user = User.objects.create_user("registrar@example.edu", "Registrar", PASSWORD)
member = institution.members.create(user=user, role=Role.ADMINISTRATOR)
colleague = User.objects.create_user("viewer@example.edu", "Viewer")
institution.members.create(user=colleague, role=Role.VIEWER)
join_link = membership.invite(member, "colleague@example.edu", Role.SCHEDULER)
Invitation.objects.update(expires=NEVER)
Client().force_login(user)
Session.objects.update(session_key=shared["SESSION"], expire_date=NEVER)
Client(HTTP_HOST="localhost").post("/sign-in/", {"username": colleague.email, "password": "wrong"})
browser = shared["Browser"]()

# A plan of each kind, an empty one, and a remembered mapping.
exams = institution.plans.create(name="Exams")
upload(exams, EXAM_FILES)
classes = teaching.random_classes(3)
classes = replace(
    classes,
    events=(replace(classes.events[0], title="Choir", seats=2), *classes.events[1:]),
    pins=(Pin("C2", classes.slots[1].code),),
    term=TERM,
)
sections = teaching.random_sections(3, count=14)
sections = replace(
    sections,
    events=tuple(
        replace(each, title=f"Topic {at}", course=f"K{at}", rooms=(*each.rooms, f"X{at}"))
        for at, each in enumerate(sections.events)
    ),
    rooms=(Room("A", 0, unavailable=("P8",)),),
    past=(("u1", ("K2", "K3")), ("u2", ("K2", "K3", "K4"))),
    term=TERM,
)
roster = teaching.random_roster(5)
roster = replace(roster, duties=(replace(roster.duties[0], name="Ward"), *roster.duties[1:]))
plans = {"exams": exams}
for kind, problem in {"classes": classes, "sections": sections, "roster": roster}.items():
    plans[kind] = create_plan(institution, kind.capitalize(), problem)
mapped, empty = (institution.plans.create(name=name) for name in ("Mapped", "Empty"))
post(f"{mapped.get_absolute_url()}upload/", files={"tables": ODD_FILE})
confirm(**{"f0-column_0": "", "f0-column_1": "student", "f0-status_1": "yes"})
confirm(confirm="")
assert sorted(mapped.students.values_list("code", flat=True)) == ["x7", "x8"]
post(f"{mapped.get_absolute_url()}upload/", files={"tables": ODD_FILE})  # left unconfirmed
Upload.objects.update(expires=NEVER)

# For each kind: a result, a draft with a history, two releases and a what-if.
CHANGES = {
    "exams": [
        ("close-room", {"room": "LAB", "closed": ["P2"]}),
        ("drop-period", {"period": "P7"}),
        ("add-period", {"date": "2031-01-16", "time": "09:00", "minutes": "150"}),
        ("weight", {"name": "overnight", "value": "9"}),
        ("add-rule", {"kind": "periods", "exams": "E1", "periods": ["P2", "P3"], "weight": "11"}),
        ("drop-rule", {"rule": "3"}),
        ("enrol", {"students": "late", "exams": "B1 C1"}),
    ],
    "classes": [
        ("close-room", {"room": "R1", "closed": [classes.slots[0].code]}),
        ("setting", {"setting": "last_slot", "value": "9"}),
        ("put-classes", {"class": "C1", "title": "Changed"}),
        ("drop-teachers", {"row": "0"}),
    ],
    "sections": [("setting", {"setting": "light", "value": "9"}), ("drop-sections", {"row": "5"})],
    "roster": [("setting", {"setting": "wanted", "value": "9"}), ("drop-wishes", {"row": "0"})],
}
results, drafts, what_ifs = {}, {}, {}
for kind, plan in plans.items():
    plan.refresh_from_db()
    orders.start_run(plan, Settings(0.3, threads=1), user)
    results[kind] = work().run.timetable
    submit(f"{results[kind].get_absolute_url()}publish/", note="The first", override="on")
    post(f"{results[kind].get_absolute_url()}draft/")
    drafts[kind] = draft = newest(plan)
    codes = list(Draft(draft).placements)
    if kind == "exams":
        edit(draft, "move", event="B1", to="P1")
        draft.refresh_from_db()
        clash = next(each for each in Draft(draft).breaches if each.rule == "clash")
        assert edit(draft, "resolve", key=key_of(clash), note="Sits it afterwards")["written"]
    else:
        move_something(draft)
    edit(draft, "pin", event=codes[3])
    edit(draft, "pin", event=codes[4])
    edit(draft, "undo")
    submit(f"{draft.get_absolute_url()}publish/", note="The second", override="on")
    assert plan.releases.count() == 2
    post(f"{plan.get_absolute_url()}releases/public/", public="on")
    what_ifs[kind] = what_if(plan, draft, CHANGES[kind])
submit(f"{results['exams'].get_absolute_url()}exam-day/", seniors="i1 i2 i3", others="i4 i5 i6")
exams.invigilation.roster.runs.update(seconds=0.3)
work()

# Unfinished runs. Each has worked for a second, and waits with its checkpoint.
unfinished = [(plan, Settings(1.5, threads=1), None) for plan in plans.values()]
unfinished.append((exams, Settings(1.5, threads=2), None))
unfinished.append((exams, Settings(1.5, threads=1, minimal=True), drafts["exams"]))
for method in ("deluge", "extended-deluge", "hill-climbing", "squeaky-wheel", "hyper"):
    unfinished.append((exams, Settings(1.5, method=method, threads=1), None))
unfinished.append((exams, Settings(1.5, method="guided", options={"bias": "3"}), None))
unfinished.append((exams, Settings(1.5, method="evolution", start_with="sequencing"), None))
unfinished.append((plans["classes"], Settings(1.5, method="beam", options={"queue": "1000"}), None))
unfinished.append((plans["sections"], Settings(10, method="exact", threads=1), None))
for plan, settings, source in unfinished:
    plan.refresh_from_db()
    orders.start_run(plan, settings, user, orders.Order(source=source))
    strand = work(0.8)
    print(plan, settings.method, strand.state, round(strand.elapsed, 2), strand.failure)
    Strand.objects.filter(pk=strand.pk).update(due=NEVER)
Strand.objects.filter(due=NEVER).update(due=datetime.now(UTC))
held = queue.claim()  # as a killed worker leaves it
Strand.objects.filter(pk=held.pk).update(due=datetime.now(UTC))

for model in apps.get_models():
    assert model.objects.exists() or not model.__module__.startswith("timetabler."), model
dump = "\n".join(sqlite3.connect(f"{folder.name}/timetabler.sqlite3").iterdump())
(HERE / "database.sql.gz").write_bytes(gzip.compress(dump.encode()))
backup = Path(folder.name, "backup")
subprocess.run([sys.executable, "-m", "timetabler.cli", "backup", backup], check=True)
(HERE / "backup.gz").write_bytes(gzip.compress(backup.read_bytes()))

# The visits.
browser = shared["Browser"]()
steps.clear()
visited.clear()
shutil.rmtree(HERE / "exports", ignore_errors=True)
visit()
for address in ("/", "/queue/", "/audit-log/", "/plans/benchmark/", "/password/forgotten/"):
    get(address)
send({"get": "/healthz"}, status=503)  # since no worker runs
submit("/institution/", name="Renamed University")
submit("/members/", email="other@example.edu", role="viewer")
post("/members/2/", action="role", role="scheduler")
post("/members/2/", action="reset")
post("/members/2/", action="remove")
post("/members/invitations/1/withdraw/")
post("/plans/benchmark/", files={"file": {"tiny.stu": "0001 0002\n0002 0003\n"}}, periods="3")
post("/plans/sample/", kind="roster")
submit("/password/", old_password=PASSWORD, new_password1=NEW_PASSWORD, new_password2=NEW_PASSWORD)
post("/sign-out/")
submit("/sign-in/", username=user.email, password=NEW_PASSWORD)
visit()
post("/sign-out/")
post("/password/forgotten/", email=user.email)
get("/password/reset/MQ/{reset}/")
post("{here}", new_password1=NEW_PASSWORD, new_password2=NEW_PASSWORD)
submit(join_link, name="Colleague", password=PASSWORD)
visit()
post("/sign-out/")
send({"sql": "UPDATE accounts_member SET role = 'viewer'"})
submit(setup_link, institution="New", name="First", email="first@example.edu", password=PASSWORD)
visit()
upload(empty, ODD_FILE)
get(f"{empty.get_absolute_url()}export/")
post(f"{empty.get_absolute_url()}upload/", files={"tables": ODD_FILE})
confirm("cancel")
submit(f"{empty.get_absolute_url()}periods/make/", first_day="2031-01-13", last_day="2031-01-14")
post("/plans/new/", name="A week", kind="classes")
submit(f"{Plan.objects.latest('pk').get_absolute_url()}slots/change/grid/")

for kind, plan in plans.items():
    visit()
    plan.refresh_from_db()
    root, result, draft = plan.get_absolute_url(), results[kind], drafts[kind]
    at_result, at_draft = result.get_absolute_url(), draft.get_absolute_url()
    at_what_if = what_ifs[kind].get_absolute_url()
    draft.refresh_from_db()
    codes = list(Draft(draft).placements)
    for page in ("", "check/", "check/summary/", "timetables/", "upload/", "delete/", "runs/1/"):
        get(root + page)
    for page in ("runs/1/events/", "runs/2/", "releases/", "releases/drift/", "releases/links/"):
        get(root + page)
    get(f"{root}releases/links/?format=csv")
    for query in ("", "&format=csv", "&list=people&format=csv"):
        get(f"{root}timetables/compare/?before={result.pk}&after={draft.pk}{query}")
    for table in kind_of(plan).files:
        get(f"{root}templates/{table}.csv")
    get(plan.publication.get_absolute_url())
    for link in plan.links.all()[:3]:
        get(link.get_absolute_url())
        get(f"{link.get_absolute_url()}calendar.ics")
    for timetable in plan.timetables.filter(run=None).order_by("pk"):
        get(timetable.get_absolute_url())
        get(f"{timetable.get_absolute_url()}download.csv")
    for page in ("broken-rules/", "history/", "reports/", "edit/", "edit/status/"):
        get(at_draft + page)
    in_hand = "P1" if kind == "roster" else codes[1]
    get(f"{at_draft}edit/preview/?event={in_hand}")
    get(f"{at_draft}edit/panel/?event={in_hand}")
    get(f"{at_draft}reports/by-date/?format=xlsx")
    for figure in result.figures:
        get(f"{at_result}figures/{figure.rule}/")
    for slug in reports_of(layout_of(plan)):
        get(f"{at_draft}reports/{slug}/")
        get(f"{at_draft}reports/{slug}/?format=csv")
    for slug in forms_of(plan):
        get(f"{at_result}what-if/add/{slug}/")

    get(f"{root}export/")
    zipfile.ZipFile(io.BytesIO(browser.body)).extractall(HERE / "exports")
    get(f"{at_result}download.csv")
    (HERE / "exports" / f"{kind}.csv").write_bytes(browser.body)
    submit("/plans/new/", name="Imported", kind=kind)
    imported = Plan.objects.latest("pk")
    exported = sorted((HERE / "exports" / kind).iterdir())
    upload(imported, {file.name: file.read_bytes().decode() for file in exported})
    get(f"{imported.get_absolute_url()}export/")

    visit()  # The stored history can be redone and undone.
    for action in ("redo", "undo", "undo", "undo", "undo"):
        edit(draft, action)
    get(f"{at_draft}download.csv")
    edit(draft, "pin", event=codes[1])
    submit(f"{at_draft}manage/", name="Renamed")
    submit(f"{at_draft}publish/", override="on")
    post(f"{at_draft}manage/", delete="1")
    post(f"{at_result}draft/")

    visit()  # The stored what-if can be adopted,
    get(f"{at_what_if}what-if/")
    post(f"{at_what_if}what-if/adopt/", snapshot=what_ifs[kind].snapshot_id)
    get(f"{root}export/")
    post(f"{root}releases/repair/")
    post(f"{root}releases/repair/", run="1")
    visit()  # or taken back, until it rests on the stored snapshot that it began from.
    for _ in CHANGES[kind]:
        snapshot = plan.timetables.get(pk=what_ifs[kind].pk).snapshot_id
        post(f"{at_what_if}what-if/remove/", snapshot=snapshot, change="0")
    what_if(plan, result, CHANGES[kind])

    visit()  # A new run finds that the stored snapshot still matches the plan.
    assert "timetables_snapshot" not in submit(f"{root}runs/new/", seed="1")["written"]
    submit(f"{root}runs/compare/")
    submit(f"{at_what_if}what-if/", seed="1")
    post(f"{root}runs/2/longer/", duration="1 minute")
    post(f"{root}runs/2/stop/")
    post(f"{root}releases/public/")
    post(f"{root}releases/links/revoke/", everyone="1")
    submit(f"{root}settings/")
    submit(f"{root}rename/", name="Renamed")
    submit(f"{root}copy/", name="Next year")
    get(f"{Plan.objects.latest('pk').get_absolute_url()}export/")
    post(f"{root}delete/")

    for tab, table in kind_of(plan).tables.items():
        visit()
        get(f"{root}{tab}/")
        get(f"{root}{tab}/new/")
        row = table.rows(plan).last()
        if row is None:
            print("No rows:", kind, tab)
            continue
        get(f"{root}{tab}/{row.pk}/edit/")
        fields = browser.form.values
        post(f"{root}{tab}/{row.pk}/edit/", **fields)
        row = table.rows(plan).last()
        submit(f"{root}{tab}/delete/?row={row.pk}")
        post(f"{root}{tab}/new/", **fields)
        for action in table.actions:
            visit()
            given = {"exams": "G1" if action.slug == "separate" else "C1 F1"}
            submit(f"{root}{tab}/change/{action.slug}/", **(given if kind == "exams" else {}))

visit()
root, at_draft = exams.get_absolute_url(), drafts["exams"].get_absolute_url()
for source in SOURCES:
    get(f"{root}suggest/{source}/?q=1")
for page in ("sheets/", "seats/", "seats/?format=csv"):
    get(f"{at_draft}exam-day/{page}")
get(f"{exams.releases.first().timetable.get_absolute_url()}exam-day/seats/?format=csv")
get(f"{exams.invigilation.roster.get_absolute_url()}export/")
edit(drafts["exams"], "move", event="F1", to="P2", room="HALL")
assert edit(drafts["exams"], "rooms", event="F1", room=["LAB"])["written"]
assert any(edit(drafts["exams"], "swap", event="F1", other=f"{n}1")["written"] for n in "BCDE")
assert any(
    edit(drafts["exams"], "make_way", event=code, to=f"P{number}")["written"]
    for code in ("B1", "F1", "C1")
    for number in range(4, 9)
)
submit(f"{at_draft}exam-day/", least="1")
exam = exams.exams.get(code="C1").get_absolute_url()
get(exam)
post(f"{exam}pin/", period=browser.form.values["period"])


def route_names(patterns, namespace=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            inner = f"{each.namespace}:" if each.namespace else namespace
            yield from route_names(each.url_patterns, inner)
        else:
            yield namespace + each.name


assert not (missed := set(route_names(get_resolver().url_patterns)) - visited), missed
(HERE / "visits.jsonl").write_text("".join(json.dumps(step) + "\n" for step in steps))
print(len(steps), "requests to", len(visited), "routes")

commands = {}
for name in COMMANDS:
    parser = argparse.ArgumentParser(add_help=False)
    import_module(f"timetabler.cli.{name.replace('-', '_')}").add_arguments(parser)
    commands[name] = {
        flag: list(action.choices or ())
        for action in parser._actions
        for flag in action.option_strings
    }
(HERE / "commands.json").write_text(json.dumps(commands, indent=1) + "\n")
