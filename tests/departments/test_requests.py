"""Asking for a rule, deciding on it, and what becomes of it as the plan changes."""

import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from solver.exams.rules import Rule
from tests.department_fixtures import ask, comment, decide
from tests.imports.pages import upload_replacing
from tests.plans.pages import delete, edit, problem
from tests.run_fixtures import work
from timetabler.departments import consulting
from timetabler.departments.models import Comment, Consultation, RuleRequest
from timetabler.plans.deleting import delete_plan
from timetabler.publishing.releasing import publish
from timetabler.runs.models import Run
from timetabler.timetables.models import Use
from timetabler.timetables.store import copy_timetable
from timetabler.timetables.working import open_what_ifs, working_draft

ON_TUESDAY = Rule("periods", ("ART1",), ("P3", "P4"))


@pytest.fixture
def asked(opened, arts):
    ask(arts, opened)
    return opened.requests.get()


def own_list(client, plan):
    return client.get(f"/plans/{plan.pk}/department/requests/")


def cost(client, asked):
    return client.post(f"{asked.get_absolute_url()}cost/")


def test_an_accepted_request_is_an_ordinary_rule(opened, asked, arts, teammate):
    assertContains(own_list(arts, opened), "Paper ART1 (ART1) must be on Tue 8 Jan 2030")
    assert problem(opened).rules == ()
    listed = teammate.get(f"/plans/{opened.pk}/departments/requests/")
    assertContains(listed, "Our examiner leaves.")
    assertContains(listed, "1 new")
    decide(teammate, asked, reply="Gladly <b>")
    assert problem(opened).rules == (ON_TUESDAY,)
    assert opened.steps.get().text == "Accepted a request of Arts."
    assert opened.institution.entries.last().text.startswith("Accepted a request of Arts. Paper")
    page = own_list(arts, opened)
    assertContains(page, "Accepted: must")
    assertContains(page, "Gladly &lt;b&gt;")


def test_a_decision_is_not_taken_for_that_on_the_next_request(opened, asked, arts, teammate):
    ask(arts, opened, exams="DAN1")
    page = decide(teammate, asked)
    assertContains(page, "You accepted “Paper ART1 (ART1) must be on Tue 8 Jan 2030")
    assertContains(page, "Here is the next request.")


@pytest.mark.parametrize(
    ("fields", "weight"), [({"strength": "500"}, 500), ({"strength": "number", "weight": 7}, 7)]
)
def test_a_request_can_be_weighted(opened, asked, teammate, fields, weight):
    decide(teammate, asked, **fields)
    assert opened.rules.get().weight == weight


def test_declining_needs_a_reply_and_adds_no_rule(opened, asked, arts, teammate):
    assertContains(decide(teammate, asked, "declined"), "Tell the department why")
    assertContains(decide(teammate, asked, strength="number"), "Give the weight")
    decide(teammate, asked, "declined", reply="The hall is full.")
    assertContains(decide(teammate, asked), "has declined this request already")
    assertContains(own_list(arts, opened), "The hall is full.")
    assert not opened.rules.exists()


def test_reopening_takes_out_only_a_rule_that_the_request_made(opened, asked, teammate):
    def accept_and_reopen():
        decide(teammate, asked)
        assert opened.rules.count() == 1
        teammate.post(f"{asked.get_absolute_url()}reopen/", {"version": asked.version})
        return opened.requests.get().is_undecided, opened.rules.count()

    assert accept_and_reopen() == (True, 0)
    opened.rules.create(kind="periods", exams=["ART1"], values=["P3", "P4"])
    assert accept_and_reopen() == (True, 1)


@pytest.mark.parametrize(("strength", "weight"), [("must", None), ("500", 500)])
def test_reopening_leaves_the_rule_of_another_request(
    opened, arts, science, teammate, strength, weight
):
    def weights_after_reopening(asked):
        asked.refresh_from_db()
        teammate.post(f"{asked.get_absolute_url()}reopen/", {"version": asked.version})
        return [rule.weight for rule in opened.rules.all()]

    for department in (arts, science):
        ask(department, opened, exams="ART1\nBIO1", kind="same_day")
    first, second = opened.requests.all()
    decide(teammate, first)
    decide(teammate, second, strength=strength)
    assert weights_after_reopening(first) == [weight]
    assert weights_after_reopening(second) == []


def test_only_an_undecided_request_can_be_changed_or_withdrawn(opened, asked, arts, teammate):
    url = f"/plans/{opened.pk}/department/requests/{asked.pk}/"
    shown = arts.get(url).context["form"]
    assert (shown["periods"].value(), shown["weight"].value()) == (("P3", "P4"), None)
    fields = {"which": "group", "kind": "periods", "when": "mornings", "reason": "Light."}
    page = arts.post(url, fields | {"weight": 5000}, follow=True)
    assertContains(page, "All Arts exams should be ")
    assertContains(decide(teammate, asked, version=1), "has just been changed")
    decide(teammate, asked, strength="5000")
    [rule] = problem(opened).rules
    assert (rule.exams, rule.values) == (("ART1", "DAN1"), ("P1", "P3", "P5"))
    for path in (url, f"{url}withdraw/"):
        assertContains(arts.post(path, fields, follow=True), "has been accepted, and so stays")
    ask(arts, opened)
    arts.post(f"/plans/{opened.pk}/department/requests/{opened.requests.last().pk}/withdraw/")
    assert list(opened.requests.all()) == [asked]


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"reason": " "}, "Give the reason"),
        ({"exams": "ZOO1"}, "This plan has no exam"),
        ({"exams": "BIO1\nCHE1", "kind": "same_day"}, "List at least one exam of Arts"),
        ({"exams": "ART1\nBIO1"}, "only for your own exams, and not for BIO1"),
        ({"which": "all"}, "Select a valid choice"),
        ({"weight": "number"}, "Select a valid choice"),
        ({"periods": [], "when": "Sundays"}, "The plan has no period"),
        ({}, "You have asked for this already"),
    ],
)
def test_a_faulty_request_is_refused(opened, asked, arts, fields, complaint):
    assertContains(ask(arts, opened, **fields), complaint)
    assert opened.requests.count() == 1


def test_all_of_our_exams_are_never_another_departments(opened, arts):
    ask(arts, opened, which="group", department="Science & Maths", prefix="BIO")
    cells = opened.requests.get().cells
    assert (cells["department"], cells["prefix"]) == ("Arts", "")


def test_a_request_follows_renames_and_uploads(opened, asked, teammate):
    assert edit(teammate, opened, "exams", "ART1", code="ART9") == ""
    assert edit(teammate, opened, "periods", "P3", code="TUE") == ""
    exams = "exam,department\nDAN1,Arts\nART9,Arts\nBIO1,Science\nCHE1,Science\n"
    upload_replacing(teammate, opened, exams=exams)
    decide(teammate, asked)
    assert problem(opened).rules == (Rule("periods", ("ART9",), ("TUE", "P4")),)


def test_a_request_outlasts_deletions(opened, arts, teammate):
    ask(arts, opened, exams="ART1\nDAN1\nBIO1", kind="same_day")
    asked = opened.requests.get()
    delete(teammate, opened, "exams", opened.exams.filter(code="BIO1"))
    assertContains(own_list(arts, opened), "BIO1 is no longer in the plan. It holds for the rest.")
    delete(teammate, opened, "exams", opened.exams.filter(code="DAN1"))
    assertContains(own_list(arts, opened), "no longer asks for anything")
    assert cost(teammate, asked).context["cost"].stage == "void"
    assertContains(decide(teammate, asked), "no longer in the plan. Decline it.")
    with opened.changing():
        opened.exams.create(code="DAN1", department="Arts", listed=True)
    decide(teammate, asked)
    assert problem(opened).rules == (Rule("same_day", ("ART1", "DAN1")),)
    delete(teammate, opened, "rules", opened.rules.all())
    assertContains(own_list(arts, opened), "has since been changed or taken out of the plan")


def test_the_department_sees_whether_it_was_met(opened, asked, arts, teammate, store_timetable):
    decide(teammate, asked, strength="500")
    unmet = store_timetable()
    assertNotContains(own_list(arts, opened), "et in the")
    publish(unmet, teammate.user, after=0, note="", override=False)
    consulting.share(store_timetable(ART1="P3"), teammate.user)
    edit(teammate, opened, "exams", "ART1", code="ART9")
    page = own_list(arts, opened)
    assertContains(page, "Met in the shared draft")
    assertContains(page, "In the published timetable it fails for Paper ART1 (ART1).")


def test_a_verdict_sees_through_merged_codes_and_cancelled_exams(
    opened, arts, teammate, store_timetable
):
    ask(arts, opened, exams="DAN1\nART1\nBIO1", kind="same_day")
    decide(teammate, opened.requests.get(), strength="500")
    with opened.changing():
        opened.exams.filter(code="DAN1").update(merged_into="CHE1")
        opened.exams.filter(code="ART1").update(no_exam=True)
    for period, verdict in (("P6", "Met"), ("P2", "Not met")):
        consulting.share(store_timetable(BIO1=period), teammate.user)
        assertContains(own_list(arts, opened), f"{verdict} in the shared draft")


def test_the_cost_without_a_timetable_and_where_nothing_must_move(
    opened, asked, teammate, store_timetable
):
    page = cost(teammate, asked)
    assertContains(page, "There is no timetable yet")
    assertContains(page, "It covers 1 exam, with 2 students.")
    store_timetable(ART1="P3")
    assertContains(cost(teammate, asked), "meets it already")
    assert not Run.objects.exists()


def test_the_cost_says_when_a_request_is_impossible(opened, arts, teammate, draft):
    ask(arts, opened, exams="ART1\nBIO1", kind="same_period", weight=500)
    page = cost(teammate, opened.requests.get())
    assertContains(page, "It cannot be met.")
    assert not Run.objects.exists()


def test_a_trial_counts_the_students_and_leaves_the_plan_alone(
    opened, arts, teammate, store_timetable, sent
):
    before = store_timetable(ART1="P3")
    ask(arts, opened, periods=["P1"], weight=500)
    asked = opened.requests.get()
    for _ in range(2):
        assertContains(cost(teammate, asked), "Moving as few exams as it can")
    Run.objects.update(seconds=0.3)
    work(Run.objects.get())
    page = cost(teammate, asked)
    assertContains(page, "Meeting it moves 1 exam, which affects 2 students.")
    figures = {each.label: each.change for each in page.context["differences"].leading_figures}
    assert figures["students with two exams in a row"] == 1
    assert (working_draft(opened), list(open_what_ifs(opened))) == (before, [])
    assert not opened.rules.exists()
    assertNotContains(teammate.get(asked.get_absolute_url()), "1 run")
    store_timetable(ART1="P4")
    assertContains(cost(teammate, asked), "Moving as few exams as it can")


@pytest.fixture
def tried(opened, asked, teammate, store_timetable, sent):
    store_timetable()
    cost(teammate, asked)
    asked.refresh_from_db()
    assert stored_counts(opened) == (3, 2, 1)
    return asked


def stored_counts(plan):
    return plan.timetables.count(), plan.snapshots.count(), plan.runs.count()


@pytest.mark.parametrize("decision", ["accepted", "declined"])
def test_a_trial_goes_with_the_decision(opened, tried, teammate, decision):
    decide(teammate, tried, decision, reply="Noted.")
    assert (tried.decision, stored_counts(opened)) == (decision, (1, 1, 0))
    cost(teammate, tried)
    assert stored_counts(opened) == (1, 1, 0)


@pytest.mark.parametrize("page", ["", "withdraw/"])
def test_a_trial_goes_when_its_request_is_changed_or_withdrawn(opened, tried, arts, page):
    fields = {"which": "group", "kind": "periods", "when": "mornings", "reason": "Light."}
    url = f"/plans/{opened.pk}/department/requests/{tried.pk}/{page}"
    arts.post(url, fields | {"weight": 5000})
    assert stored_counts(opened) == (1, 1, 0)


def test_a_new_trial_replaces_the_last(opened, tried, teammate, store_timetable):
    later = store_timetable(DAN1="P4")
    cost(teammate, tried)
    assert opened.requests.get().trial.parent == later
    assert stored_counts(opened) == (4, 2, 1)


def test_a_trial_that_a_scheduler_has_carried_on_with_is_kept(opened, tried, teammate):
    copy_timetable(opened.runs.get().timetable, Use.DRAFT, "By hand")
    decide(teammate, tried, "declined", reply="Noted.")
    assert stored_counts(opened) == (4, 2, 1)
    assert not opened.timetables.filter(is_trial=True).exists()


def test_only_schedulers_can_open_a_trial(opened, tried, teammate, viewer):
    run, plan_url = opened.runs.get(), opened.get_absolute_url()
    for url in (
        tried.trial.get_absolute_url(),
        run.timetable.get_absolute_url(),
        run.get_absolute_url(),
        f"{run.get_absolute_url()}best/",
        reverse("plans:compare", args=[opened.pk], query={"after": tried.trial_id}),
    ):
        assert (viewer.get(url).status_code, teammate.get(url).status_code) == (403, 200), url
    assertNotContains(viewer.get(f"{plan_url}timetables/"), tried.trial.name)
    solve = viewer.get(reverse("plans:solve", args=[opened.pk]))
    assertNotContains(solve, run.get_absolute_url())


def test_everything_goes_with_the_plan(opened, asked, arts, teammate, draft):
    consulting.share(draft, teammate.user)
    comment(arts, opened, "ART1", "Too early.")
    models = (Consultation, RuleRequest, Comment)
    assert [model.objects.count() for model in models] == [1, 1, 1]
    delete_plan(opened, teammate.user)
    assert [model.objects.count() for model in models] == [0, 0, 0]
    assert not opened.institution.entries.filter(text__contains="ART1").exists()
