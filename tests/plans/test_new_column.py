"""What docs/extending.md promises of a column that is added to a schema."""

import io
import zipfile
from dataclasses import dataclass, replace

import pytest
from pytest_django.asserts import assertContains

from solver.classes.records import Class
from tests.imports.pages import upload
from tests.plans.pages import problem, submit
from timetabler.kinds.classes import kind, schema
from timetabler.plans.lists import data_lists
from timetabler.plans.record_storage import RecordStorage
from timetabler.tables import cells
from timetabler.tables.table import Column
from timetabler.whatifs.changes import RowChange

LEVEL = Column("level", cells.Whole(0, 9), default=0, about="The year of study.")


@dataclass(frozen=True, slots=True)
class ClassWithLevel(Class):
    level: int = 0


@pytest.fixture
def add_column(monkeypatch):
    """Return a function that makes the manual's two edits to weekly classes."""

    def add():
        table = replace(schema.CLASSES, columns=(*schema.CLASSES.columns, LEVEL))
        extended = replace(schema.SCHEMA, tables=schema.SCHEMA.tables | {"classes": table})
        storage = RecordStorage(extended)
        monkeypatch.setattr(schema, "Class", ClassWithLevel)
        monkeypatch.setattr(schema, "CLASSES", table)
        monkeypatch.setattr(schema, "SCHEMA", extended)
        monkeypatch.setattr(
            kind, "KIND", replace(kind.KIND, storage=storage, lists=data_lists(storage))
        )

    return add


def levels(problem):
    return {event.code: event.level for event in problem.events}


def test_a_new_column_reaches_files_storage_forms_and_export(institution, teammate, add_column):
    plan = institution.plans.create(name="Spring", kind="classes")
    upload(
        teammate,
        plan,
        classes="class,size\nALG,5\nBIO,5\n",
        slots="slot,day,start,end\nA,Mon,9:00,10:00\n",
        rooms="room,seats\nHall,10\n",
        terms="first,last\n2030-03-18,2030-03-22\n",
    )
    add_column()
    assert levels(problem(plan)) == {"ALG": 0, "BIO": 0}

    upload(teammate, plan, classes="class,level\nALG,7\nBIO,1\n")
    assertContains(teammate.get(f"/plans/{plan.pk}/classes/"), "Level")
    row = plan.records.get(table="classes", cells__class="BIO")
    assert submit(teammate, plan, f"classes/{row.pk}/edit/", level=2) == ""
    assert levels(problem(plan)) == {"ALG": 7, "BIO": 2}

    what_if = RowChange("classes", {"class": "ALG", "size": "6"}, "Enlarge ALG")
    assert levels(what_if.apply(problem(plan))) == {"ALG": 7, "BIO": 2}

    packed = b"".join(teammate.get(f"/plans/{plan.pk}/export/").streaming_content)
    archive = zipfile.ZipFile(io.BytesIO(packed))
    (name,) = [name for name in archive.namelist() if name.endswith("classes.csv")]
    lines = archive.read(name).decode().splitlines()
    assert [line.split(",")[-1] for line in lines] == ["level", "7", "2"]
