import io
import random
import zipfile

import pytest

from tests.imports.pages import confirm, preview, upload
from timetabler.imports import unpacking
from timetabler.kinds.exams.storage import STORAGE


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return data.getvalue()


def test_an_exported_plan_imports_unchanged(owner, plan, empty_plan):
    upload(
        owner,
        plan,
        exams="exam,title,staff,no_exam,merged_into\nART1,=1+1,T1,,\nBIO1,,,,ART1\nDAN1,,,yes,\n",
        rules="rule,exams,values,weight\nbefore,ART1 CHE1,,\nrooms,CHE1,HALL,5\n",
        pins="exam,period,rooms\nART1,P1,HALL\n",
        absences="person,role,periods\nT1,staff,P2 P3\n",
        settings="setting,value\nsame_day,7\n",
    )
    export = {"plan.zip": owner.get(f"/plans/{plan.pk}/export/").getvalue()}
    upload(owner, empty_plan, export)
    assert STORAGE.problem(empty_plan) == STORAGE.problem(plan)
    again = preview(owner, plan, export).context["preview"].changes
    assert again
    assert not any(tally.count for change in again for tally in change.tallies)


def test_only_the_tables_of_a_zipped_folder_are_read(owner, plan):
    files = {"d/rooms.csv": "room,seats\nA,9\n", "__MACOSX/d/._rooms.csv": "x", "d/a.pdf": "x"}
    page = preview(owner, plan, {"d.zip": zipped(files)})
    assert "not read: __MACOSX/d/._rooms.csv in d.zip, d/a.pdf in d.zip." in page.text
    confirm(owner, page)
    assert [room.code for room in plan.rooms.all()] == ["HALL", "LAB", "A"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a.csv": b"x" * (2**20 + 1)}, "a.csv is over the limit of 1 MB"),
        ({"a.zip": zipped({"b.csv": "x" * 2**21})}, "b.csv in a.zip is over the limit of 1 MB"),
        ({"a.zip": zipped({f"{n}.csv": "x" for n in range(21)})}, "limit of 20 files"),
        ({"a.zip": zipped({"b.pdf": "x"})}, "a.zip holds no CSV"),
        ({"a.zip": b"not a zip"}, "a.zip cannot be unzipped"),
    ],
)
def test_a_refusal_names_the_file_and_holds_nothing(owner, plan, monkeypatch, held, files, message):
    monkeypatch.setattr(unpacking, "MOST_MEGABYTES", 1)
    assert message in preview(owner, plan, files).text
    assert (held(), plan.uploads.count()) == ([], 0)


@pytest.mark.parametrize("name", ["rooms.csv", "a.zip"])
def test_damaged_files_give_a_page_and_no_fault(owner, plan, caplog, name):
    chance, text = random.Random(1), b"room,seats\nA,9\nB,10\n"
    whole = zipped({"rooms.csv": text}) if name == "a.zip" else text
    for _ in range(15):
        data = bytearray(whole)
        for at in chance.sample(range(len(data)), 4):
            data[at] = chance.randrange(256)
        assert preview(owner, plan, {name: bytes(data)}).status_code == 200
    assert not caplog.records
