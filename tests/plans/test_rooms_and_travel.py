"""The pages of seating, rooms' positions and travel."""

import pytest

from solver.exams.records import Journey
from tests.imports.pages import form_fields, preview, upload
from tests.plans.pages import delete, edit, problem, submit
from timetabler.plans.history import packing


@pytest.fixture
def campus(owner, plan):
    position = {"latitude": "40.5", "longitude": "-86.9"}
    given = {"building": "Old", "campus": "City", "spaced_seats": 2, "reserved": "on"}
    assert edit(owner, plan, "rooms", "HALL", **given, **position) == ""
    assert edit(owner, plan, "rooms", "LAB", building="Science") == ""
    return plan


def page(client, plan, path):
    return client.get(f"/plans/{plan.pk}/{path}").text


def test_the_first_releases_room_form_keeps_the_later_columns(owner, campus):
    hall = campus.rooms.get(code="HALL")
    owner.post(f"/plans/{campus.pk}/rooms/{hall.pk}/edit/", {"code": "HALL", "seats": 70})
    room = problem(campus).rooms[0]
    assert (room.seats, room.building) == (70, "")
    assert (room.spaced_seats, room.reserved, room.campus, room.latitude) == (2, True, "City", 40.5)
    assert "Reserved · At 40.5, -86.9" in page(owner, campus, "rooms/")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seats": 1}, "The room HALL has 1 seat, so it cannot have 2 spaced seats."),
        ({"longitude": ""}, "The room HALL has a latitude but no longitude."),
        ({"latitude": "north"}, "Use degrees from -90 to 90"),
    ],
)
def test_a_room_that_contradicts_itself_is_refused(owner, campus, changes, message):
    before = problem(campus)
    assert message in edit(owner, campus, "rooms", "HALL", **changes)
    assert problem(campus) == before


def test_an_upload_may_not_shrink_a_room_below_its_spaced_seats(owner, campus):
    shown = preview(owner, campus, rooms="room,seats\nHALL,1\nLAB,9\n")
    assert "rooms.csv, line 2: the room HALL has 1 seat" in shown.context["preview"].refusal


def test_the_first_releases_exam_form_keeps_the_later_columns(owner, plan):
    edit(owner, plan, "exams", "ART1", seating="spaced", most_rooms=9, tags="core", cohorts="Y1")
    art = plan.exams.get(code="ART1")
    owner.post(f"/plans/{plan.pk}/exams/{art.pk}/edit/", {"code": "ART1", "minutes": 60})
    assert plan.exams.get(code="ART1").minutes == 60
    notes = "Spaced seating · At most 9 rooms · Sat by Y1 · Tagged core"
    assert notes in page(owner, plan, "exams/")
    assert "Spaced, with gaps" in page(owner, plan, f"exams/{art.pk}/")
    edit(owner, plan, "exams", "ART1", seating="")
    assert plan.exams.get(code="ART1").seating == ""
    assert form_fields(page(owner, plan, f"exams/{art.pk}/edit/"))["seating"] == ""


def test_details_are_set_for_many_exams_at_once(owner, plan):
    edit(owner, plan, "exams", "ART1", most_rooms=9, cohorts="core\nold\n")
    changes = {
        "exams": "ART1\nBIO1",
        "seating": "none",
        "add_cohorts": "web",
        "remove_cohorts": "OLD",
    }
    assert submit(owner, plan, "exams/change/details/", **changes) == ""
    made = {
        each.code: (each.seating, each.most_rooms, each.cohorts) for each in problem(plan).exams
    }
    assert made["ART1"] == ("none", 9, ("core", "web"))
    assert made["BIO1"] == ("none", 0, ("web",))
    assert made["CHE1"] == ("", 0, ())
    assert "change none" in submit(owner, plan, "exams/change/details/", **changes)


def test_a_journey_is_one_either_way(owner, campus):
    assert "No journeys yet" in page(owner, campus, "travel/")
    assert (
        submit(owner, campus, "travel/new/", origin="Old", destination="Science", minutes=5) == ""
    )
    back = {"origin": "Science", "destination": "Old", "minutes": 6}
    assert "such a journey already" in submit(owner, campus, "travel/new/", **back)
    upload(owner, campus, travel="from,to,minutes\nScience,Old,8\n")
    assert problem(campus).journeys == (Journey("Science", "Old", 8),)
    delete(owner, campus, "travel", campus.journeys.all())
    assert problem(campus).journeys == ()


def test_places_are_suggested_and_others_are_pointed_out(owner, campus):
    offered = owner.get(f"/plans/{campus.pk}/suggest/places/").json()["suggestions"]
    assert offered == [["City", "Campus"], ["Old", "Building"], ["Science", "Building"]]
    warning = "no room's building or campus: “Sciense” (did you mean “Science”?)"
    shown = preview(owner, campus, travel="from,to,minutes\nOld,Sciense,8\n")
    assert warning in shown.context["preview"].warnings[0]
    submit(owner, campus, "travel/new/", origin="Old", destination="Sciense", minutes=5)
    assert warning in owner.get(f"/plans/{campus.pk}/travel/").context["note"]


def test_journeys_are_copied_to_a_new_term(owner, campus):
    submit(owner, campus, "travel/new/", origin="Old", destination="Science", minutes=5)
    assert submit(owner, campus, "copy/", name="Next") == ""
    copied = problem(campus.institution.plans.get(name="Next"))
    assert copied.journeys == (Journey("Old", "Science", 5),)
    assert copied.rooms[0].campus == "City"


def test_a_step_from_before_the_later_columns_and_tables_is_undone(owner, plan):
    before = problem(plan)
    edit(owner, plan, "rooms", "HALL", campus="City", spaced_seats=1)
    step = plan.steps.get()
    columns = ("room", "seats", "building", "unavailable", "penalty", "features")
    rooms = [
        dict(zip(columns, (each.code, each.seats, each.building, (), 0, ()), strict=True))
        for each in before.rooms
    ]
    plan.table_copies.filter(digest=step.digests["rooms"]).update(
        data=packing.pack_rows(rooms).data
    )
    del step.digests["travel"], step.counts["travel"]
    step.save()
    submit(owner, plan, "travel/new/", origin="City", destination="Farm", minutes=5)
    assert owner.get(step.undo_url).status_code == 200
    owner.post(step.undo_url, {"revision": plan.revision}, follow=True)
    assert problem(plan) == before


def test_the_preview_points_out_periods_that_overlap(owner, plan):
    shown = preview(owner, plan, periods="period,date,start,minutes\nX,2030-01-07,11:30,60\n")
    assert "Some periods overlap: 09:00" in shown.text
    assert not shown.context["preview"].refusal
