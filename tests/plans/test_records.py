"""The plans that schemas describe: their data pages, uploads, what-ifs and publishing."""

from datetime import UTC, date, datetime

import pytest
import recurring_ical_events
from django.core.files.uploadedfile import SimpleUploadedFile
from icalendar import Calendar
from pytest_django.asserts import assertContains

from solver.core.settings import Settings
from tests.imports.pages import agree, form_fields, preview_replacing
from tests.kinds import OTHER_SCHEMAS
from tests.plans.pages import delete, problem, submit
from tests.run_fixtures import work
from timetabler.kinds.teaching import tables as teaching
from timetabler.plans.kinds import kind_named
from timetabler.publishing.releasing import publish
from timetabler.runs.control import start_run
from timetabler.timetables.displays import display_of
from timetabler.timetables.reports.catalogue import reports_of
from timetabler.timetables.store import figures_of, problem_of

every_kind = pytest.mark.parametrize("kind", OTHER_SCHEMAS)
SMALL = {
    "who.csv": "Student ID,Class\ns1,ALG\ns1,BIO\ns2,BIO\n",
    "week.csv": "Slot,Day,Start,End\nA,Monday,9:00,10:00\nB,Mon,10:00,11:00\nC,Tue,2 pm,3 pm\n",
    "venues.csv": "Room,Capacity\nHall,10\n",
    "teachers.csv": "teacher,forbidden\nT,A C\n",
    "classes.csv": "class,teacher\nALG,T\n",
    "terms.csv": "first,last\n2030-03-18,2030-03-22\n2030-04-01,2030-04-12\n",
}


def upload(client, plan, files):
    sent = [
        SimpleUploadedFile(name, data if isinstance(data, bytes) else data.encode())
        for name, data in files.items()
    ]
    page = client.post(f"/plans/{plan.pk}/upload/", {"tables": sent}, follow=True)
    fields = form_fields(page.text) | {"confirm": ""}
    return client.post(f"{page.request['PATH_INFO']}submit/", fields, follow=True)


def sample(institution, kind):
    return kind_named(kind).create_sample(institution)


def solve(plan, moves=0.3):
    return work(start_run(plan, Settings(moves, threads=1), None)).timetable


@pytest.fixture
def small(institution, teammate):
    plan = institution.plans.create(name="Spring", kind="classes")
    assertContains(upload(teammate, plan, SMALL), "Imported.")
    return plan


@every_kind
def test_a_plan_survives_storing_exporting_and_importing(kind, institution, teammate):
    plan, other = sample(institution, kind), institution.plans.create(name="Other", kind=kind)
    assert problem(plan) == OTHER_SCHEMAS[kind].sample()
    packed = b"".join(teammate.get(f"/plans/{plan.pk}/export/").streaming_content)
    assertContains(upload(teammate, other, {"plan.zip": packed}), "Imported.")
    assert problem(other) == problem(plan)


@every_kind
def test_every_page_opens(kind, institution, teammate, sent):
    plan = sample(institution, kind)
    timetable, base = solve(plan), f"/plans/{plan.pk}/"
    assert timetable.feasible
    editor = teammate.post(f"{timetable.get_absolute_url()}draft/").url
    own = ["", "what-if/", "publish/", *(f"figures/{each.rule}/" for each in figures_of(timetable))]
    own += [f"reports/{slug}/" for slug in reports_of(display_of(timetable.plan))]
    offered = teammate.get(f"{timetable.get_absolute_url()}what-if/").context["offered"]
    own += ["download.csv", *(f"what-if/add/{slug}/" for slug, _ in offered)]
    pages = ["", "check/", "settings/", "upload/", "copy/", "runs/1/"]
    for tab in kind_named(kind).lists:
        pages += [f"{tab}/?q=1", f"{tab}/new/", f"templates/{tab}.csv"]
    urls = [*(base + p for p in pages), *(timetable.get_absolute_url() + p for p in own), editor]
    assert [url for url in urls if teammate.get(url).status_code != 200] == []
    assert [teammate.get(f"{base}{p}/").status_code for p in ("exams", "periods/make")] == [
        404,
        404,
    ]


def test_files_are_known_by_their_headings(small):
    loaded = problem(small)
    assert [(each.code, each.students, each.teachers) for each in loaded.events] == [
        ("ALG", ("s1",), ("T",)),
        ("BIO", ("s1", "s2"), ()),
    ]
    assert [slot.label for slot in loaded.slots] == ["Mon 09:00", "Mon 10:00", "Tue 14:00"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"teachers.csv": "teacher,forbidden\nT,A\nU,Z\n"},
            "teachers.csv, line 3: there is no slot Z",
        ),
        (
            {"slots.csv": "slot,day,start,end\nA,Mon,9:00,10:00\n"},
            "remove the slot on Tue at 14:00 (used by the teacher T)",
        ),
        ({"slots.csv": "slot,day,start,end\nA,Funday,9:00,10:00\n"}, "write days as"),
        (
            {"slots.csv": "slot,day,start,end\nA,Mon,9:00,10:00\nC,Mon,9:30,11:00\n"},
            "starts before A ends",
        ),
    ],
)
def test_a_bad_upload_says_why_and_stores_nothing(small, teammate, files, message):
    before = problem(small)
    sent = {name: text.encode() for name, text in files.items()}
    assertContains(agree(teammate, preview_replacing(teammate, small, sent)), message)
    assert problem(small) == before


def test_renaming_and_deleting_are_followed(small, teammate):
    slot = small.records.get(table="slots", cells__slot="A")
    assert "starts before" in submit(teammate, small, f"slots/{slot.pk}/edit/", end="10:30")
    assert "already" in submit(teammate, small, f"slots/{slot.pk}/edit/", slot="B")
    assert submit(teammate, small, f"slots/{slot.pk}/edit/", slot="First thing") == ""
    assert problem(small).teachers[0].forbidden == ("First thing", "C")
    gone = delete(teammate, small, "slots", small.records.filter(cells__slot="C"))
    assert gone == ["1 teacher will no longer name what is deleted."]
    delete(teammate, small, "classes", small.records.filter(table="classes"))
    assert [each.code for each in problem(small).events] == ["BIO"]


def test_settings_a_grid_and_a_copy(small, teammate):
    assert submit(teammate, small, "settings/", last_slot=7) == ""
    delete(teammate, small, "teachers", small.records.filter(table="teachers"))
    assert submit(teammate, small, "slots/change/grid/", days=[5], many=20, minutes=30) == ""
    assert submit(teammate, small, "copy/", name="Autumn", weeks=26) == ""
    copy = problem(small.institution.plans.get(name="Autumn"))
    assert (copy.weights.last_slot, len(copy.slots), copy.term[0].first) == (
        7,
        20,
        date(2030, 9, 16),
    )


@pytest.mark.parametrize(
    ("slug", "fields"),
    [
        ("close-room", {"room": "Hall", "closed": ["C"]}),
        ("drop-slots", {"row": 2}),
        ("put-slots", {"slot": "D", "day": "Fri", "start": "09:00", "end": "10:00"}),
        ("put-classes", {"class": "ALG", "size": "4"}),
        ("put-enrolments", {"student": "late", "class": "ALG"}),
        ("setting", {"setting": "single_class", "value": 0}),
    ],
)
def test_a_what_if_is_adopted_just_as_it_was_tried(small, teammate, sent, slug, fields):
    timetable, before = solve(small, 0.05), problem(small)
    url = f"{timetable.get_absolute_url()}what-if/add/{slug}/"
    branch = teammate.post(url, fields | {"snapshot": timetable.snapshot_id}, follow=True).context[
        "timetable"
    ]
    tried = problem_of(small, branch.snapshot_id)
    assert tried != before == problem(small)
    teammate.post(f"{branch.get_absolute_url()}what-if/adopt/", {"snapshot": branch.snapshot_id})
    assert problem(small) == tried


def test_a_feed_repeats_over_the_term_but_not_its_break(small, teammate, client, sent):
    publish(solve(small, 0.05), teammate.user, after=0, note="", override=False)
    link = small.links.get(person="T").get_absolute_url()
    assertContains(client.get(link), "Mondays, 10:00")
    calendar = Calendar.from_ical(client.get(f"{link}calendar.ics").content)
    assert [each.start for each in recurring_ical_events.of(calendar).at(2030)] == [
        datetime(2030, *day, tzinfo=UTC) for day in [(3, 18, 10), (4, 1, 9), (4, 8, 9)]
    ]


@pytest.mark.parametrize(
    ("cell", "letters"),
    [
        ("MWF", "MWF"),
        ("TuTh", "TR"),
        ("Mon, Thurs", "MR"),
        ("M W", "MW"),
        ("tr", "TR"),
        ("Sundays", "U"),
    ],
)
def test_days_as_people_write_them(cell, letters):
    assert teaching.days(cell) == letters
