from django.utils.html import escape

from tests.plans.pages import submit
from timetabler.plans import kinds


def test_a_contradiction_is_shown_with_its_rule_exams_and_students(owner, plan):
    base = plan.get_absolute_url()
    assert "found nothing wrong" in owner.get(f"{base}check/summary/").text
    submit(owner, plan, "rules/new/", kind="same_period", exams="ART1\nBIO1")
    plan.rules.create(kind="before", exams=["CHE1", "DAN1"])
    assert "1 problem means" in owner.get(f"{base}check/summary/").text
    page = owner.get(f"{base}check/")
    (shown,) = page.context["shown"]
    assert [rule["pk"] for rule in shown["rules"]] == [plan.rules.first().pk]
    assert shown["people"] == "s1"
    assert escape(shown["finding"].remedy) in page.text
    assert plan.exams.get(code="BIO1").get_absolute_url() in page.text


def test_an_unchanged_plan_is_checked_once(viewer, plan, monkeypatch):
    loaded, load = [], kinds.kind_named("exams").problem
    monkeypatch.setitem(
        vars(kinds.kind_named("exams")), "problem", lambda plan: loaded.append(1) or load(plan)
    )
    for path in ("", "check/summary/", "check/", "check/"):
        viewer.get(plan.get_absolute_url() + path)
    assert len(loaded) == 1


def test_a_plan_that_is_not_ready_is_told_the_next_step(viewer, empty_plan):
    assert "Upload its enrolments" in viewer.get(f"/plans/{empty_plan.pk}/check/").text
