"""Students who sign in, and the claims by which an administrator lets them."""

import re
from dataclasses import replace

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from solver.classes.records import Class
from tests.examday.test_examday import release
from tests.kinds import OTHER_SCHEMAS
from tests.publishing.earlier import publish_without_staff_links
from tests.test_wording import stored
from timetabler.accounts.models import User
from timetabler.people.models import Contact
from timetabler.plans.kinds import create_plan
from timetabler.publishing.models import PersonalLink, Publication
from timetabler.publishing.releasing import publish
from timetabler.signon.models import StudentClaim

CLAIMS = "/institution/sign-on/"
S1 = {"number": "s1", "home": "example.edu"}


def papers(page):
    return re.findall(r"Paper (\w+)", page.text)


def publish_classes(member, name, student):
    sample = OTHER_SCHEMAS["classes"].sample()
    problem = replace(sample, events=(Class("LAW1", (student,)),), teachers=())
    plan = create_plan(member.institution, name, problem)
    publish(stored(plan, problem, slots=1), member.user, after=0, note="", override=True)
    return plan


@pytest.fixture
def published(store_timetable, teammate):
    release(store_timetable(), teammate)


def test_a_student_lands_on_their_own_timetable(provider, student_claim, published, plan):
    accounts = User.objects.count()
    browser = provider.sign_in("/sign-on/?next=/members/", **S1)
    assert browser.page.redirect_chain == [("/student/", 302)]
    assert papers(browser.page) == ["ART1", "BIO1"]
    assertContains(browser.page, f"{plan.links.get(person='s1').get_absolute_url()}calendar.ics")
    assert browser.page["Cache-Control"] == "no-store"
    assert browser.session.get_expiry_age() <= 2 * 3600
    assert User.objects.count() == accounts
    assertContains(browser.get("/", follow=True), "other pages are for staff")
    browser.post("/sign-out/")
    assert browser.get("/student/").url.startswith("/sign-in/")


def test_staff_land_in_a_release_that_gave_them_no_link(
    provider, student_claim, plan, store_timetable, teammate
):
    publish_without_staff_links(plan, store_timetable, teammate)
    assert papers(provider.sign_in(number="Lee", home="example.edu").page) == ["ART1"]
    assert Publication.objects.get().has_all_links


@pytest.mark.parametrize(
    "claims",
    [
        {"number": ["old", "s1"], "home": "example.edu"},
        {"number": "s1@example.edu", "home": ["member@other.example.edu", "student@Example.edu"]},
        {"number": 1001, "home": "example.edu"},
    ],
)
def test_the_shapes_of_a_claim(provider, student_claim, plan, store_timetable, teammate, claims):
    if claims["number"] == 1001:
        plan.students.filter(code="s1").update(code="1001")
    release(store_timetable(), teammate)
    assert papers(provider.sign_in(**claims).page) == ["ART1", "BIO1"]


@pytest.mark.parametrize(
    ("claims", "words"),
    [
        (S1 | {"number": "s99"}, "There is none yet for s99"),
        (S1 | {"number": "s1@other.example.edu"}, "There is none yet"),
        (S1 | {"number": "s1\0"}, "not known here"),
        (S1 | {"number": {"code": "s1"}}, "not known here"),
        (S1 | {"home": "notexample.edu"}, "not known here"),
        ({"number": "s1"}, "not known here"),
    ],
)
def test_others_are_refused(provider, student_claim, published, claims, words):
    browser = provider.sign_in(**claims)
    assertContains(browser.page, words, status_code=403)
    assert browser.get("/student/").status_code == 302


def test_nothing_is_shown_before_the_first_release(provider, student_claim, plan, draft):
    PersonalLink.objects.create(plan=plan, person="s1")  # as a failed attempt leaves it
    assertContains(provider.sign_in(**S1).page, "No timetable is published", status_code=403)


def test_after_revoking_a_student_gets_the_new_link(
    provider, student_claim, published, plan, owner
):
    browser, old = provider.sign_in(**S1), plan.links.get(person="s1").token
    owner.post(f"{plan.get_absolute_url()}releases/links/revoke/", {"everyone": "on"})
    assertNotContains(browser.get("/student/"), old)
    assertContains(browser.get("/student/"), plan.links.get(person="s1").token)


def test_of_several_plans_the_newest_comes_first(
    provider, student_claim, published, plan, owner, client
):
    classes = publish_classes(owner.user.member, "Spring classes", "s1")
    not_theirs = publish_classes(owner.user.member, "Evening classes", "s2")
    browser = provider.sign_in(**S1)
    assert list(browser.page.context["plans"].values()) == [classes, plan]
    assertContains(browser.page, "LAW1")
    assert browser.get(f"/student/{not_theirs.pk}/").status_code == 404

    Publication.objects.update(public=True)
    public_page = client.get(Publication.objects.get(plan=plan).get_absolute_url())
    start = re.search(r'href="(/sign-on/[^"]*)"', public_page.text)[1]
    assert papers(provider.sign_in(start, **S1).page) == ["ART1", "BIO1"]


def test_equal_codes_in_two_institutions_are_two_people(
    provider, student_claim, published, plan, outsider
):
    theirs = publish_classes(outsider.user.member, "Their classes", "s1")
    outsider.post(
        CLAIMS, {"code_claim": "number", "home_claim": "home", "home_value": "@b.example"}
    )
    ours, other = provider.sign_in(**S1), provider.sign_in(number="s1", home="b.example")
    assert list(ours.page.context["plans"].values()) == [plan]
    assert list(other.page.context["plans"].values()) == [theirs]
    assert ours.get(f"/student/{theirs.pk}/").status_code == 404
    assert other.get(f"/student/{plan.pk}/").status_code == 404


def test_a_code_alone_will_do_only_while_there_is_one_institution(
    provider, published, owner, request
):
    assert provider.sign_in(number="s1").page.status_code == 403
    owner.post(CLAIMS, {"code_claim": "number"})
    assert papers(provider.sign_in(number="s1").page) == ["ART1", "BIO1"]
    outsider = request.getfixturevalue("outsider")
    assert provider.sign_in(number="s1").page.status_code == 403
    assertContains(owner.get(CLAIMS), "Several institutions now use this site")
    assertContains(outsider.post(CLAIMS, {"code_claim": "number"}), "so this is needed")
    assert StudentClaim.objects.count() == 1


def test_changing_the_claims_signs_students_out(provider, student_claim, published, owner):
    browser = provider.sign_in(**S1)
    same = {"code_claim": "number", "home_claim": "home", "home_value": "example.edu"}
    owner.post(CLAIMS, same)
    assertContains(owner.post(CLAIMS, same | {"home_value": ""}), "Say what that claim must be")
    assert browser.get("/student/").status_code == 200
    owner.post(CLAIMS, same | {"code_claim": "sub"})
    assert browser.get("/student/").status_code == 302
    assertContains(owner.get("/audit-log/"), "Let students sign in by sub, if home is example.edu")
    owner.post(CLAIMS, same | {"code_claim": ""})
    assert not StudentClaim.objects.exists()


def test_by_address_it_must_be_verified_and_one_persons(provider, published, plan, owner):
    owner.post(CLAIMS, {"code_claim": "email"})
    for code, name in {"s1": "one", "s2": "office", "s3": "office"}.items():
        Contact.objects.create(plan=plan, code=code, address=f"{name}@example.edu")
    own = provider.sign_in(email="One@example.edu", email_verified=True)
    assert papers(own.page) == ["ART1", "BIO1"]
    assert provider.sign_in(email="one@example.edu").page.status_code == 403
    assert provider.sign_in(email="office@example.edu", email_verified=True).page.status_code == 403


def test_a_member_who_also_studies_has_both(provider, student_claim, published, viewer):
    browser = provider.sign_in(email="viewer@example.edu", email_verified=True, **S1)
    assertContains(browser.page, "Your own timetable")
    assert papers(browser.get("/student/")) == ["ART1", "BIO1"]


def test_a_member_who_came_for_their_timetable_lands_on_it(
    provider, student_claim, published, viewer
):
    member = {"email": "viewer@example.edu", "email_verified": True}
    browser = provider.sign_in("/sign-on/?next=/student/", **member, **S1)
    assert browser.page.redirect_chain == [("/student/", 302)]
    without_one = provider.sign_in("/sign-on/?next=/student/", **member)
    assert without_one.page.status_code == 200
    assert ("/student/", 302) not in without_one.page.redirect_chain


def test_the_next_person_at_a_computer_inherits_nothing(provider, student_claim, published, owner):
    owner.get(provider.way_back(owner, **S1))
    assert owner.get("/members/").status_code == 302
    owner.post("/sign-in/", {"username": "teammate@example.edu", "password": "a long password"})
    assert owner.get("/student/").status_code == 403
