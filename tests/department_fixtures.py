"""The small plan, opened to two departments: Arts has ART1 and DAN1, and Science the others."""

from datetime import timedelta

import pytest
from django.utils import timezone

from tests.web_fixtures import signed_in
from timetabler.accounts.models import Role
from timetabler.departments import consulting

SCIENCE = "Science & Maths"


def acting_for(institution, name, *departments):
    client = signed_in(institution, name, Role.DEPARTMENT)
    client.user.member.departments = list(departments)
    client.user.member.save()
    return client


def ask(client, plan, exams="ART1", kind="periods", reason="Our examiner leaves.", **fields):
    """Send the form of a new request, by default for Tuesday, and follow it."""
    usual = {"which": "listed", "weight": "", "periods": ["P3", "P4"]}
    given = usual | {"exams": exams, "kind": kind, "reason": reason} | fields
    return client.post(f"/plans/{plan.pk}/department/requests/new/", given, follow=True)


def decide(client, asked, decision="accepted", **fields):
    asked.refresh_from_db()
    given = {"decision": decision, "strength": "must", "version": asked.version} | fields
    page = client.post(asked.get_absolute_url(), given, follow=True)
    asked.refresh_from_db()
    asked.plan.refresh_from_db()
    return page


def comment(client, plan, exam, text):
    url = f"/plans/{plan.pk}/department/timetable/?about={exam}"
    return client.post(url, {"text": text}, follow=True)


@pytest.fixture
def divided(plan):
    with plan.changing():
        plan.exams.filter(code__in=["ART1", "DAN1"]).update(department="Arts")
        plan.exams.filter(code__in=["BIO1", "CHE1"]).update(department=SCIENCE)
    return plan


@pytest.fixture
def opened(divided, teammate):
    closes = timezone.localdate() + timedelta(days=7)
    consulting.open_until(divided, teammate.user, closes=closes, note="")
    return divided


@pytest.fixture
def arts(institution):
    return acting_for(institution, "artist", "ARTS")


@pytest.fixture
def science(institution):
    return acting_for(institution, "scientist", SCIENCE)
