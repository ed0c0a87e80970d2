"""Starting, watching and stopping runs through the API."""

from tests.api.programs import at, error_of


def test_a_run_is_started_watched_and_stopped(sync, portal, plan, sent):
    started = sync.send(at(plan, "/runs"), seconds=90, seed=7, threads=1)
    assert started.status_code == 202
    run = plan.runs.get()
    assert (run.seconds, run.seed, run.threads, run.mail_due) == (90, 7, 1, None)
    assert run.started_by.name == "Nightly sync (API)"
    watched = portal.read(started.json()["url"])
    assert (watched["state"], watched["done"], watched["timetable"]) == ("queued", False, None)
    stopped = sync.send(at(plan, "/runs/1/stop")).json()
    assert (stopped["state"], stopped["done"]) == ("stopped", True)
    assert portal.read(at(plan, "/runs"))["items"] == [stopped]


def test_a_repair_starts_from_a_timetable_on_the_present_data(sync, plan, draft, sent):
    sync.upload(plan, {"enrolments.csv": "student,exam\ns9,ART1\n"}, mode="add")
    assert sync.read(at(plan))["draft"]["outdated"]
    started = sync.send(at(plan, "/runs"), seconds=5, start_from=draft.pk, repair=True).json()
    assert not started["timetable"]["outdated"]
    run = plan.runs.get()
    assert (run.minimal, run.timetable.parent) == (True, draft)


def test_a_plan_that_is_not_ready_says_why(sync, empty_plan, sent):
    error, _ = error_of(sync.send(at(empty_plan, "/runs"), seconds=5), 409)
    assert "enrolments" in error
