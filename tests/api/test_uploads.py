"""Uploading through the API."""

from uuid import UUID

import pytest

from tests.api.programs import at, error_of
from timetabler import broker
from timetabler.imports import flow, jobs
from timetabler.people.contacts import addresses_of, names_of
from timetabler.plans.kinds import kind_named

GYM = {"rooms.csv": "room,seats\nGYM,80\n"}


def rooms(plan):
    return sorted(plan.rooms.values_list("code", flat=True))


@pytest.fixture
def queued(monkeypatch):
    """Every upload counts as large, and its ticket waits here for the test to be the worker."""
    tickets = []
    monkeypatch.setattr(flow, "SMALL_BYTES", 0)
    monkeypatch.setattr(broker, "is_configured", lambda: True)
    monkeypatch.setattr(flow, "send", lambda ticket: tickets.append(UUID(ticket)))
    return tickets


def test_a_dry_run_answers_as_the_upload_does_and_stores_nothing(sync, plan, held):
    tried = sync.upload(plan, GYM, mode="add", dry_run="true").json()
    assert (tried["done"], tried["stored"]) == (True, False)
    assert tried["changes"] == [
        {"table": "rooms", "added": 1, "removed": 0, "changed": 0, "rows": 3}
    ]
    assert rooms(plan) == ["HALL", "LAB"]
    assert not plan.steps.exists()
    assert [key.rpartition(":")[2] for key in held()] == ["outcome"]

    stored = sync.upload(plan, GYM, mode="add").json()
    assert (stored["stored"], stored["changes"]) == (True, tried["changes"])
    assert rooms(plan) == ["GYM", "HALL", "LAB"]
    assert sync.read(stored["url"]) == stored


def test_what_is_held_goes_with_the_plan(sync, plan, held, django_capture_on_commit_callbacks):
    sync.upload(plan, GYM, mode="add")
    with django_capture_on_commit_callbacks(execute=True):
        plan.delete()
    assert held() == []


def test_replacing_much_of_a_table_must_be_allowed(sync, plan):
    _, (detail,) = error_of(sync.upload(plan, GYM, mode="replace"), 422)
    assert detail["message"].startswith("This would remove 2 of the 2 rooms. Send allow_removals")
    assert rooms(plan) == ["HALL", "LAB"]
    assert sync.upload(plan, GYM, mode="replace", allow_removals="true").json()["stored"]
    assert rooms(plan) == ["GYM"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("exams.csv", "exam,minutes\nART1,60\nBIO1,long\n", "long"),
        ("pins.csv", "exam,period\nART1,P1\nBIO1,P99\n", "P99"),
    ],
)
def test_an_error_has_its_place_and_cause_and_no_file_is_stored(sync, plan, name, text, cause):
    error, (detail,) = error_of(sync.upload(plan, GYM | {name: text}, mode="add"), 422)
    assert error == "Nothing was imported."
    assert (detail["file"], detail["line"]) == (name, 3)
    assert cause in detail["message"]
    assert rooms(plan) == ["HALL", "LAB"]


def test_what_the_preview_would_ask_is_not_guessed(sync, plan):
    text = "student,exam,status\ns8,ART1,Enrolled\ns9,ART1,Zq\n"
    _, (detail,) = error_of(sync.upload(plan, {"enrolments.csv": text}, mode="add"), 422)
    assert "Zq" in detail["message"]
    assert "Upload page" in detail["message"]
    assert plan.students.count() == 5


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({}, "mode"),
        ({"mode": "merge"}, "mode"),
        ({"mode": "add", "dry-run": "true"}, "dry-run"),
        ({"mode": "add", "table": "halls"}, "table"),
    ],
)
def test_a_wrong_option_stores_nothing(sync, plan, options, field):
    _, (detail,) = error_of(sync.upload(plan, GYM, **options), 422)
    assert detail["field"] == field
    assert rooms(plan) == ["HALL", "LAB"]


def test_names_and_addresses_are_kept_only_when_asked(sync, plan):
    files = {"enrolments.csv": "student,exam,name,email\ns1,ART1,Student One,s1@example.edu\n"}
    sync.upload(plan, files, mode="add")
    assert (names_of(plan.pk), addresses_of(plan.pk)) == ({}, {})
    sync.upload(plan, files, mode="add", keep_names="true")
    assert (names_of(plan.pk), addresses_of(plan.pk)) == ({"s1": "Student One"}, {})
    files = {"enrolments.csv": "student,exam,name,email\ns2,ART1,Student Two,s2@example.edu\n"}
    sync.upload(plan, files, mode="add", keep_addresses="true")
    assert names_of(plan.pk) == {"s1": "Student One"}
    assert addresses_of(plan.pk) == {"s2": "s2@example.edu"}


def test_the_worker_stores_a_large_upload_whether_or_not_it_is_followed(sync, plan, queued):
    begun = sync.upload(plan, GYM, mode="add")
    assert (begun.status_code, begun.json()["done"]) == (202, False)
    assert sync.get(begun.json()["url"]).status_code == 202
    assert begun.json()["url"] in error_of(sync.upload(plan, GYM, mode="add"), 409)[0]
    (ticket,) = queued
    jobs.work(ticket)
    assert rooms(plan) == ["GYM", "HALL", "LAB"]
    assert sync.read(begun.json()["url"])["changes"][0]["added"] == 1


def test_a_large_upload_is_refused_where_it_is_followed(sync, plan, queued):
    begun = sync.upload(plan, {"rooms.csv": "room,seats\nGYM,many\n"}, mode="add")
    jobs.work(*queued)
    _, (detail,) = error_of(sync.get(begun.json()["url"]), 422)
    assert (detail["file"], detail["line"]) == ("rooms.csv", 2)


def test_another_kind_of_plan_takes_its_own_tables(sync, institution):
    plan = kind_named("sections").create_sample(institution)
    (change,) = sync.upload(plan, GYM, mode="add", table="rooms").json()["changes"]
    assert (change["table"], change["added"]) == ("rooms", 1)
    assert sync.read(at(plan))["kind"] == "sections"
