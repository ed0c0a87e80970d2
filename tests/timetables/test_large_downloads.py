import asyncio
import io
import random
import zipfile
from datetime import date, datetime
from operator import itemgetter

import openpyxl
import pytest

from timetabler import downloads
from timetabler.timetables.reports import sorting, workbook
from timetabler.timetables.reports.sheets import download


def opened(headings, rows):
    return openpyxl.load_workbook(io.BytesIO(b"".join(workbook.workbook_chunks(headings, rows))))


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_under_asgi_a_download_begins_before_its_last_row_is_made(monkeypatch, extension, db):
    monkeypatch.setattr(downloads, "SMALL_BYTES", 1000)
    made = []

    def rows():
        for number in range(100_000):
            made.append(number)
            yield f"student {number}", number

    response = download(["Student", "Seat"], rows, name="seats", extension=extension)

    async def fetch_a_little():
        chunks = aiter(response)
        first = await anext(chunks)
        await anext(chunks)
        await chunks.aclose()
        return first

    assert len(asyncio.run(fetch_a_little())) > 1000
    assert len(made) < 20_000
    assert response.closed


def test_a_streamed_report_is_the_same_file(monkeypatch, store_timetable, viewer):
    url = f"{store_timetable().get_absolute_url()}reports/by-person/?format=csv"
    whole = viewer.get(url)
    monkeypatch.setattr(downloads, "SMALL_BYTES", 1)
    streamed = viewer.get(url)
    assert streamed.streaming
    assert streamed.getvalue() == whole.content
    assert streamed["Content-Disposition"] == whole["Content-Disposition"]


@pytest.mark.parametrize(
    ("count", "names"),
    [(0, ["Sheet1"]), (3, ["Sheet1"]), (7, ["Part 1 of 3", "Part 2 of 3", "Part 3 of 3"])],
)
def test_rows_beyond_a_worksheets_limit_go_on_to_the_next(monkeypatch, count, names):
    monkeypatch.setattr(workbook, "MOST_ROWS", 3)
    rows = [(f"s{number}", number) for number in range(count)]
    book = opened(["Student", "Seat"], rows)
    assert book.sheetnames == names
    assert [next(sheet.values) for sheet in book] == [("Student", "Seat")] * len(names)
    assert [row for sheet in book for row in list(sheet.values)[1:]] == rows


def test_a_workbook_keeps_each_value_as_it_is():
    row = ("007", " <a> & é ", "=1+1", 12, date(2030, 1, 7))
    assert list(opened("ABCDE", [row]).active.values)[1] == (*row[:4], datetime(2030, 1, 7))


def test_text_that_a_worksheet_cannot_hold_does_not_spoil_the_file():
    rows = [("a\x01b",), ("_x0041_",), ("x" * 40_000,)]
    data = io.BytesIO(b"".join(workbook.workbook_chunks(["A"], rows)))
    text = zipfile.ZipFile(data).read("xl/worksheets/sheet1.xml").decode()
    assert ">a_x0001_b<" in text
    assert ">_x005F_x0041_<" in text
    assert openpyxl.load_workbook(data).active["A4"].value == "x" * 32_766 + "…"


def test_rows_in_compressed_runs_come_out_as_sorted_gives_them(monkeypatch):
    monkeypatch.setattr(sorting, "RUN_ROWS", 70)
    monkeypatch.setattr(sorting, "BLOCK_ROWS", 9)
    rng = random.Random(1)
    rows = [(rng.randrange(20), rng.random()) for _ in range(500)]
    assert list(sorting.in_order(rows)) == sorted(rows)
    assert list(sorting.in_order(rows, itemgetter(0))) == sorted(rows, key=itemgetter(0))
