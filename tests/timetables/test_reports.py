import csv
import io

import openpyxl
import pytest
from pytest_django.asserts import assertContains

from timetabler.kinds.exams.display import DISPLAY
from timetabler.kinds.exams.enrolling import enrol
from timetabler.timetables.bookings import Booking
from timetabler.timetables.reports.catalogue import reports_of


def rows(response):
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))[1:]


def report(client, timetable, slug, query="format=csv"):
    return client.get(f"{timetable.get_absolute_url()}reports/{slug}/?{query}")


@pytest.mark.parametrize("slug", reports_of(DISPLAY))
def test_the_screen_and_both_files_agree(plan, store_timetable, viewer, slug):
    enrol(plan, ["s1"], ["CHE1"])  # a third exam on one day, so that no report is empty
    timetable = store_timetable(CHE1="P2")
    expected = rows(report(viewer, timetable, slug))
    shown = report(viewer, timetable, slug, "").context["listing"]["rows"]
    book = openpyxl.load_workbook(
        io.BytesIO(report(viewer, timetable, slug, "format=xlsx").content)
    )
    written = list(book.active.values)[1:]
    assert [[str(cell).removesuffix(" 00:00:00") for cell in row] for row in written] == expected
    assert len(shown) == len(expected) > 0


def test_what_the_reports_say(store_timetable, viewer):
    timetable = store_timetable(CHE1="P2")
    pair = "; ".join(f"{e} on Mon 7 Jan 2030, 14:00\N{EN DASH}16:00" for e in ("BIO1", "CHE1"))
    assert rows(report(viewer, timetable, "clashes")) == [["s3", pair, ""]]
    assert [row[0] for row in rows(report(viewer, timetable, "back-to-backs"))] == ["s1", "s2"]
    assert rows(report(viewer, timetable, "room-use")) == [
        ["HALL", "10", "3", "4", "5", "27"],
        ["LAB", "2", "0", "0", "0", "0"],
    ]
    assertContains(report(viewer, timetable, "load", ""), "3 students carry no load")
    found = report(viewer, timetable, "by-date", "q=14:00&sort=-students").context["listing"]
    assert [row[4]["text"] for row in found["rows"]] == ["BIO1", "CHE1", "DAN1"]


def test_users_text_stays_text(plan, store_timetable, viewer):
    plan.name = 'A "plan"\r\n/../x'
    plan.save()
    plan.exams.filter(code="ART1").update(title="=SUM(A1)<i>")
    plan.exams.filter(code="BIO1").update(title="{=1+1}")
    timetable = store_timetable()
    download = report(viewer, timetable, "by-date")
    assert rows(download)[0][5] == "'=SUM(A1)<i>"
    assert download["Content-Disposition"] == 'attachment; filename="a-plan-x-run-1-by-date.csv"'
    file = io.BytesIO(report(viewer, timetable, "by-date", "format=xlsx").content)
    titles = [(cell.value, cell.data_type) for cell in openpyxl.load_workbook(file).active["F"]]
    assert titles[1:3] == [("=SUM(A1)<i>", "s"), ("{=1+1}", "s")]
    assertContains(report(viewer, timetable, "by-date", ""), "=SUM(A1)&lt;i&gt;")


def test_a_comparison_finds_moves_and_new_enrolments(plan, store_timetable, viewer):
    before = store_timetable()
    enrol(plan, ["s9"], ["DAN1"])
    url = f"/plans/{plan.pk}/timetables/compare/?before={before.pk}&after="
    url += str(store_timetable(ART1="P3").pk)
    assert ("two exams in a row", 1, 0, -1) in viewer.get(url).context["differences"].figures
    assert [row[0] for row in rows(viewer.get(f"{url}&format=csv"))] == ["ART1"]
    assert [row[:3] for row in rows(viewer.get(f"{url}&format=csv&list=people"))] == [
        ["s1", "ART1", "New time"],
        ["s2", "ART1", "New time"],
        ["s9", "DAN1", "Added"],
    ]


def test_a_split_exam_is_divided_by_code():
    booking = Booking(
        code="A", start=None, minutes=60, seats=(("R", 2), ("S", 1)), people=("c", "a", "b")
    )
    assert list(booking.seated()) == [("a", "R"), ("b", "R"), ("c", "S")]
