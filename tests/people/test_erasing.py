"""Erasing names and addresses leaves none anywhere, and changes nothing else."""

import pytest
from django.core.cache import caches
from pytest_django.asserts import assertContains

from tests.examday.test_examday import release
from tests.imports.pages import preview, upload
from tests.people.named import PEOPLE, held, keep, models_with_traces
from timetabler.accounts.models import Entry
from timetabler.mail.models import LetterState, StoredLetter
from timetabler.mail.outbox import Letter, send_later


@pytest.fixture
def written_to(plan, teammate):
    keep(teammate, plan)
    letters = [
        Letter(code, address, "Your exams", f"Dear {name}")
        for code, (name, _, address) in held(plan).items()
    ]
    send_later(plan.institution, plan=plan, purpose="Notices", letters=letters)
    StoredLetter.objects.filter(person="s1").update(state=LetterState.SENT)
    return plan


def test_nothing_holds_them_afterwards(
    written_to, store_timetable, teammate, owner, django_capture_on_commit_callbacks
):
    plan = written_to
    upload(teammate, plan, enrolments="student,name,exam\ns6,Xanthe Zwicky,DAN1\n")
    live = release(store_timetable(), teammate)
    pending = preview(owner, plan, {"list.csv": PEOPLE.encode()}).context["upload"]
    assert models_with_traces() == {"Contact", "StoredLetter"}
    assert caches["uploads"].has_key(f"{pending.pk}:0")

    url = f"/plans/{plan.pk}/names/erase/"
    assertContains(teammate.get(url), "Erase the names and addresses of 4 people?")
    assert len(held(plan)) == 4
    with django_capture_on_commit_callbacks(execute=True):
        assertContains(teammate.post(url, follow=True), "No names or addresses are kept")
    assert models_with_traces() == set()
    assert not any(caches["uploads"].has_key(f"{pending.pk}:{part}") for part in (0, "preview"))
    assert not StoredLetter.objects.filter(state=LetterState.WAITING).exists()
    assert Entry.objects.latest("pk").text == "Erased all names and addresses, those of 4 people."
    assert (plan.students.count(), plan.steps.count()) == (6, 1)
    assertContains(teammate.get(f"{live.get_absolute_url()}exam-day/sheets/"), "s6")


def test_one_person_or_those_who_have_left_are_erased_alone(written_to, teammate):
    plan, url = written_to, f"/plans/{written_to.pk}/names/erase/"

    def with_letters():
        return sorted(StoredLetter.objects.exclude(address="").values_list("person", flat=True))

    teammate.post(f"{url}?person=s1")
    assert sorted(held(plan)) == with_letters() == ["s2", "s3", "s4"]
    assert Entry.objects.latest("pk").text == "Erased the name and address of s1."

    gone = plan.students.get(code="s4")
    teammate.post(f"/plans/{plan.pk}/students/delete/?row={gone.pk}", {"revision": plan.revision})
    for query in ("only=left", "only=left", "person=nobody"):
        teammate.post(f"{url}?{query}")
        assert sorted(held(plan)) == with_letters() == ["s2", "s3"]


def rename(client, plan, old, new):
    student = plan.students.get(code=old)
    client.post(f"/plans/{plan.pk}/students/{student.pk}/edit/", {"code": new, "exams": "BIO1"})


def test_a_person_is_erased_under_their_former_codes(written_to, teammate):
    plan = written_to
    rename(teammate, plan, "s4", "s44")
    rename(teammate, plan, "s44", "s444")
    assert sorted(held(plan)) == ["s1", "s2", "s3", "s4", "s44", "s444"]
    teammate.post(f"/plans/{plan.pk}/names/erase/?person=s444")
    assert sorted(held(plan)) == ["s1", "s2", "s3"]
    assert StoredLetter.objects.get(person="s4").address == ""


def test_erasing_a_former_code_leaves_the_present_one(written_to, teammate):
    rename(teammate, written_to, "s4", "s44")
    teammate.post(f"/plans/{written_to.pk}/names/erase/?only=left")
    assert sorted(held(written_to)) == ["s1", "s2", "s3", "s44"]
