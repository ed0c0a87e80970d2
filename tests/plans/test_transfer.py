import io
import zipfile
from dataclasses import replace
from datetime import timedelta

import pytest

from tests.imports.pages import upload
from tests.kinds import EXAMS, read_exams
from tests.plans.pages import problem, submit
from timetabler.plans.models import Plan


def exported(client, plan):
    return client.get(f"/plans/{plan.pk}/export/").getvalue()


def tables(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name.split("/")[1]: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def varied_plan(full_plan):
    """With a merge, a course without an exam, and exams known only from enrolments."""
    full_plan.exams.filter(code="CHE1").update(merged_into="BIO1")
    full_plan.exams.filter(code="DAN1").update(no_exam=True)
    for position, code in [(1, "ZOO1"), (0, "-X")]:
        exam = full_plan.exams.create(code=code, position=position)
        exam.enrolments.create(student=full_plan.students.get(code="007"))
    full_plan.settings |= {"weights": {"same_day": 7, "per_student": True}, "most_rooms": 2}
    full_plan.save()
    return full_plan


def test_an_export_reads_as_the_same_problem(owner, varied_plan, tmp_path):
    zipfile.ZipFile(io.BytesIO(exported(owner, varied_plan))).extractall(tmp_path)
    folder = tmp_path / "january-exams"
    assert read_exams(folder) == problem(varied_plan)
    assert "'=SUM" in (folder / "exams.csv").read_text(encoding="utf-8-sig")


def test_an_export_imports_again_unchanged(owner, varied_plan, empty_plan, settings):
    memory = {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}
    settings.CACHES = {"default": memory, "uploads": memory}
    first = exported(owner, varied_plan)
    upload(owner, empty_plan, {"january-exams.zip": first})
    assert problem(empty_plan) == problem(varied_plan)
    assert tables(exported(owner, empty_plan)) == tables(first)


def test_the_templates_make_a_plan(owner, plan, tmp_path):
    for table in ("enrolments", "exams", "periods", "rooms", "rules", "pins", "absences"):
        response = owner.get(f"/plans/{plan.pk}/templates/{table}.csv")
        (tmp_path / f"{table}.csv").write_bytes(response.getvalue())
    assert read_exams(tmp_path).absences
    assert owner.get(f"/plans/{plan.pk}/templates/other.csv").status_code == 404


def test_a_full_copy_differs_only_in_its_dates(owner, varied_plan):
    before = problem(varied_plan)
    assert submit(owner, varied_plan, "copy/", name="Next", parts=[*EXAMS.tables, "closures"]) == ""
    later = [replace(each, start=each.start + timedelta(weeks=52)) for each in before.periods]
    assert problem(Plan.objects.get(name="Next")) == replace(before, periods=tuple(later))
    assert problem(varied_plan) == before


def test_a_copy_leaves_behind_what_names_something_missing(owner, full_plan):
    submit(owner, full_plan, "copy/", name="Next", parts=["exams", "periods", "rules", "pins"])
    copy = problem(Plan.objects.get(name="Next"))
    assert [rule.kind for rule in copy.rules] == ["before", "consecutive", "periods"]
    assert (copy.pins[0].rooms, copy.sittings, copy.absences) == ((), {}, ())


def test_pins_cannot_be_copied_alone(owner, plan):
    assert "need the exams and periods" in submit(owner, plan, "copy/", name="N", parts=["pins"])
    assert Plan.objects.count() == 1
