"""A department corrects and confirms its exams, and the schedulers see who has."""

from datetime import UTC, date, datetime

import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from tests.department_fixtures import ask
from tests.imports.pages import form_fields
from tests.plans.pages import edit
from timetabler.departments import consulting
from timetabler.departments.models import consultation_of
from timetabler.departments.progress import survey


@pytest.fixture
def send(opened, arts):
    def post(shown=None, confirm=True, **changes):
        """`ART1_minutes=90` sets that exam's field on the page, as it is now or was `shown`."""
        url = f"/plans/{opened.pk}/department/"
        fields = form_fields((shown or arts.get(url)).text)
        for name, value in changes.items():
            code, _, column = name.partition("_")
            fields[f"row{opened.exams.get(code=code).pk}-{column}"] = value
        if confirm:
            fields["confirm"] = "yes"
        page = arts.post(url, fields, follow=True)
        opened.refresh_from_db()
        return page

    return post


def confirmed(plan):
    return [each.confirmed for each in survey(plan).departments]


def test_one_form_corrects_and_confirms_every_exam(opened, send, teammate):
    opened.rooms.filter(code="LAB").update(features=["computers"])
    page = send(
        ART1_minutes=90,
        ART1_seating="spaced",
        ART1_features="computers",
        ART1_staff="Dr Roe; Ann Lee",
        DAN1_no_exam="on",
    )
    assertContains(page, "Changed 2 exams. Confirmed 2 exams.")
    art = opened.exams.get(code="ART1")
    assert (art.minutes, art.seating, art.features) == (90, "spaced", ["computers"])
    assert art.staff == ["Dr Roe", "Ann Lee"]
    assert opened.exams.get(code="DAN1").no_exam
    [step] = opened.steps.all()
    assert (step.who, step.text) == ("Artist", "Arts changed 2 exams.")
    assert "Paper ART1 (ART1): length from “2 h” to “1 h 30 min”" in step.detail
    assert opened.institution.entries.filter(text__contains=step.detail).exists()
    assertContains(teammate.get(f"/plans/{opened.pk}/departments/"), "1 of 2 departments answered")


def test_confirming_alone_changes_nothing_in_the_plan(opened, send):
    opened.exams.filter(code="ART1").update(staff=["Roe, A", "de Vries"], features=["big desks"])
    revision = opened.revision
    assertContains(send(confirm=False), "Nothing was changed")
    assert confirmed(opened) == [0, 0]
    send()
    assert (opened.revision, opened.steps.count(), confirmed(opened)) == (revision, 0, [2, 0])


def test_staff_are_shown_plainly_and_can_be_added_to(opened, send, arts):
    opened.exams.filter(code="ART1").update(staff=["Dr Roe", "Lee, Ann"])
    shown = arts.get(f"/plans/{opened.pk}/department/").context["forms"][0]["staff"].value()
    assert shown.startswith("Dr Roe; ")
    send(ART1_staff=f"{shown}; Jo de Vries")
    assert opened.exams.get(code="ART1").staff == ["Dr Roe", "Lee, Ann", "Jo de Vries"]


def test_a_confirmation_outlasts_a_rename_but_not_a_change(opened, send, teammate, arts):
    send()
    assert edit(teammate, opened, "exams", "ART1", code="ART9") == ""
    assert confirmed(opened) == [2, 0]
    assert edit(teammate, opened, "exams", "DAN1", minutes=60) == ""
    assert confirmed(opened) == [1, 0]
    assertContains(arts.get(f"/plans/{opened.pk}/department/"), "Changed since", 1)


@pytest.mark.parametrize("minutes", ["soon", "0", ""])
def test_a_fault_stores_nothing_and_keeps_what_was_typed(opened, send, minutes):
    page = send(ART1_minutes=minutes, DAN1_staff="Dr Roe")
    assertContains(page, "Nothing was saved. See the notes at Paper ART1 (ART1).")
    assertContains(page, 'value="Dr Roe"')
    assert (opened.steps.count(), confirmed(opened)) == (0, [0, 0])


def test_a_change_made_meanwhile_is_pointed_out_once(opened, send, teammate, arts):
    shown = arts.get(f"/plans/{opened.pk}/department/")
    edit(teammate, opened, "exams", "ART1", minutes=60)
    page = send(shown, ART1_minutes=90)
    assertContains(page, "Somebody has just changed this (Length: 1 h;")
    assert opened.exams.get(code="ART1").minutes == 60
    send(page)
    assert opened.exams.get(code="ART1").minutes == 90


def test_a_feature_that_no_room_has_is_pointed_out(send):
    assertContains(send(ART1_features="piano"), "needs “piano”, which no room has")


def test_a_length_that_fits_no_period_is_pointed_out(opened, send):
    opened.periods.update(minutes=180)
    assertContains(send(ART1_minutes=900), "lasts 15 h, but the longest period is 3 h.")
    assertNotContains(send(ART1_minutes=180), "the longest period")


def test_another_departments_exam_cannot_be_changed(opened, send, science):
    theirs = science.get(f"/plans/{opened.pk}/department/")
    assertContains(send(theirs, BIO1_minutes=30), "nothing was saved")
    opened.exams.filter(code="BIO1").update(merged_into="ART1")
    assertContains(send(ART1_no_exam="on"), "BIO1, of another department, is sat as ART1")
    assert (opened.steps.count(), confirmed(opened)) == (0, [0, 0])


@pytest.mark.parametrize(
    ("merged", "main", "change"),
    [
        ("BIO1", "ART1", {"ART1_minutes": 90}),
        ("BIO1", "ART1", {"ART1_seating": "spaced"}),
        ("ART1", "BIO1", {"ART1_seating": "spaced"}),
    ],
)
def test_a_shared_exam_keeps_its_length_and_seating(opened, send, merged, main, change):
    opened.exams.filter(code=merged).update(merged_into=main)
    assertContains(send(**change), "BIO1, of another department, is sat")
    assert (opened.steps.count(), confirmed(opened)) == (0, [0, 0])
    assertContains(send(ART1_staff="Dr Roe"), "Changed 1 exam.")


def test_an_exam_of_one_departments_codes_can_be_changed(opened, send):
    opened.exams.filter(code="DAN1").update(merged_into="ART1")
    assertContains(send(ART1_minutes=150, ART1_seating="spaced"), "Changed 1 exam.")


def test_a_long_list_is_confirmed_a_page_at_a_time(opened, send, monkeypatch):
    monkeypatch.setattr("timetabler.departments.views.confirming.EVENTS_ON_A_PAGE", 1)
    second = send()
    assert [form.event.code for form in second.context["forms"]] == ["DAN1"]
    assertContains(send(second), "Arts has asked for no rules")
    assert confirmed(opened) == [2, 0]


def test_after_the_last_day_only_a_scheduler_can_answer(opened, send, arts, teammate):
    shown = arts.get(f"/plans/{opened.pk}/department/")
    teammate.post(f"/plans/{opened.pk}/departments/close/")
    page = send(shown, ART1_minutes=90)
    assertContains(page, "not open for answers, so nothing was changed")
    assertNotContains(page, "Confirm 2 exams")
    ask(arts, opened)
    assert (opened.steps.count(), opened.requests.count(), confirmed(opened)) == (0, 0, [0, 0])
    ask(teammate, opened)
    assert [(each.department, each.who) for each in opened.requests.all()] == [("Arts", "Teammate")]


@pytest.mark.parametrize(("hour", "is_open"), [(22, True), (23, False)])
def test_the_last_day_ends_by_the_institutions_clock(divided, owner, monkeypatch, hour, is_open):
    consulting.open_until(divided, owner.user, closes=date(2030, 6, 3), note="")
    monkeypatch.setattr(timezone, "now", lambda: datetime(2030, 6, 3, hour, 30, tzinfo=UTC))
    assert consultation_of(divided).is_open == is_open


def test_reminders_reach_only_those_who_have_not_answered(opened, send, science, teammate, deliver):
    send()
    office = f"/plans/{opened.pk}/departments/"
    assertContains(teammate.post(f"{office}remind/", follow=True), "Reminded ", 1)
    [message] = deliver()
    assert message["To"] == "scientist@example.edu"
    assert message["Subject"] == "January exams: your exams are still to be confirmed"
    assert "Science & Maths, 0 of 2 confirmed" in message.get_content()
    [link] = [word for word in message.get_content().split() if word.startswith("http")]
    assertContains(science.get(link[link.index("/plans/") :]), "Paper BIO1")
    teammate.post(office, {"closes": "2999-01-01", "note": "A new date.", "tell": "yes"})
    assert ["A new date." in each.get_content() for each in deliver()] == [True, True]


def test_without_a_mail_server_the_page_says_so(opened, science, teammate):
    page = teammate.post(f"/plans/{opened.pk}/departments/remind/", follow=True)
    assertContains(page, "Reminders need a mail server")
    assert (opened.mailings.count(), opened.reminders.count()) == (0, 0)
