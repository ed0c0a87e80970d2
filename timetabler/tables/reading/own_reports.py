"""Recognise the reports that Timetabler itself makes, so that none is misread as a table."""

import re

from timetabler.tables.reading.frame import Frame

SCHEDULE = "a schedule"  # which gives every event's time, and so is as good as a timetable
BY_PERSON = "the schedule of each person"

# A report's headings, in lower case and joined by commas. A word stands for each kind's own noun.
_EVENT = r"(date,)?day,start,end,\w+,title"
_REPORTS = {
    rf"(\w+,)?{_EVENT},rooms,\w+|room,{_EVENT},seats": SCHEDULE,
    rf"\w+,{_EVENT},room": BY_PERSON,
    r"room,seats,times in use,.*": "the use of rooms",
    r"kind,what happens,\w+,note": "broken rules",
    r"\w+,load,what happens": "the load on each person",
    r"\w+,\w+,change,was,[\w ]+,now,.*": "the changes between two timetables",
    r"student,date,start,end,exam,room,seat": "the seats on the day",
    r"student,exam,title,planned for,clashes with,.*": "alternative sittings",
    r"\w+,timetable,calendar": "personal links",
}
# Enrolments can have these headings too, so the cells decide.
_PEOPLE_AFFECTED = re.compile(r"student,\w+s(,note)?")
_EVENT_WITH_TIME = re.compile(r".+ on .+, \d\d:\d\d\N{EN DASH}\d\d:\d\d")


def own_report(frame: Frame) -> str | None:
    """Return what the file reports on, or None if it is not one of the product's reports."""
    # A report that lists both students and staff ends with a column that tells them apart.
    headings = ",".join(frame.headings).casefold().removesuffix(",role")
    for pattern, subject in _REPORTS.items():
        if re.fullmatch(pattern, headings):
            return subject
    names_people = _PEOPLE_AFFECTED.fullmatch(headings)
    if names_people and all(map(_EVENT_WITH_TIME.fullmatch, frame.columns[1])):
        return "the people whom a rule affects"
    return None
