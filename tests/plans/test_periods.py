from datetime import datetime

import pytest

from tests.plans.pages import problem, submit
from timetabler.kinds.exams.models import Pin

ANSWERS = {
    "first_day": "2030-01-04",  # a Friday
    "last_day": "2030-01-07",
    "weekdays": [0, 1, 2, 3, 4],
    "start_1": "14:00",
    "minutes_1": 120,
    "start_3": "09:00",
    "minutes_3": 180,
}


def make(client, plan, **changes):
    return client.post(f"/plans/{plan.pk}/periods/make/", ANSWERS | changes, follow=True).text


def pin(client, plan, exam, period):
    url = f"{plan.exams.get(code=exam).get_absolute_url()}pin/"
    chosen = plan.periods.get(code=period).pk if period else ""
    return client.post(url, {"period": chosen}, follow=True).text


def test_each_sitting_on_each_chosen_day_is_a_period(owner, plan):
    make(owner, plan)
    assert [(each.code, each.start, each.minutes) for each in plan.periods.all()] == [
        ("P01", datetime(2030, 1, 4, 9), 180),
        ("P02", datetime(2030, 1, 4, 14), 120),
        ("P03", datetime(2030, 1, 7, 9), 180),
        ("P04", datetime(2030, 1, 7, 14), 120),
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"start_2": "09:00", "minutes_2": 180}, "Two sittings start at 09:00 and last 3 h"),
        ({"last_day": "2030-01-03"}, "on or after the first"),
        ({"weekdays": [2]}, "None of the chosen weekdays"),
        ({"minutes_1": ""}, "Sitting 1 needs both"),
        ({"last_day": "2030-12-31"}, "500 is the most"),
        ({"first_day": "9999-12-31", "last_day": "9999-12-31"}, "Check the year"),
    ],
)
def test_refusals_leave_the_periods_alone(owner, plan, changes, message):
    assert message in make(owner, plan, **changes)
    assert plan.periods.count() == 6


def test_a_pin_never_moves_to_another_time(owner, empty_plan):
    empty_plan.exams.create(code="A")
    make(owner, empty_plan)
    pin(owner, empty_plan, "A", "P01")
    make(owner, empty_plan, first_day="2030-01-03")
    assert empty_plan.periods.count() == 6
    assert Pin.objects.get().period.start == datetime(2030, 1, 4, 9)
    assert "on Fri 4 Jan at 09:00 (used by the pin on A)" in make(
        owner, empty_plan, first_day="2030-01-07"
    )


def test_pinning_moving_and_unpinning(owner, plan):
    pin(owner, plan, "ART1", "P1")
    assert "ART1 is pinned to Mon 7 Jan 2030, 14:00" in pin(owner, plan, "ART1", "P2")
    assert Pin.objects.get().period.code == "P2"
    pin(owner, plan, "ART1", None)
    plan.refresh_from_db()
    assert (Pin.objects.count(), plan.revision) == (0, 3)


def test_a_pin_that_cannot_hold_is_refused(owner, plan):
    plan.periods.filter(code="P2").update(minutes=90)
    assert "only 1 h 30 min" in pin(owner, plan, "ART1", "P2")
    pin(owner, plan, "ART1", "P1")
    assert "BIO1 shares students with ART1" in pin(owner, plan, "BIO1", "P1")
    pin(owner, plan, "DAN1", "P1")
    assert sorted(each.exam.code for each in Pin.objects.all()) == ["ART1", "DAN1"]


def test_a_pin_needs_one_of_the_plans_own_periods(owner, plan, empty_plan):
    url = f"{empty_plan.exams.create(code='A').get_absolute_url()}pin/"
    assert "no longer" in owner.post(url, {"period": plan.periods.first().pk}, follow=True).text
    assert not Pin.objects.exists()


def test_sittings_may_overlap_and_the_list_points_it_out(owner, plan):
    assert "overlap" not in owner.get(f"/plans/{plan.pk}/periods/").text
    note = "09:00\N{EN DASH}12:00 and 11:30\N{EN DASH}12:30 on Fri 4 Jan 2030 and 1 other day."
    assert note in make(owner, plan, start_2="11:30", minutes_2=60)
    assert note in owner.get(f"/plans/{plan.pk}/periods/").text
    assert problem(plan).calendar.has_overlaps


def test_periods_with_one_start_keep_their_own_codes(owner, empty_plan):
    empty_plan.exams.create(code="A")
    make(owner, empty_plan)
    pin(owner, empty_plan, "A", "P01")
    make(owner, empty_plan, start_2="09:00", minutes_2=60)
    made = set(empty_plan.periods.values_list("code", "date", "time", "minutes"))
    assert (len(made), Pin.objects.get().period.minutes) == (6, 180)
    assert submit(owner, empty_plan, "periods/make/") == ""
    assert set(empty_plan.periods.values_list("code", "date", "time", "minutes")) == made


def test_a_period_may_share_its_start_but_not_its_length_too(owner, plan):
    first = plan.periods.get(code="P1")
    new = {"code": "X", "date": first.date, "time": "09:00", "minutes": first.minutes}
    assert "P1 and X both start on Mon 7 Jan 2030, 09:00" in submit(
        owner, plan, "periods/new/", **new
    )
    assert submit(owner, plan, "periods/new/", **new | {"minutes": 45}) == ""
    assert problem(plan).periods[0].code == "X"
    assert "09:00\N{EN DASH}09:45" in owner.get(f"/plans/{plan.pk}/rooms/new/").text
