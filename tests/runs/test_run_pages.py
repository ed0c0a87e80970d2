from datetime import time, timedelta

import pytest
from django.template import RequestContext, Template
from django.utils import timezone
from pytest_django.asserts import assertContains

from solver.core.options import resolve_options
from tests.run_fixtures import work
from tests.web_fixtures import collapsed
from timetabler.runs import curves
from timetabler.runs.models import Run, Search
from timetabler.runs.views import stream


def begin(client, plan, **form):
    return client.post(f"/plans/{plan.pk}/runs/new/", form)


def test_who_may_watch_start_and_stop(plan, start, client, outsider, viewer, teammate):
    def statuses(method, url):
        visitors = client, outsider, viewer, teammate
        return [getattr(each, method)(url).status_code for each in visitors]

    url = start().get_absolute_url()
    assert statuses("get", url) == statuses("get", url + "events/") == [302, 404, 200, 200]
    assert statuses("get", f"/plans/{plan.pk}/runs/new/") == [302, 404, 403, 200]
    assert statuses("get", url + "stop/") == [302, 404, 403, 405]
    assert Run.objects.get().state == "queued"
    assertContains(teammate.post(url + "stop/", follow=True), "Stopped before it began")


def test_the_form_reaches_the_run(plan, teammate):
    begin(teammate, plan, length="other", duration="1h 5m", method="deluge", seed=0, target=12)
    run = Run.objects.get()
    assert (run.seconds, run.method, run.seed, run.target) == (3900, "deluge", 0, 12)


def test_until_is_in_the_institutions_zone(plan, institution, teammate):
    institution.time_zone = "Asia/Kolkata"
    institution.save()
    begin(teammate, plan, length="until", until="07:00")
    run = Run.objects.get()
    assert run.deadline.time() == time(1, 30)
    assert run.seconds == pytest.approx((run.deadline - timezone.now()).total_seconds(), abs=30)


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ({"length": "other", "duration": "20"}, "a number and its unit"),
        ({"length": "other", "duration": "0 s"}, "from 1 second to 30 days"),
        ({"length": "until"}, "such as 07:00"),
        ({"length": "30", "target": "inf"}, "Enter a number"),
    ],
)
def test_a_bad_form_says_why_and_starts_nothing(plan, teammate, form, message):
    assertContains(begin(teammate, plan, **form), message)
    assert not Run.objects.exists()


def test_a_plan_that_is_not_ready_says_what_it_needs(empty_plan, teammate):
    assertContains(begin(teammate, empty_plan, length="30"), "Upload its enrolments")


def test_without_a_broker_health_fails_and_a_waiting_run_says_so(start, viewer, monkeypatch):
    monkeypatch.delenv("REDIS_URL", raising=False)
    assertContains(viewer.get(start().get_absolute_url()), "No worker is answering")
    health = viewer.get("/healthz")
    assert health.status_code == 503
    assert health.json() == {"database": True, "broker": False, "worker": False}


@pytest.mark.parametrize(
    "difference",
    [{"length": "120"}, {"seed": 7}, {"method": "deluge"}, {"searches": 2}, {"threads": 1}],
)
def test_a_repeated_start_leads_to_the_same_run_but_another_order_does_not(
    plan, teammate, owner, sent, difference
):
    first = begin(teammate, plan, length="30").url
    assert begin(teammate, plan, length="30").url == begin(owner, plan, length="30").url == first
    assert begin(teammate, plan, **{"length": "30"} | difference).url != first


def test_the_same_order_starts_a_new_run_after_a_moment_a_stop_or_a_change(plan, teammate, sent):
    def start_again():
        begin(teammate, plan, length="until", until="07:00")
        return Run.objects.count()

    assert start_again() == start_again() == 1
    earlier = timezone.now() - timedelta(minutes=1)
    Run.objects.update(created=earlier, starts=earlier)
    assert start_again() == 2
    teammate.post(f"/plans/{plan.pk}/runs/2/stop/")
    assert start_again() == 3
    with plan.changing():
        plan.rooms.filter(code="LAB").delete()
    assert start_again() == 4


def test_a_repeated_comparison_is_queued_once(plan, teammate, sent):
    for _ in range(2):
        order = {"methods": ["guided", "beam"], "duration": "1 s"}
        teammate.post(f"/plans/{plan.pk}/runs/compare/", order)
    assert Run.objects.count() == 2


def test_a_poll_tells_the_page_of_a_better_timetable_and_of_the_end(start, store_timetable, viewer):
    def poll(revision):
        stream._poll.cache_clear()
        return viewer.get(f"{run.get_absolute_url()}progress/", {"revision": revision})

    run = start()
    assertContains(poll(0), "Waiting for its turn")
    assert "HX-Trigger" not in poll(0)
    Run.objects.update(timetable=store_timetable())
    assert "run-improved" in poll(0)["HX-Trigger"]
    assert "HX-Trigger" not in poll(1)
    Run.objects.update(state="finished")
    assert "run-ended" in poll(1)["HX-Trigger"]


@pytest.mark.parametrize(
    ("state", "elapsed", "feasible", "explained"),
    [
        ("running", 40, True, True),
        ("running", 12, True, False),
        ("running", 40, False, False),
        ("finished", 40, True, False),
    ],
)
def test_a_long_flat_curve_is_explained(start, viewer, state, elapsed, feasible, explained):
    run = start()
    curve = curves.extended(curves.empty(), curves.Point(seconds=10, cost=5, feasible=feasible))
    Run.objects.update(state=state, seconds=60, elapsed=elapsed, curve=curve)
    page = viewer.get(run.get_absolute_url())
    assert ("does not mean that it is stuck" in page.text) == explained


def finished(run, timetable):
    Run.objects.update(state="finished", timetable=timetable, ended=timezone.now())
    return run.get_absolute_url()


def test_a_run_leads_with_what_it_placed_and_who_has_a_clash(start, store_timetable, viewer):
    run = start()
    page = viewer.get(finished(run, store_timetable()))
    assertContains(page, "4 exams placed; nobody has a clash")
    page = viewer.get(finished(run, store_timetable(BIO1="P1")))
    assertContains(page, "4 exams placed; 1 student has a clash")


def test_a_rerun_leads_with_what_it_moved(start, store_timetable, viewer):
    run = start(source=store_timetable(BIO1="P1"))
    assertContains(viewer.get(run.get_absolute_url()), "No exam moved; 1 student has a clash")
    page = viewer.get(finished(run, store_timetable()))
    assertContains(page, "1 exam moved; nobody has a clash")


def test_the_tiles_are_drawn_once_for_all_who_watch(start, store_timetable, teammate, owner):
    run = start(source=store_timetable())
    address = f"{run.get_absolute_url()}best/"
    first, second = teammate.get(address), owner.get(address)
    assertContains(first, "nobody has a clash")
    assert (second.content, second.templates) == (first.content, [])
    Run.objects.update(timetable=store_timetable(BIO1="P1"))
    assertContains(owner.get(address), "1 student has a clash")


def test_a_search_of_a_runs_page_leads_to_its_timetable(start, store_timetable, viewer):
    timetable = store_timetable()
    answer = viewer.get(finished(start(), timetable), {"q": "s1"})
    assert answer.url == f"{timetable.get_absolute_url()}?q=s1"


def test_a_failed_run_shows_its_reason(start, viewer):
    run = start()
    Run.objects.update(state="failed", failure="The disk is full.")
    assertContains(viewer.get(run.get_absolute_url()), "The disk is full.")


def test_the_panel_compares_only_like_with_like(plan, start, store_timetable, viewer, rf):
    def finish(seconds, cost, **moved):
        run = start(seconds)
        run.state, run.elapsed, run.timetable = "finished", seconds, store_timetable(**moved)
        run.curve = curves.extended(run.curve, curves.Point(1, cost, run.timetable.feasible))
        run.save()
        plan.timetables.filter(run=run).update(cost=cost)

    finish(10, 1)
    with plan.changing():
        plan.rooms.filter(code="LAB").delete()
    finish(60, 400)
    finish(3600, 300)
    finish(7200, 2, BIO1="P1")
    request = rf.get("/")
    request.user = viewer.user
    panel = Template("{% load runs %}{% runs_panel plan %}")
    html = collapsed(panel.render(RequestContext(request, {"plan": plan})))
    assert "Going from 1 minute to 1 hour lowered the cost by 25.0%." in html
    assert html.count("Not comparable") == html.count("Breaks hard rules") == 1
    assert [html.count(f">Run {number}</text>") for number in (1, 2, 3, 4)] == [0, 2, 2, 0]
    assert "Start run" not in html


def test_compare_methods_queues_them_one_after_another(plan, teammate, sent):
    url = f"/plans/{plan.pk}/runs/compare/"
    assertContains(teammate.post(url, {"methods": ["exact"], "duration": "1 s"}), "valid choice")
    teammate.post(url, {"methods": ["guided", "beam"], "duration": "1 s"})
    first, second = Run.objects.order_by("number")
    assert (second.starts - first.starts).total_seconds() >= first.seconds == second.seconds
    Run.objects.update(seconds=0.05)
    Search.objects.update(due=first.starts)
    assert [work(each).state for each in (first, second)] == ["finished"] * 2
    page = teammate.get(f"{plan.get_absolute_url()}solve/")
    assertContains(page, "1 guided</text>")
    assertContains(page, "2 beam</text>")


def test_a_papers_own_way_can_be_chosen(plan, teammate):
    fields = {"length": "30", "method": "deluge"}
    refused = begin(teammate, plan, **fields, options="start=best")
    assertContains(refused, "use one of survey, best-of-20")
    begin(teammate, plan, **fields, options="start=best-of-20 aim=climb")
    options = Run.objects.get().settings_for(1, 0).method_options()
    assert options == {"start": "best-of-20", "aim": "climb", "share": 0.8}


def test_a_start_and_its_options_reach_the_run(plan, teammate):
    fields = {"length": "30", "method": "evolution", "start_with": "guided"}
    assertContains(begin(teammate, plan, **fields, options="queue=2"), "has no option queue")
    begin(teammate, plan, **fields, options="order=colour, local_search=yes")
    settings = Run.objects.get().settings_for(1, 0)
    assert settings.start_options() == resolve_options("guided", {"order": "colour"})
    assert settings.method_options() == resolve_options("evolution", {"local_search": "yes"})
