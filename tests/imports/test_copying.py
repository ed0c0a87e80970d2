import pytest
from pytest_django.asserts import assertContains

from tests.plans.pages import problem
from timetabler import broker
from timetabler.imports import flow, jobs
from timetabler.imports.models import waiting_for_worker
from timetabler.kinds.exams import storage
from timetabler.kinds.exams.forms import copying
from timetabler.plans.models import Plan

CHOICES = {
    "name": "Next",
    "first_day": "2031-01-06",
    "parts": ["enrolments", "exams", "periods", "rooms", "settings"],
}


@pytest.fixture
def waiting(monkeypatch, owner, plan):
    """The progress page of a large plan's copy, which no worker has taken yet."""
    monkeypatch.setattr(storage, "MANY_ENROLMENTS", 1)
    monkeypatch.setattr(broker, "is_configured", lambda: True)
    monkeypatch.setattr(flow, "send", lambda ticket: None)
    return owner.post(f"/plans/{plan.pk}/copy/", CHOICES).url


def test_a_small_copy_leads_straight_to_the_new_plan(owner, plan):
    response = owner.post(f"/plans/{plan.pk}/copy/", CHOICES)
    assert response.url == Plan.objects.get(name="Next").get_absolute_url()


def test_a_large_copy_is_made_once_by_a_worker(owner, plan, waiting):
    assertContains(owner.get(waiting), "Copying to “Next”")
    assert owner.post(f"/plans/{plan.pk}/copy/", CHOICES).url == waiting
    assert Plan.objects.count() == 1
    ticket = waiting_for_worker().get().ticket  # which is where a run worker looks too
    jobs.work(ticket)
    jobs.work(ticket)
    new = Plan.objects.get(name="Next")
    assert owner.get(waiting).url == new.get_absolute_url()
    assert problem(new).exams == problem(plan).exams
    assert str(problem(new).periods[0].start.date()) == "2031-01-06"


def test_a_copy_that_fails_leaves_no_plan(monkeypatch, owner, plan, waiting):
    def fail(old, new):
        raise OSError

    monkeypatch.setattr(copying, "copy_enrolments", fail)
    jobs.work(waiting_for_worker().get().ticket)
    page = owner.get(waiting, follow=True)
    assertContains(page, "Nothing was changed.")
    assert page.request["PATH_INFO"] == f"/plans/{plan.pk}/copy/"
    assert Plan.objects.count() == 1
