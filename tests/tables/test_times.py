"""Naming periods by their days and times."""

from datetime import date, time

import pytest

from timetabler.tables.times import Time, in_words

TIMES = [
    Time(code=f"{day}@{hour}", day=date(2030, 1, day), start=time(hour), end=time(hour + 2))
    for day in range(7, 15)
    for hour in (9, 13, 16)
]


@pytest.mark.parametrize(
    ("days", "hours", "words"),
    [
        ([], [], ""),
        ([9], [13, 16], "Wed 9 Jan afternoon"),
        ([9], [9, 16], "Wed 9 Jan 09:00 and 16:00"),
        ([7, 8, 9, 11], [9, 13, 16], "Mon 7 Jan to Wed 9 Jan; Fri 11 Jan"),
        (range(7, 15), [9], "every morning"),
        (range(7, 15), [9, 13, 16], "all the time"),
        (
            range(7, 14),
            [13],
            "Mon 7 Jan 13:00; Tue 8 Jan 13:00; Wed 9 Jan 13:00; Thu 10 Jan 13:00 and 3 other times",
        ),
    ],
)
def test_periods_in_words(days, hours, words):
    assert in_words([f"{day}@{hour}" for day in days for hour in hours], TIMES) == words
