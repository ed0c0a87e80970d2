import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from tests.plans.pages import submit
from timetabler.accounts.models import Entry, Invitation, User
from timetabler.publishing.releasing import publish

NEW = "another long password"


def invite(owner, email="New@example.edu", role="viewer"):
    return owner.post("/members/", {"email": email, "role": role})


def sign_in(email, password):
    return Client().post("/sign-in/", {"username": email, "password": password}).status_code


def set_password(link):
    client = Client()
    page = client.get(link, follow=True)
    client.post(page.request["PATH_INFO"], {"new_password1": NEW, "new_password2": NEW})
    return page


def change(owner, who, **fields):
    return owner.post(f"/members/{who.user.member.pk}/", fields, follow=True)


def test_an_invitation_works_once_and_gives_its_role(owner, client, settings, mailoutbox):
    settings.MAIL_CONFIGURED = True
    link = invite(owner).context["link"]
    assert (mailoutbox[0].to, link in mailoutbox[0].body) == (["New@example.edu"], True)
    assertContains(client.post(link, {"name": "N", "password": "short"}), "too short")
    client.post(link, {"name": "N", "password": NEW})
    assert client.get("/").status_code == 200
    assert User.objects.get(email="new@example.edu").member.role == "viewer"
    assert Client().get(link).status_code == 404
    assertContains(invite(owner), "already has an account")


@pytest.mark.parametrize("how", ["expired", "withdrawn", "replaced"])
def test_an_invitation_expires(owner, client, how):
    link = invite(owner).context["link"]
    if how == "expired":
        Invitation.objects.update(expires=timezone.now() - timedelta(seconds=1))
    elif how == "withdrawn":
        owner.post(f"/members/invitations/{Invitation.objects.get().pk}/withdraw/")
    else:
        invite(owner)
    assert client.post(link, {"name": "N", "password": NEW}).status_code == 404


def test_roles_change_at_once_and_an_administrator_remains(owner, teammate):
    change(owner, teammate, role="viewer")
    assert teammate.get("/plans/new/").status_code == 403
    for fields in ({"role": "scheduler"}, {"action": "remove"}):
        assertContains(change(owner, owner, **fields), "somebody else an administrator first")
    change(owner, teammate, action="remove")
    assert teammate.get("/").status_code == 302
    Client().post(
        invite(owner, "teammate@example.edu").context["link"], {"name": "T", "password": NEW}
    )
    assert sign_in("teammate@example.edu", NEW) == 302


def test_changing_a_password_signs_other_browsers_out(viewer):
    other = Client()
    other.force_login(viewer.user)
    fields = {"old_password": "a long password", "new_password1": NEW, "new_password2": NEW}
    viewer.post("/password/", fields)
    assert (viewer.get("/").status_code, other.get("/").status_code) == (200, 302)


def test_a_reset_by_mail_works_once_and_tells_no_addresses(viewer, client, settings, mailoutbox):
    assertContains(client.get("/password/forgotten/"), "Ask an administrator")
    settings.MAIL_CONFIGURED = True
    for email in ("viewer@example.edu", "nobody@example.edu", "viewer@example.edu"):
        answer = client.post("/password/forgotten/", {"email": email}, follow=True)
        assertContains(answer, "If that address has an account")
    (mail,) = mailoutbox
    link = re.search(r"/password/reset/\S+", mail.body)[0]
    set_password(link)
    assert sign_in("viewer@example.edu", NEW) == 302
    assertContains(set_password(link), "This link does not work")


def test_five_failures_pause_one_account_until_a_reset(owner, viewer):
    for email in ["viewer@example.edu", "VIEWER@example.edu"] * 3:
        sign_in(email, "a wrong guess")
    assert sign_in("viewer@example.edu", "a long password") == 429
    assert sign_in("owner@example.edu", "a long password") == 302
    set_password(change(owner, viewer, action="reset").context["link"])
    assert sign_in("viewer@example.edu", NEW) == 302


def test_the_audit_log_and_what_deleting_a_plan_leaves(plan, store_timetable, owner, teammate):
    submit(teammate, plan, "enrolments/new/", students="PRIVATE-7", exams="DAN1")
    publish(store_timetable(), teammate.user, after=0, note="", override=False)
    teammate.post(f"/plans/{plan.pk}/releases/links/revoke/", {"person": "PRIVATE-7"})
    change(owner, teammate, role="viewer")
    assert [(each.who.split()[0], each.activity) for each in Entry.objects.order_by("pk")] == [
        ("Teammate", "edit"),
        ("Teammate", "release"),
        ("Teammate", "access"),
        ("Owner", "access"),
    ]
    assertContains(owner.get("/audit-log/?q=revoked"), "PRIVATE-7")
    owner.post(f"/plans/{plan.pk}/delete/")
    assertNotContains(owner.get("/audit-log/"), "PRIVATE-7")
    assert Entry.objects.count() == 5
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT count(*) FROM {table}")
            assert cursor.fetchone() == (0,) or table.startswith(("accounts", "auth", "django")), (
                table
            )
