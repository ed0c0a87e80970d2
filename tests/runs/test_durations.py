from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import pytest

from timetabler.runs.durations import in_words, next_time, read_duration


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("45 seconds", 45), ("1h 30m", 5400), (" 1.5 HRS ", 5400), ("2 days", 172800)]
    + [(bad, None) for bad in ("", "20", "-5 min", "5 ms", "nan s", "1h 30", "soon")],
)
def test_read_duration(text, seconds):
    assert read_duration(text) == seconds


@pytest.mark.parametrize(
    ("seconds", "words"),
    [(0, "0 seconds"), (59.7, "1 minute"), (3605, "1 hour"), (5430, "1 hour 30 minutes")],
)
def test_in_words(seconds, words):
    assert in_words(seconds) == words


@pytest.mark.parametrize(
    ("now", "hours"),
    [((1, 10, 6), 1), ((1, 10, 7), 24), ((3, 30, 22), 8), ((10, 26, 21), 10)],
    ids=["today", "tomorrow", "clocks go forward", "clocks go back"],
)
def test_until_seven_follows_the_local_clock(now, hours):
    now = datetime(2030, *now, tzinfo=UTC)
    wait = next_time(time(7), ZoneInfo("Europe/London"), now) - now
    assert wait.total_seconds() == hours * 3600
