"""`timetabler add-institution`, and keeping two institutions apart."""

import re
from contextlib import nullcontext

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from timetabler.accounts.models import Institution, Member, Role
from timetabler.cli import installation
from timetabler.cli.main import main
from timetabler.signon.models import StudentClaim

JOIN = {"name": "Second Registrar", "password": "seventeen green desks"}


@pytest.fixture
def add(owner, monkeypatch, capsys):
    """Run the command on the tests' database, and return its status, its link and its errors."""
    monkeypatch.setattr(installation, "database", lambda args: nullcontext())

    def run(*arguments):
        status = main(["add-institution", *arguments])
        printed = capsys.readouterr()
        return status, "".join(re.findall(r"http://[^/\s]+(/join/\S+)", printed.out)), printed.err

    return run


def test_the_link_makes_the_administrator_of_a_separate_institution(add, client, owner, plan):
    status, link, _ = add("Second College", "Second@example.edu", "--time-zone", "Asia/Tokyo")
    assert status == 0
    assertContains(client.post(link, JOIN, follow=True), "No plans yet")
    assert owner.get(link).status_code == 404
    member = Member.objects.get(user__email="second@example.edu")
    assert (member.role, member.institution.time_zone) == (Role.ADMINISTRATOR, "Asia/Tokyo")

    theirs = member.institution.plans.create(name="Their finals")
    assert client.get(plan.get_absolute_url()).status_code == 404
    assert owner.get(theirs.get_absolute_url()).status_code == 404
    assert owner.post(f"/members/{member.pk}/", {"action": "remove"}).status_code == 404
    for path in ("/", "/members/", "/audit-log/", "/queue/"):
        assert re.findall("owner@|January exams|Example University", client.get(path).text) == []
        assert re.findall("second@|Their finals|Second College", owner.get(path).text) == []
    assertContains(client.get("/audit-log/"), "as the first administrator")


def test_a_lost_link_is_replaced_until_somebody_has_joined(add, client):
    _, lost, _ = add("Second College", "mistyped@example.edu", "--time-zone", "Asia/Tokyo")
    _, link, _ = add("second college", "second@example.edu")
    assert client.get(lost).status_code == 404
    assertNotContains(client.post(link, JOIN, follow=True), "does not work")
    status, _, error = add("Second College", "third@example.edu")
    assert (status, "exists already" in error) == (2, True)
    assert Institution.objects.filter(time_zone="Asia/Tokyo").count() == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([" ", "second@example.edu"], "name must have"),
        (["Second", "second"], "“second” is not an e-mail address"),
        (["Second", "Owner@example.edu"], "already has an account"),
        (["Second", "second@example.edu", "--time-zone", "Mars"], "“Mars” is not a time zone"),
    ],
)
def test_a_mistake_makes_nothing(add, arguments, words):
    status, _, error = add(*arguments)
    assert status == 2
    assert words in error
    assert Institution.objects.count() == 1


def test_it_warns_if_students_can_no_longer_be_told_apart(add, institution):
    StudentClaim.objects.create(institution=institution, code_claim="number")
    _, _, warning = add("Second College", "second@example.edu")
    assert "students of Example University cannot sign in" in warning
