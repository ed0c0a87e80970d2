"""Choosing periods in words."""

from datetime import datetime, timedelta

import pytest

from solver.exams.records import Period
from timetabler.kinds.exams import when
from timetabler.kinds.exams.when.ticks import Ticks


def season(*days, month=1):
    """Each day has 09:00-12:00, 14:00-16:00 and 18:00-20:00, coded as in 11m, 11a and 11e."""
    sittings = (("m", 9, 180), ("a", 14, 120), ("e", 18, 120))
    return [
        Period(f"{day}{part}", datetime(2027, month, day, hour), minutes)
        for day in days
        for part, hour, minutes in sittings
    ]


# Thursday to Saturday, then Monday and Friday, an empty week, and a Monday.
PERIODS = season(7, 8, 9, 11, 15, 25)

CASES = [
    ("First Week", "first week", "7 8 9"),
    ("the last week", "last week", "25"),
    ("week 2", "week 2", "11 15"),
    ("second week", "week 2", "11 15"),
    ("weeks 2-3", "weeks 2 to 3", "11 15 25"),
    ("week 9", "week 9", ""),
    ("first two days", "first 2 days", "7 8"),
    ("last 2 days", "last 2 days", "15 25"),
    ("day 4", "day 4", "11"),
    ("not last 2 days", "not last 2 days", "7 8 9 11"),
    ("Mon-Thu", "Monday to Thursday", "7 11 25"),
    ("Sat-Mon", "Monday and Saturday and Sunday", "9 11 25"),
    ("weekends", "weekend", "9"),
    ("weekday evenings", "weekday evenings", "7e 8e 11e 15e 25e"),
    ("only in the mornings", "mornings", "7m 8m 9m 11m 15m 25m"),
    ("Friday afternoon or Saturday", "Friday afternoons or Saturday", "8a 9 15a"),
    ("Fridays pm; sat", "Friday afternoons and evenings or Saturday", "8a 8e 9 15a 15e"),
    ("Friday afternoon and Saturday", "Friday afternoons or Saturday", "8a 9 15a"),
    ("Thurs and Sat mornings", "Thursday and Saturday mornings", "7m 9m"),
    ("Friday of the first week", "first week Friday", "8"),
    ("week 2, but not Fridays or evenings", "week 2 except Friday or evenings", "11m 11a"),
    ("Saturday before 2pm", "Saturday before 14:00", "9m"),
    ("Saturday after 14:00", "Saturday after 14:00", "9a 9e"),
    ("Saturday until 15:00", "Saturday ending by 15:00", "9m"),
    ("Saturday 9:00-16:00", "Saturday after 09:00 ending by 16:00", "9m 9a"),
    ("Sat after 10 and before 17", "Saturday after 10:00 before 17:00", "9a"),
    ("Saturday at 2 pm", "Saturday at 14:00", "9a"),
    ("2027-01-08", "2027-01-08", "8"),
    ("Fri 8 Jan 2027 morning", "2027-01-08 mornings", "8m"),
    ("Jan 8, 2027, 25/01/2027", "2027-01-08 or 2027-01-25", "8 25"),
    ("2027-01-09 - 2027-01-11", "2027-01-09 to 2027-01-11", "9 11"),
    ("9-11 January 2027", "2027-01-09 to 2027-01-11", "9 11"),
    ("28 Dec to 7 Jan 2027", "2026-12-28 to 2027-01-07", "7"),
    ("Mondays from 2027-01-12", "from 2027-01-12 Monday", "25"),
    ("before 9 Jan 2027", "until 2027-01-08", "7 8"),
    ("any time", "any time", "7 8 9 11 15 25"),
]


@pytest.mark.parametrize(("typed", "tidy", "meant"), CASES)
def test_words_are_tidied_and_mean_their_periods(typed, tidy, meant):
    codes = []
    for each in meant.split():
        codes += [each + part for part in "mae"] if each.isdigit() else [each]
    assert when.parse(typed) == tidy
    assert when.periods_in(tidy, reversed(PERIODS)) == tuple(codes)
    assert when.parse(tidy) == tidy
    assert when.parse(when.in_words(tidy)) == tidy


@pytest.mark.parametrize(
    ("typed", "remedy"),
    [
        ("Fryday", "“fryday” is not a day or a time"),
        ("monsoon", "“monsoon” is not a day or a time"),
        ("week 0", "“week” is not a day or a time"),
        ("18 Jan", "with its year"),
        ("before 30 Jan", "with its year"),
        ("until Jan 30", "with its year"),
        ("03/04/2027", "could be swapped"),
        ("2027-02-30", "no such day"),
        ("Mon 8 Jan 2027", "another day of the week"),
        ("2027-01-11 to 2027-01-08", "earlier date"),
        ("after 2", "add am or pm"),
        ("Friday or", "end with a day or a time"),
        ("not", "end with a day or a time"),
        ("Monday or not Friday", "after “except”"),
        ("last day of the first week", "name its weekdays"),
        ("Monday " * 200, "at most 1,000 characters"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_remedy(typed, remedy):
    with pytest.raises(ValueError, match=remedy):
        when.parse(typed)


def test_a_season_that_opens_at_a_weekend_counts_its_weeks_from_then():
    periods = season(10, 11, 14, 17)  # Sunday to Thursday, and Sunday
    assert when.periods_in("first week mornings", periods) == ("10m", "11m", "14m")


def test_phrases_follow_a_verb():
    assert when.in_words("Friday afternoons or Saturday") == "on Friday afternoons or on Saturdays"
    assert when.in_words("first week mornings") == "in the mornings in the first week"
    assert when.in_words("not 2027-01-08") == "at any time except on Fri 8 Jan 2027"


def test_only_dates_are_shifted():
    text = "2027-01-08 to 2027-01-11 mornings or last week except from 2027-01-25"
    assert when.shifted(text, timedelta(weeks=52)) == (
        "2028-01-07 to 2028-01-10 mornings or last week except from 2028-01-24"
    )


@pytest.mark.parametrize(
    ("ticks", "text"),
    [
        (Ticks(boxes={"Every day morning"}), "mornings"),
        (Ticks(boxes={"Friday afternoon", "Saturday all day"}), "Friday afternoons or Saturday"),
        (Ticks(weeks={"first week", "last week"}), "first week and last week"),
        (Ticks(weeks={"week 2"}, words="not Friday"), "week 2 except Friday"),
        (Ticks(first_day="2027-01-08"), "2027-01-08"),
        (
            Ticks(
                boxes={"Monday evening", "Friday evening"},
                first_day="2027-01-08",
                last_day="2027-01-11",
            ),
            "2027-01-08 to 2027-01-11 Monday and Friday evenings",
        ),
        (Ticks(words="Monday before 11:00"), "Monday before 11:00"),
        (Ticks(words="not last 2 days"), "not last 2 days"),
        (Ticks(), ""),
    ],
)
def test_ticks_become_text_and_come_back(ticks, text):
    assert ticks.text() == text
    assert Ticks.of(text) == ticks


def test_words_add_to_the_ticks():
    assert Ticks(boxes={"Monday morning"}, words="last day").text() == "Monday mornings or last day"
