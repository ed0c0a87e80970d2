"""When the sample university holds its exams."""

from datetime import date, datetime, time, timedelta

from solver.exams.records import Period

# Starts and lengths. The short sitting lies within the long one, whose exams mostly end by 11:00.
MORNING = ((time(9), 180), (time(11, 30), 60))
AFTERNOON = ((time(13, 30), 120), (time(16, 30), 120))
SATURDAY, SUNDAY, LAST_FRIDAY = 5, 6, 11  # in days from the first Monday


def first_monday(today: date) -> date:
    """Return the next second Monday of a January or a June."""
    earliest = (date(year, month, 8) for year in (today.year, today.year + 1) for month in (1, 6))
    mondays = (day + timedelta(days=-day.weekday() % 7) for day in earliest)
    return next(day for day in mondays if day > today)


def periods(today: date) -> tuple[Period, ...]:
    """Return two working weeks, and the Saturday morning between them."""
    monday = first_monday(today)
    sittings = []
    for offset in range(LAST_FRIDAY + 1):
        if offset == SUNDAY:
            continue
        day = monday + timedelta(days=offset)
        for start, minutes in MORNING if offset == SATURDAY else MORNING + AFTERNOON:
            sittings.append((datetime.combine(day, start), minutes))
    return tuple(
        Period(f"P{number:02}", start, minutes)
        for number, (start, minutes) in enumerate(sittings, start=1)
    )
