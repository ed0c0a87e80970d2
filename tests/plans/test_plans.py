import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from solver.exams.formats import itc2007, toronto
from tests.imports.pages import upload
from timetabler.kinds.exams.models import Enrolment, Pin, Student
from timetabler.kinds.exams.sample import sample_university
from timetabler.plans.kinds import kind_of


def import_benchmark(client, name, data, **numbers):
    return client.post("/plans/benchmark/", {"file": SimpleUploadedFile(name, data), **numbers})


def only_problem(institution):
    plan = institution.plans.get()
    return kind_of(plan).problem(plan)


def test_a_new_plan_asks_for_enrolments_and_shows_its_name_as_text(owner):
    page = owner.post("/plans/new/", {"name": "<b>May</b>"}, follow=True).text
    assert "Upload your enrolments" in page
    assert "<h1>&lt;b&gt;May" in page


def test_renaming(owner, plan):
    assert owner.post(f"/plans/{plan.pk}/rename/", {"name": " "}).context["form"].errors
    owner.post(f"/plans/{plan.pk}/rename/", {"name": "Resits"})
    plan.refresh_from_db()
    assert (plan.name, plan.revision) == ("Resits", 0)


def test_deleting_asks_first_and_leaves_nothing(owner, plan, empty_plan, institution):
    Pin.objects.create(exam=plan.exams.first(), period=plan.periods.first())
    assert "cannot be undone" in owner.get(f"/plans/{plan.pk}/delete/").text
    assert institution.plans.count() == 2
    owner.post(f"/plans/{plan.pk}/delete/")
    connection.check_constraints()
    assert institution.plans.get() == empty_plan
    assert not any(model.objects.exists() for model in (Student, Enrolment, Pin))


def test_the_sample_is_stored_whole(owner, institution):
    owner.post("/plans/sample/")
    assert only_problem(institution) == sample_university()


def test_the_sample_keeps_its_words_through_export_and_import(
    owner, institution, empty_plan, monkeypatch
):
    monkeypatch.delenv("REDIS_URL", raising=False)  # or an upload this large waits for a worker
    plan = kind_of(empty_plan).create_sample(institution)
    assert "All Law exams" in owner.get(f"/plans/{plan.pk}/rules/").text
    assert "only in the mornings" in owner.get(f"/plans/{plan.pk}/absences/?q=Whitlock").text
    upload(owner, empty_plan, {"plan.zip": owner.get(f"/plans/{plan.pk}/export/").getvalue()})
    assert kind_of(empty_plan).problem(empty_plan) == sample_university()


@pytest.mark.parametrize("numbers", [{"periods": 3}, {"periods": 3, "seats": 2}])
def test_a_toronto_file_loads_as_it_was_read(owner, institution, numbers):
    text = "0002 0010\n\n0001 0002\n"
    import_benchmark(owner, "tiny.stu", text.encode(), **numbers)
    assert only_problem(institution) == toronto.read(text, "tiny.stu", **numbers)


def test_an_itc2007_file_loads_as_it_was_read(owner, institution, shared):
    file = min((shared / "data/itc2007").glob("*.exam"))
    import_benchmark(owner, file.name, file.read_bytes())
    assert only_problem(institution) == itc2007.read(file.read_text(), file.name)


@pytest.mark.parametrize(
    ("name", "data", "numbers", "message"),
    [
        ("a.stu", b"1 2\n", {}, "how many periods"),
        ("a.stu", b"1 2\n1 x\n", {"periods": 3}, "a.stu, line 2"),
        ("a.exam", b"\xff\xfe", {}, "not UTF-8"),
        ("a.exam", b"[Exams:1]", {"periods": 3}, "its own periods"),
        ("a.pdf", b"1 2\n", {}, "neither"),
    ],
)
def test_a_bad_benchmark_makes_no_plan(owner, institution, name, data, numbers, message):
    assert message in import_benchmark(owner, name, data, **numbers).text
    assert not institution.plans.exists()
