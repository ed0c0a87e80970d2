"""Sparing the departments that had the last days."""

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from tests.plans.pages import problem, submit
from timetabler.kinds.exams.rotation import Share, sources, worst_off
from timetabler.publishing.releasing import publish

OFFER = "spare them this time"


@pytest.fixture
def plan(plan):
    for code, name in {
        "ART1": "Arts",
        "BIO1": "Science",
        "CHE1": "Science",
        "DAN1": "Dance",
    }.items():
        plan.exams.filter(code=code).update(department=name)
    return plan


@pytest.fixture
def next_term(owner, plan, draft):
    """The term before had CHE1 and DAN1 on its last day."""
    publish(draft, owner.user, after=0, note="", override=False)
    submit(owner, plan, "copy/", name="Next")
    return plan.institution.plans.get(name="Next")


def url(plan):
    return f"/plans/{plan.pk}/rules/last-days/"


def spare(client, plan, *departments, days=1):
    return client.post(url(plan), {"days": days, "departments": departments, "weight": 5000})


def test_a_copy_offers_to_go_by_the_live_release_of_the_term_before(owner, viewer, plan, next_term):
    assertContains(owner.get(next_term.get_absolute_url()), OFFER)
    assertNotContains(owner.get(plan.get_absolute_url()), OFFER)
    assertNotContains(viewer.get(next_term.get_absolute_url()), OFFER)

    page = owner.get(url(next_term), {"days": 1})
    assert page.context["last_term"].timetable() == plan.releases.get().timetable
    lines = [(line["share"], line["ticked"]) for line in page.context["form"].lines()]
    assert lines == [
        (Share("Dance", exams=1, late=1), True),
        (Share("Science", exams=2, late=1), False),
        (Share("Arts", exams=1, late=0), False),
    ]
    assertContains(page, "from Wed 9 Jan 2030")


def test_the_offer_ends_once_departments_are_spared(owner, next_term):
    spare(owner, next_term, "Dance")
    assertNotContains(owner.get(next_term.get_absolute_url()), OFFER)


def test_an_earlier_plan_of_other_departments_is_not_the_term_before(owner, plan, next_term):
    plan.exams.update(department="Music")
    assertNotContains(owner.get(next_term.get_absolute_url()), OFFER)
    plan.exams.filter(code="DAN1").update(department="DANCE")
    assertContains(owner.get(next_term.get_absolute_url()), OFFER)


def test_a_plan_of_the_same_departments_comes_before_a_later_one_of_others(
    owner, plan, draft, next_term
):
    submit(owner, plan, "copy/", name="Other", first_day="2030-06-03")
    other = plan.institution.plans.get(name="Other")
    other.exams.update(department="Music")
    draft.plan = other
    draft.save()
    offered = [timetable.plan for timetable, _ in sources(next_term)]
    assert (offered[0], offered[-1]) == (plan, other)


def test_sparing_makes_wishes_in_place_of_earlier_ones(owner, next_term):
    next_term.rules.create(kind="periods", department=["Dance"], when="not last day")
    spare(owner, next_term, "Dance", "Science", days=2)
    assert len(problem(next_term).rules) == 3
    spare(owner, next_term, "Science")
    assert [(rule.exams, rule.values, rule.weight) for rule in problem(next_term).rules] == [
        (("DAN1",), ("P1", "P2", "P3", "P4"), None),
        (("BIO1", "CHE1"), ("P1", "P2", "P3", "P4"), 5000),
    ]


def test_what_cannot_be_spared_is_refused(owner, next_term):
    assertContains(spare(owner, next_term), "Tick the departments")
    assertContains(spare(owner, next_term, "Dance", days=3), "only 3 days")
    assertContains(spare(owner, next_term, "Dance", days=0), "from 1 to 30 days")
    next_term.exams.filter(code="DAN1").delete()
    assertContains(spare(owner, next_term, "Dance"), "No exam is in the department Dance")
    assert not next_term.rules.exists()


def test_another_institution_s_timetable_is_not_offered(outsider, draft):
    theirs = outsider.user.member.institution.plans.create(name="Theirs")
    assertContains(outsider.get(url(theirs), {"source": draft.pk}), "no timetable to go by")


def test_no_more_than_a_third_of_the_exams_are_proposed():
    late = {"A": 9, "B": 8, "C": 7, "D": 0, "E": 0, "F": 0}
    assert worst_off([Share(name, exams=10, late=late[name]) for name in late]) == ["A", "B"]
    assert worst_off([Share(name, exams=10, late=2) for name in late]) == []
