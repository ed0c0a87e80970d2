"""Who sees an upload, how long its files are held, and what happens when a worker dies."""

from datetime import timedelta
from uuid import UUID

import pytest
from django.core.cache import caches
from django.db import connection
from django.utils import timezone

from tests.imports.pages import confirm, preview, submit
from timetabler.imports import flow, jobs
from timetabler.imports.models import LIFETIME, Upload

FILE = "student,exam,name\n1,ART1,Private Name\n2,ART1,Other Name\n"


@pytest.fixture
def page(owner, plan):
    return preview(owner, plan, enrolments=FILE)


@pytest.fixture
def tickets(monkeypatch):
    """Every upload counts as large, and its messages come here."""
    sent = []
    monkeypatch.setenv("REDIS_URL", "memory://")
    monkeypatch.setattr(flow, "SMALL_BYTES", 0)
    monkeypatch.setattr(flow, "send", lambda ticket: sent.append(UUID(ticket)))
    return sent


def test_only_its_maker_sees_an_upload(page, plan, teammate, viewer, outsider, client):
    url = page.request["PATH_INFO"]
    assert "Private Name" in page.text
    assert "no-store" in page["Cache-Control"]
    for each in (url, f"{url}submit/", f"{url}cancel/"):
        assert teammate.post(each).url == f"/plans/{plan.pk}/upload/"
    for each in (f"/plans/{plan.pk}/upload/", url, f"{url}submit/", f"{url}cancel/"):
        assert (viewer.post(each).status_code, outsider.post(each).status_code) == (403, 404)
        assert client.get(each).url.startswith("/sign-in/")
    assert Upload.objects.get().state == "ready"


@pytest.mark.parametrize("ending", ["confirm", "cancel", "delete"])
def test_the_files_are_erased(owner, plan, page, held, ending, django_capture_on_commit_callbacks):
    assert held()
    with django_capture_on_commit_callbacks(execute=True):
        if ending == "confirm":
            confirm(owner, page)
        elif ending == "cancel":
            owner.post(f"{page.request['PATH_INFO']}cancel/")
        else:
            owner.post(f"/plans/{plan.pk}/delete/")
    assert (held(), Upload.objects.count()) == ([], 0)


def test_unmapped_columns_never_reach_the_database(owner, plan):
    statements = []

    def note(execute, sql, params, many, context):
        statements.append(f"{sql} {params}")
        return execute(sql, params, many, context)

    with connection.execute_wrapper(note):
        confirm(owner, preview(owner, plan, enrolments=FILE))
    assert "INSERT INTO plans_enrolment" in "".join(statements)
    assert "Private Name" not in "".join(statements)


def test_an_upload_expires(owner, page, held):
    latest = (timezone.now() + LIFETIME).timestamp()
    assert max(caches["uploads"]._expire_info[key] for key in held()) <= latest
    Upload.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert "That upload is over" in confirm(owner, page).text


def test_files_lost_with_the_broker_are_asked_for_again(owner, page):
    caches["uploads"].clear()
    assert "Upload them again" in confirm(owner, page).text


def test_an_old_preview_cannot_confirm_a_newer_reading(owner, plan, page):
    submit(owner, page, f0_use="replace")
    assert "out of date" in confirm(owner, page).text
    assert plan.students.count() == 5


def test_a_large_upload_goes_through_a_worker_once(owner, plan, tickets):
    page = preview(owner, plan, enrolments=FILE)
    url = page.request["PATH_INFO"]
    assert "Waiting for a worker" in page.text
    jobs.work(tickets.pop())
    assert owner.get(url, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert "<progress" in confirm(owner, owner.get(url)).text
    (ticket,) = tickets
    jobs.work(ticket)
    jobs.work(ticket)
    assert "Imported." in owner.get(url, follow=True).text
    plan.refresh_from_db()
    assert (plan.students.count(), plan.revision) == (7, 1)


def test_a_job_whose_worker_dies_is_tried_once_more(owner, plan, tickets, held):
    url = preview(owner, plan, enrolments=FILE).request["PATH_INFO"]
    Upload.objects.update(claimed=True)
    owner.get(url)
    assert len(set(tickets)) == 2
    Upload.objects.update(claimed=True)
    owner.get(url)
    assert "The worker stopped twice" in owner.get(url, follow=True).text
    assert [key for key in held() if not key.endswith(":sent")] == []
