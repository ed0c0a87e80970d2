"""Members who sign in through the provider, and a site whose passwords are switched off."""

import re
from dataclasses import replace

import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from timetabler.accounts import first_admin, membership
from timetabler.accounts.models import Invitation, Member, Role, User

NEW = {"email": "New@Example.edu", "email_verified": True, "name": "New Colleague"}


def verified(name):
    return {"email": f"{name}@example.edu", "email_verified": True}


def who(browser):
    page = browser.get("/")
    return page.context["user"].email if page.status_code == 200 else None


def sign_on_link(page):
    return re.search(r'href="(/sign-on/[^"]*)"', page.text)[1]


@pytest.fixture
def invitation(owner):
    return membership.invite(owner.user.member, "new@example.edu", Role.SCHEDULER)


def test_an_invited_colleague_becomes_a_member_without_a_password(provider, invitation, owner):
    browser = provider.sign_in(**NEW)
    member = Member.objects.get(user__email=who(browser))
    assert (member.user.name, member.role) == ("New Colleague", Role.SCHEDULER)
    assert member.institution == owner.user.member.institution
    assert not member.user.has_usable_password()
    assert browser.get(invitation).status_code == 404
    assertContains(browser.get("/password/"), "You have no password here")
    assert who(provider.sign_in(**NEW)) == "new@example.edu"


def test_a_member_returns_to_their_page_and_keeps_their_password(provider, teammate, plan, client):
    wanted = f"{plan.get_absolute_url()}exams/?q=a&sort=1"
    start = sign_on_link(client.get(wanted, follow=True))
    assert provider.sign_in(start, **verified("teammate")).page.redirect_chain == [(wanted, 302)]
    client.post("/sign-in/", {"username": "teammate@example.edu", "password": "a long password"})
    assert who(client) == "teammate@example.edu"


@pytest.mark.parametrize("wanted", ["https://other.example.edu/", "//other.example.edu/", "queue"])
def test_nobody_is_sent_on_to_another_site(provider, owner, client, wanted):
    way_back = provider.way_back(client, f"/sign-on/?next={wanted}", **verified("owner"))
    assert client.get(way_back).url == "/"


@pytest.mark.parametrize("said", [{}, {"email_verified": False}, {"email_verified": "false"}])
@pytest.mark.parametrize("email", ["new@example.edu", "owner@example.edu"])
def test_an_unverified_address_is_refused(provider, invitation, email, said):
    browser = provider.sign_in(email=email, **said)
    assertContains(browser.page, "Your address is not verified", status_code=403)
    assert who(browser) is None
    assert Invitation.objects.count() == 1


def test_one_address_is_not_verified_by_another(provider, owner):
    provider.changes = {"/userinfo": verified("somebody")}
    assert who(provider.sign_in(email="owner@example.edu")) is None


def test_the_address_may_come_only_with_the_user_information(provider, owner):
    provider.changes = {"/userinfo": verified("owner")}
    assert who(provider.sign_in()) == "owner@example.edu"


def test_another_claim_may_say_that_it_is_verified(provider, owner, settings):
    settings.SIGN_ON = replace(settings.SIGN_ON, verified_claim="checked")
    assert who(provider.sign_in(email="owner@example.edu", checked=True)) == "owner@example.edu"


def test_an_unknown_person_is_refused(provider, invitation):
    browser = provider.sign_in(**verified("<b>stranger"))
    assertContains(browser.page, "timetable for &lt;b&gt;stranger@example.edu", status_code=403)
    assert who(browser) is None
    assert User.objects.count() == 1


def test_an_expired_invitation_is_refused(provider, invitation):
    Invitation.objects.update(expires=timezone.now())
    assertContains(provider.sign_in(**NEW).page, "invitation has expired", status_code=403)


def test_a_removed_member_stays_out_until_invited_again(provider, owner, teammate):
    before = provider.sign_in(**verified("teammate"))
    membership.remove(owner.user.member, teammate.user.member)
    assert who(before) is None
    assertContains(provider.sign_in(**verified("teammate")).page, "not known", status_code=403)
    membership.invite(owner.user.member, "teammate@example.edu", Role.VIEWER)
    assert who(provider.sign_in(**verified("teammate"))) == "teammate@example.edu"
    assert Member.objects.get(user=teammate.user).role == Role.VIEWER


def test_of_two_invitations_the_link_chooses(provider, invitation, outsider, client):
    other = membership.invite(outsider.user.member, "new@example.edu", Role.VIEWER)
    assertContains(provider.sign_in(**NEW).page, "several invitations", status_code=403)
    start = sign_on_link(client.get(other))
    assert who(provider.sign_in(start, **verified("stranger"))) is None
    email = who(provider.sign_in(start, **NEW))
    assert Member.objects.get(user__email=email).institution.name == "Elsewhere"


def test_with_passwords_off_none_can_be_used_or_set(
    provider, invitation, owner, teammate, client, settings
):
    settings.PASSWORDS_ON = False
    credentials = {"username": "owner@example.edu", "password": "a long password"}
    refusals = [
        client.post("/sign-in/", credentials),
        client.get("/password/forgotten/"),
        client.get(membership.reset_path(owner.user)),
        owner.get("/password/"),
        owner.post(f"/members/{teammate.user.member.pk}/", {"action": "reset"}),
    ]
    for page in refusals:
        assertContains(page, "Passwords are switched off", status_code=403)
    joining = client.post(invitation, {"name": "New", "password": "seventeen green desks"})
    for page in (joining, client.get("/sign-in/"), owner.get("/members/")):
        assertNotContains(page, "password")
    assert who(client) is None
    assert who(provider.sign_in(sign_on_link(joining), **NEW)) == "new@example.edu"


def test_with_passwords_off_the_first_administrator_chooses_none(provider, client, settings):
    settings.PASSWORDS_ON = False
    answers = {"institution": "Example", "time_zone": "UTC", "name": "A", "email": "a@example.edu"}
    assertNotContains(client.get(first_admin.setup_path()), "password")
    client.post(first_admin.setup_path(), answers)
    assert who(client) == who(provider.sign_in(**verified("a"))) == "a@example.edu"

    settings.PASSWORDS_ON = True  # the manual's way back in
    client.logout()
    form = client.get(membership.reset_path_for_email("a@example.edu")).url
    client.post(form, dict.fromkeys(["new_password1", "new_password2"], "seventeen green desks"))
    client.post("/sign-in/", {"username": "a@example.edu", "password": "seventeen green desks"})
    assert who(client) == "a@example.edu"
