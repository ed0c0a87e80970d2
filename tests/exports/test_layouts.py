"""Making a layout, and the files that it gives."""

import codecs
import csv
from datetime import date, time

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from tests.api.programs import Program, at, error_of
from tests.examday.test_examday import release
from tests.examday.test_privacy import arrange
from tests.examday.test_seat_changes import split_biology
from tests.exports.samples import OTHER_KINDS, sample_timetable
from timetabler.accounts.models import Role
from timetabler.exports.columns import columns_of, units_of
from timetabler.exports.formats import DATES, TIMES
from timetabler.exports.forms import LayoutForm
from timetabler.exports.models import Layout
from timetabler.people.models import Contact
from timetabler.timetables.displays import display_of

USUAL = {
    "name": "Student system",
    "unit": "event",
    "date_format": "YYYY-MM-DD",
    "time_format": "HH:MM",
    "delimiter": "comma",
}


def post(client, timetable, columns, page="new", **fields):
    url = f"{timetable.get_absolute_url()}layouts/{page}/"
    return client.post(url, USUAL | {"column": columns} | fields)


def saved(client, timetable, columns, **fields):
    assert post(client, timetable, columns, **fields).status_code == 302
    return Layout.objects.latest("pk")


def download(client, timetable, layout):
    return client.get(f"{timetable.get_absolute_url()}layouts/{layout.pk}/download.csv")


def lines(client, timetable, layout):
    return b"".join(download(client, timetable, layout)).decode().splitlines()


def test_columns_are_chosen_ordered_renamed_and_formatted(draft, teammate, viewer):
    layout = saved(
        teammate,
        draft,
        ["fixed", "end", "code", "date", "starts_at"],
        heading=["TERM", "END_TIME", "", "EXAM_DATE", "FROM"],
        text=["2030;1"],
        date_format="DD-MON-YYYY",
        time_format="HHMM",
        delimiter="semicolon",
        has_headings="on",
    )
    assert download(viewer, draft, layout).content.startswith(
        b"TERM;END_TIME;Exam;EXAM_DATE;FROM\r\n"
        b'"2030;1";1100;ART1;07-JAN-2030;07-JAN-2030 0900\r\n'
        b'"2030;1";1600;BIO1;07-JAN-2030;07-JAN-2030 1400\r\n'
    )
    post(teammate, draft, ["code"], page=layout.pk, byte_order_mark="on")
    assert download(viewer, draft, layout).content.startswith(codecs.BOM_UTF8 + b"ART1\r\n")


def test_each_format_writes_what_its_name_says():
    assert [write(date(2030, 1, 7)) for write in DATES.values()] == [
        *("2030-01-07", "07/01/2030", "01/07/2030", "1/7/2030", "07.01.2030", "07-01-2030"),
        *("2030/01/07", "20300107", "07-JAN-2030", "07-JAN-30", "7 Jan 2030"),
    ]
    expected = ["14:05", "14:05:00", "1405", "14.05", "2:05 PM", "02:05 PM"]
    assert [write(time(14, 5)) for write in TIMES.values()] == expected


@pytest.mark.parametrize(
    ("unit", "columns", "expected"),
    [
        ("event", ["code", "room", "headcount"], ["BIO1,LAB; HALL,3"]),
        ("room", ["code", "room", "headcount"], ["BIO1,LAB,2", "BIO1,HALL,1"]),
        ("person", ["code", "room", "person"], ["BIO1,LAB,s1", "BIO1,LAB,s3", "BIO1,HALL,s4"]),
    ],
)
def test_a_split_exam_in_each_sort_of_row(store_timetable, teammate, unit, columns, expected):
    timetable = split_biology(store_timetable())
    layout = saved(teammate, timetable, columns, unit=unit)
    assert [line for line in lines(teammate, timetable, layout) if "BIO1" in line] == expected


def test_a_merged_exam_has_a_row_for_each_code(plan, store_timetable, teammate):
    plan.exams.filter(code="DAN1").update(merged_into="ART1")
    timetable = store_timetable()
    layout = saved(teammate, timetable, ["code", "start"], unit="code")
    assert lines(teammate, timetable, layout)[:2] == ["ART1,09:00", "DAN1,09:00"]


def test_a_second_sitting_has_its_exams_own_codes(plan, store_timetable, teammate):
    plan.exams.filter(code="ART1").update(sittings=2)
    plan.exams.filter(code="DAN1").update(merged_into="ART1")
    timetable = store_timetable(**{"ART1#2": "P2", "BIO1": "P3"})
    by_code = saved(teammate, timetable, ["code", "start"], unit="code")
    expected = ["ART1,09:00", "DAN1,09:00", "ART1,14:00", "DAN1,14:00"]
    assert lines(teammate, timetable, by_code)[:4] == expected
    for unit in ("event", "room", "person"):
        layout = saved(teammate, timetable, ["code", "start"], unit=unit, name=unit)
        assert "ART1,14:00" in lines(teammate, timetable, layout)


def test_users_text_stays_text(plan, store_timetable, teammate):
    plan.exams.filter(code="ART1").update(title='=1+1, "<b>"')
    timetable = store_timetable()
    fields = {"heading": ["@SUM(A1)", "+x"], "text": ["", "-2+3"], "has_headings": "on"}
    assertNotContains(post(teammate, timetable, ["title"], press="preview"), "<b>")
    layout = saved(teammate, timetable, ["title", "fixed"], **fields)
    rows = list(csv.reader(lines(teammate, timetable, layout)))
    assert rows[:2] == [["'@SUM(A1)", "'+x"], ['\'=1+1, "<b>"', "'-2+3"]]


def test_a_viewer_gets_no_name_seat_or_extra_time(plan, store_timetable, owner, viewer):
    Contact.objects.create(plan=plan, code="s5", name="Student Five", address="s5@example.edu")
    arrange(owner, plan, "s5,25%,\n")
    live = release(store_timetable(), owner)
    plain = saved(owner, live, ["person", "end"], unit="person", name="Plain")
    full = saved(owner, live, ["name", "email", "seat", "link"], unit="person", name="With names")
    link = plan.links.get(person="s5").get_absolute_url()
    assert lines(owner, live, plain)[-1] == "s5,16:30"
    assert lines(viewer, live, plain)[-1] == "s5,16:00"
    assert lines(owner, live, full)[-1] == f"Student Five,s5@example.edu,1,http://testserver{link}"
    assert "With names" in plan.institution.entries.get(activity="export").text
    assert download(viewer, live, full).status_code == 403
    reports = viewer.get(f"{live.get_absolute_url()}reports/")
    assertContains(reports, "Plain as CSV")
    assertNotContains(reports, "With names")

    portal, sync = Program(owner, Role.VIEWER), Program(owner, Role.SCHEDULER)
    assert portal.read(at(plan, "/layouts"))["items"] == [{"id": plain.pk, "name": "Plain"}]
    exports = at(plan, "/releases/live/exports/")
    error_of(portal.get(f"{exports}{full.pk}"), 403)
    assert portal.get(f"{exports}{plain.pk}").content == download(viewer, live, plain).content
    assert sync.get(f"{exports}{full.pk}").content == download(owner, live, full).content


def test_buttons_rearrange_the_columns_and_save_nothing(draft, teammate):
    def after(press):
        fields = {"press": press, "new": "end", "name": "", "heading": ["A", "B"]}
        page = post(teammate, draft, ["code", "start"], has_headings="on", **fields)
        assertContains(page, "autofocus", 1)
        return page.context["preview"].splitlines()[:2]

    assert after("up 1") == after("down 0") == ["B,A", "09:00,ART1"]
    assert after("up 0") == after("down 1") == ["A,B", "ART1,09:00"]
    assert after("remove 0") == ["B", "09:00"]
    assert after("add") == ["A,B,End", "ART1,09:00,11:00"]
    assert not Layout.objects.exists()


def test_rows_of_students_that_name_nobody_are_pointed_out(draft, teammate):
    def preview(columns, **fields):
        return post(teammate, draft, columns, press="preview", **fields)

    assertContains(preview(["code"], unit="person"), "Add “Student” under")
    assertNotContains(preview(["code", "person"], unit="person"), "No column says")
    assertNotContains(preview(["code"]), "No column says")


def test_the_preview_is_how_the_file_begins(draft, teammate):
    columns = ["person", "code", "seat"]
    preview = post(teammate, draft, columns, unit="person", press="preview").context["preview"]
    layout = saved(teammate, draft, columns, unit="person")
    assert preview.splitlines() == lines(teammate, draft, layout)[:5]


@pytest.mark.parametrize(
    ("columns", "fields", "message"),
    [
        ([], {}, "from 1 to 60 columns"),
        (["code", "person"], {}, "To have “Student”, choose a row for each student"),
        (["code"], {"heading": "a\0b"}, "Column 1: write up to 100 characters"),
        (["code"], {"name": "Taken"}, "Another layout has this name."),
        (["code"], {"name": ""}, "This field is required."),
        (["code"], {"date_format": "%n"}, "Select a valid choice"),
    ],
)
def test_a_faulty_layout_is_refused(draft, teammate, columns, fields, message):
    saved(teammate, draft, ["code"], name="Taken")
    assertContains(post(teammate, draft, columns, **fields), message)
    assert Layout.objects.count() == 1


def test_a_name_that_is_taken_after_the_check_is_refused(draft, teammate, monkeypatch):
    saved(teammate, draft, ["code"])
    monkeypatch.setattr(LayoutForm, "clean_name", lambda form: form.cleaned_data["name"])
    assertContains(post(teammate, draft, ["code"]), "Another layout has this name.")
    assert Layout.objects.count() == 1


def test_a_layout_outlives_its_plan_until_it_is_deleted(institution, draft, teammate, outsider):
    first = sample_timetable(institution, "roster")
    layout = saved(teammate, first, ["date"])
    first.plan.delete()
    later = sample_timetable(institution, "roster")
    theirs = sample_timetable(outsider.user.member.institution, "roster")
    assert download(teammate, later, layout).status_code == 200
    assert download(teammate, draft, layout).status_code == 404
    assert download(outsider, theirs, layout).status_code == 404
    url = f"{later.get_absolute_url()}layouts/{layout.pk}/delete/"
    assertContains(teammate.get(url), "Delete layout")
    teammate.post(url)
    assert not Layout.objects.exists()


@pytest.mark.parametrize("kind", OTHER_KINDS)
def test_every_kind_fills_its_columns(institution, teammate, kind):
    timetable = sample_timetable(institution, kind)
    display = display_of(timetable.plan)
    new = teammate.get(f"{timetable.get_absolute_url()}layouts/new/")
    assert len(new.context["preview"].splitlines()) == 6
    for unit in units_of(display):
        offered = columns_of(display).values()
        names = [each.name for each in offered if unit == "person" or not each.personal]
        layout = saved(teammate, timetable, names, unit=unit, name=unit)
        rows = list(csv.DictReader(lines(teammate, timetable, layout), names))
        blank = {name for name in names if not any(row[name] for row in rows)}
        if kind == "roster":  # whose sample's duties last all day
            blank -= {"start", "end", "minutes", "starts_at", "ends_at"}
        assert blank <= {"fixed", "name", "surname", "email", "link", "building", "title"}
