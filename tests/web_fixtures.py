"""An institution with a small plan, and a signed-in client for each kind of visitor."""

import re
from datetime import date, time

import pytest
from django.test import Client

from timetabler.accounts.models import Institution, Member, Role, User
from timetabler.kinds.exams.models import Enrolment

BLOCK_TAG = r" ?(</?(?:p|div|li|td|th|dd|h[1-3]|option|text)\b[^>]*>) ?"

ENROLMENTS = {
    "ART1": ["s1", "s2"],
    "BIO1": ["s1", "s3", "s4"],
    "CHE1": ["s2", "s3"],
    "DAN1": ["s5"],
}


def collapsed(html):
    """Return `html` without the white space that a browser ignores."""
    return re.sub(BLOCK_TAG, r"\1", re.sub(r"[ \n]+", " ", html))


class PageClient(Client):
    """A client whose pages read the same however their templates are wrapped."""

    def request(self, **request):
        response = super().request(**request)
        if response.get("Content-Type", "").startswith("text/html"):
            response.content = collapsed(response.content.decode())
        return response


def signed_in(institution, name, role):
    user = User.objects.create_user(f"{name}@example.edu", name.title(), "a long password")
    Member.objects.create(user=user, institution=institution, role=role)
    client = PageClient()
    client.force_login(user)
    client.user = user
    return client


@pytest.fixture
def client():
    return PageClient()


@pytest.fixture
def institution(db):
    return Institution.objects.create(name="Example University", time_zone="Europe/London")


@pytest.fixture
def owner(institution):
    return signed_in(institution, "owner", Role.ADMINISTRATOR)


@pytest.fixture
def teammate(institution):
    return signed_in(institution, "teammate", Role.SCHEDULER)


@pytest.fixture
def viewer(institution):
    return signed_in(institution, "viewer", Role.VIEWER)


@pytest.fixture
def outsider(db):
    return signed_in(Institution.objects.create(name="Elsewhere"), "outsider", Role.ADMINISTRATOR)


@pytest.fixture
def empty_plan(institution):
    return institution.plans.create(name="June exams")


@pytest.fixture
def plan(institution):
    """Four exams, five students, periods P1 to P6 over three days, and rooms HALL and LAB."""
    plan = institution.plans.create(name="January exams")
    for position, (code, students) in enumerate(ENROLMENTS.items()):
        exam = plan.exams.create(code=code, title=f"Paper {code}", position=position, listed=True)
        for student in students:
            Enrolment.objects.create(
                exam=exam, student=plan.students.get_or_create(code=student)[0]
            )
    for index in range(6):
        day, start = date(2030, 1, 7 + index // 2), time(14 if index % 2 else 9)
        plan.periods.create(code=f"P{index + 1}", date=day, time=start, minutes=180)
    plan.rooms.create(code="HALL", seats=10)
    plan.rooms.create(code="LAB", seats=2, position=1)
    return plan
