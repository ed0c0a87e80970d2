"""Names and addresses come in by the preview's ticks, and go with the plan."""

import io
import zipfile

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from tests.imports.pages import agree, confirm, form_fields, preview, submit, upload
from tests.people.named import PEOPLE, held, keep, models_with_traces, ticked
from timetabler.accounts.models import Entry
from timetabler.imports import flow
from timetabler.people.contacts import addresses_of, names_of, people_with_address
from timetabler.people.models import Contact
from timetabler.plans.kinds import all_kinds, kind_named
from timetabler.tables.contacts import Keep
from timetabler.tables.folders import read_folder

ENROLMENTS = """Student ID,Name,Email,Course
s1,Ottoline Zwicky,OZW@students.example.edu,ART1
s2,Yusra Quennell,yqu@students.example.edu,ART1
s1,Ottoline Zwicky,ozw@students.example.edu,BIO1
"""


def test_nothing_is_kept_unless_it_is_ticked(empty_plan, teammate):
    page = preview(teammate, empty_plan, enrolments=ENROLMENTS)
    assertContains(page, "Keep the names")
    assertContains(page, "Keep the e-mail addresses")
    fields = form_fields(page.text)
    assert (fields["f0-column_1"], fields["f0-column_2"]) == ("", "")
    assertContains(confirm(teammate, page), "Imported.")
    assert models_with_traces() == set()


def test_each_tick_keeps_its_own_columns_and_is_not_remembered(empty_plan, teammate):
    page = ticked(teammate, preview(teammate, empty_plan, enrolments=ENROLMENTS), "keep_addresses")
    assertContains(page, "The column Name is not read")
    assertContains(confirm(teammate, page), "2 addresses")
    assert names_of(empty_plan.pk) == {}
    assert people_with_address(empty_plan.pk, " Ozw@students.example.edu") == ["s1"]

    page = preview(teammate, empty_plan, enrolments=ENROLMENTS)
    assert "f0-keep_addresses" not in form_fields(page.text)
    confirm(teammate, ticked(teammate, page, "keep_names"))
    assert held(empty_plan)["s1"] == ("Ottoline Zwicky", "Zwicky", "ozw@students.example.edu")
    assert models_with_traces() == {"Contact"}
    assert list(Entry.objects.filter(text__startswith="Kept").values_list("text", flat=True)) == [
        "Kept the addresses in enrolments.csv. Addresses: 2 added.",
        "Kept the names in enrolments.csv. Names: 2 added.",
    ]


def test_a_program_asks_for_them_when_it_begins_the_upload(empty_plan, teammate):
    files = [("enrolments.csv", ENROLMENTS.encode())]
    begun = flow.begin(empty_plan, teammate.user, files, keep=Keep(names=True))
    begun.refresh_from_db()
    flow.confirm(begun)
    assert held(empty_plan)["s2"] == ("Yusra Quennell", "Quennell", "")


def test_a_list_of_people_changes_no_data(plan, teammate):
    page = preview(teammate, plan, {"list.csv": PEOPLE.encode()})
    assertContains(page, "nothing to import until you choose")
    assertContains(keep(teammate, plan), "The plan now has 4 names and 4 addresses.")
    assert (plan.revision, plan.steps.count()) == (0, 0)
    assert names_of(plan.pk, ["s1", "s5"]) == {"s1": "Ottoline Zwicky"}


def test_a_column_under_any_heading_can_be_chosen_and_is_then_offered(plan, teammate):
    files = {"x.csv": b"student,exam,Reach at\ns1,ART1,ozw@students.example.edu\n"}
    page = preview(teammate, plan, files)
    assertNotContains(page, "Keep the e-mail addresses")
    confirm(teammate, submit(teammate, page, f0_column_2="contact_email"))
    assert addresses_of(plan.pk) == {"s1": "ozw@students.example.edu"}
    assertContains(preview(teammate, plan, files), "From Reach at.")


def test_a_later_file_updates_only_those_whom_it_mentions(plan, teammate):
    keep(teammate, plan)
    later = b"Student ID,Email\nS1,new@example.edu\ns2,\ns3,wrong\ns9,who@example.edu\n"
    page = ticked(teammate, preview(teammate, plan, {"new.csv": later}))
    assertContains(page, "new.csv lists 1 person whom the plan does not have: s9.")
    assertContains(page, "for s3, the address is &#x27;wrong&#x27;")
    agree(teammate, page)
    assert addresses_of(plan.pk) == {
        "s1": "new@example.edu",
        "s3": "bol@students.example.edu",
        "s4": "xab@students.example.edu",
    }
    assert len(names_of(plan.pk)) == 4


def test_files_that_disagree_and_shared_addresses_are_named(plan, teammate):
    files = {
        "a.csv": b"Student ID,Email\ns1,one@example.edu\ns2,both@example.edu\n",
        "b.csv": b"Student ID,Email\ns3,both@example.edu\ns1,two@example.edu\n",
    }
    page = ticked(teammate, preview(teammate, plan, files))
    assert page.context["preview"].warnings == [
        "b.csv, line 3: for s1, the address is two@example.edu here, but one@example.edu in "
        "a.csv, line 2. Neither is kept.",
        "b.csv, line 2: both@example.edu is the address of more than one person: s2, s3. "
        "It will get the mail of each.",
    ]
    confirm(teammate, page)
    assert sorted(addresses_of(plan.pk)) == ["s2", "s3"]


def test_an_undo_leaves_them(empty_plan, teammate):
    keep(teammate, empty_plan, ENROLMENTS)
    step = empty_plan.steps.get()
    teammate.post(step.undo_url, {"revision": empty_plan.revision}, follow=True)
    assert not empty_plan.students.exists()
    assertContains(teammate.get(f"/plans/{empty_plan.pk}/names/"), "2 people are no longer in")


@pytest.mark.parametrize("kind", ["classes", "sections", "roster"])
def test_the_people_of_every_kind_are_named_exported_and_imported(
    kind, institution, teammate, tmp_path
):
    plan = kind_named(kind).create_sample(institution)
    code = min(kind_named(kind).storage.people(plan))
    keep(teammate, plan, f'person,name,surname,email\n"{code}",=Wang Fang,=Wang,-w@example.edu\n')
    assert held(plan) == {code: ("=Wang Fang", "=Wang", "-w@example.edu")}
    assertContains(teammate.get(f"/plans/{plan.pk}/names/?q=fang"), "-w@example.edu")

    archive = b"".join(teammate.get(f"/plans/{plan.pk}/export/"))
    other = institution.plans.create(name="Other", kind=kind)
    upload(teammate, other, {"plan.zip": archive})
    assert held(other) == {}
    keep(teammate, other, archive, "plan.zip")
    assert held(other) == held(plan)

    zipfile.ZipFile(io.BytesIO(archive)).extractall(tmp_path)
    (file,) = tmp_path.glob("*/contacts.csv")
    assert "'=Wang Fang,'=Wang,'-w@example.edu" in file.read_text()
    warnings = []
    assert read_folder(kind_named(kind).schema, file.parent, warnings.append).events
    assert f"{file} is not read: a timetable needs no names or addresses." in warnings


def test_students_and_staff_of_exams_survive_an_export_but_not_a_copy(plan, teammate, empty_plan):
    plan.exams.filter(code="ART1").update(staff=["Dr Ray"])
    keep(teammate, plan)
    keep(teammate, plan, "Name,Email\nDr Ray,ray@example.edu\n")
    assert addresses_of(plan.pk, ["Dr Ray"]) == {"Dr Ray": "ray@example.edu"}
    keep(teammate, empty_plan, b"".join(teammate.get(f"/plans/{plan.pk}/export/")), "plan.zip")
    assert held(empty_plan) == held(plan)
    assert Entry.objects.filter(text="Exported the plan's data, with names and addresses.").exists()

    parts = ["exams", "enrolments", "periods", "rooms"]
    copying = {"name": "Next", "first_day": "2031-01-06", "parts": parts}
    teammate.post(f"/plans/{plan.pk}/copy/", copying)
    copy = plan.institution.plans.get(name="Next")
    assert (copy.students.count(), held(copy)) == (5, {})


def test_a_renamed_student_keeps_their_name(plan, teammate):
    keep(teammate, plan)
    student = plan.students.get(code="s4")
    teammate.post(f"/plans/{plan.pk}/students/{student.pk}/edit/", {"code": "s44", "exams": "BIO1"})
    assert held(plan)["s44"] == ("Xanthe Abara", "Abara", "xab@students.example.edu")


def test_students_who_swap_codes_keep_their_own_addresses(plan, teammate):
    keep(teammate, plan)
    for old, new in (("s4", "spare"), ("s3", "s4"), ("spare", "s3")):
        student = plan.students.get(code=old)
        fields = {"code": new, "exams": "BIO1"}
        teammate.post(f"/plans/{plan.pk}/students/{student.pk}/edit/", fields)
    assert addresses_of(plan.pk, ["s3", "s4"]) == {
        "s3": "xab@students.example.edu",
        "s4": "bol@students.example.edu",
    }


def test_a_renamed_person_on_a_roster_keeps_their_address(institution, teammate):
    plan = institution.plans.create(name="Ward", kind="roster")
    page = preview(teammate, plan, {"ward.csv": b"Name,Email\nAn Lee,ann@example.edu\n"})
    assertContains(page, "Viewers see that as their code")
    confirm(teammate, ticked(teammate, page))
    row = plan.records.get(table="people")
    teammate.post(f"/plans/{plan.pk}/people/{row.pk}/edit/", {"person": "Ann Lee"})
    assert addresses_of(plan.pk, ["Ann Lee"]) == {"Ann Lee": "ann@example.edu"}


def test_they_go_with_the_plan(plan, teammate):
    keep(teammate, plan)
    teammate.post(f"/plans/{plan.pk}/delete/")
    assert models_with_traces() == set()


def test_no_sample_has_any(institution):
    for kind in all_kinds():
        kind.create_sample(institution)
    assert not Contact.objects.exists()


def test_a_forms_responses_give_the_addresses_of_a_rosters_people(institution, teammate):
    plan = institution.plans.create(name="Ward", kind="roster")
    responses = (
        b"Timestamp,Email Address,Your name,Days\n"
        b'2027-02-01 10:00,ann@example.edu,Ann Lee,"2027-03-14, 2027-03-15"\n'
    )
    page = submit(teammate, preview(teammate, plan, {"form.csv": responses}), f0_question_0="0")
    confirm(teammate, ticked(teammate, page))
    assert addresses_of(plan.pk) == {"Ann Lee": "ann@example.edu"}
