"""Nobody's seat changes unless it must, and whoever's does is affected."""

import csv
import io

from pytest_django.asserts import assertContains

from solver.core.placements import Placement
from tests.examday.test_examday import release
from tests.plans.test_records import upload
from timetabler.kinds.exams.enrolling import enrol
from timetabler.plans.kinds import kind_of
from timetabler.timetables.models import Use
from timetabler.timetables.store import copy_timetable, placements_of, save_placements, score_of


def rows(client, url):
    text = b"".join(client.get(url)).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def comparison(before, after):
    return f"/plans/{before.plan_id}/timetables/compare/?before={before.pk}&after={after.pk}"


def affected(client, before, after):
    return rows(client, f"{comparison(before, after)}&list=people&format=csv")


def updated(timetable):
    plan = timetable.plan
    plan.refresh_from_db()
    return copy_timetable(timetable, Use.DRAFT, "Update", onto=kind_of(plan).problem(plan))


def split_biology(timetable):
    placements = placements_of(timetable) | {"BIO1": Placement("P2", (("LAB", 2), ("HALL", 1)))}
    save_placements(timetable, placements, score_of(timetable))
    return timetable


def test_a_late_enrolment_changes_no_other_seat(plan, store_timetable, teammate):
    def seats(timetable):
        found = rows(teammate, f"{timetable.get_absolute_url()}exam-day/seats/?format=csv")
        return {(row["Student"], row["Exam"], row["Room"], row["Seat"]) for row in found}

    first = release(split_biology(store_timetable()), teammate)
    with plan.changing():
        enrol(plan, ["s0"], ["BIO1"])
    draft = updated(first)
    for later in (draft, release(draft, teammate)):
        assert seats(later) ^ seats(first) == {("s0", "BIO1", "HALL", "2")}
        assert [row["Student"] for row in affected(teammate, first, later)] == ["s0"]
        report = rows(teammate, f"{later.get_absolute_url()}reports/by-person/?format=csv")
        found = {(row["Student"], row["Exam"], row["Room"]) for row in report}
        assert found == {seat[:3] for seat in seats(later)}


def test_a_students_new_end_is_told(plan, store_timetable, teammate):
    first = release(store_timetable(DAN1="P1"), teammate)
    upload(teammate, plan, {"arrangements.csv": "student,extra_time\ns5,10%\n"})
    (row,) = affected(teammate, first, updated(first))
    assert (row["Student"], row["Seat now"]) == ("s5", "HALL, seat 2, 09:00\N{EN DASH}11:12")


def test_a_new_seat_in_the_same_room_is_affected(plan, store_timetable, teammate, client):
    release(store_timetable(DAN1="P1"), teammate)
    first = release(store_timetable(), teammate)
    with plan.changing():
        plan.rooms.filter(code="HALL").update(seats=2)
        plan.exams.filter(code="BIO1").delete()
    draft = updated(first)
    (row,) = [each for each in affected(teammate, first, draft) if each["Exam"] != "BIO1"]
    assert (row["Student"], row["Change"]) == ("s2", "New seat")
    assert (row["Seat before"], row["Seat now"]) == ("HALL, seat 3", "HALL, seat 2")
    release(draft, teammate)
    own = plan.links.get(person="s2").get_absolute_url()
    assertContains(client.get(own), "Seat changed on")
    assertContains(client.get(own), "HALL, seat 3", 1)
    assert "HALL\\, seat 3" not in client.get(f"{own}calendar.ics").text


def test_a_new_split_is_told_wherever_the_change_is_shown(store_timetable, start, teammate):
    first = release(store_timetable(), teammate)
    run = start(source=first)
    run.minimal = True
    run.save()
    repaired = split_biology(run.timetable)
    publishing = f"{repaired.get_absolute_url()}publish/"
    for url in (run.get_absolute_url(), comparison(first, repaired), publishing):
        assertContains(teammate.get(url), "BIO1 is now split 2 + 1 over LAB and HALL.")
