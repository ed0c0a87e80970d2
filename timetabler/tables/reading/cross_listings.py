"""Exams that are listed under several codes at once, as in GEO 210/ART 260."""

from collections.abc import Collection

from timetabler.tables import codes
from timetabler.tables.reading.result import Reading

_MOST_WARNINGS = 10


def warn_of_shared_codes(reading: Reading, exams: Collection[str]) -> None:
    """Warn of exams whose codes overlap, such as A1/B2 and A1, since they may be one exam."""
    listed_as: dict[str, list[str]] = {}
    for exam in sorted(exams):
        for part in codes.cross_listed(exam) or (codes.key(exam),):
            listed_as.setdefault(part, []).append(exam)
    overlaps = dict.fromkeys(tuple(each[:2]) for each in listed_as.values() if len(each) > 1)
    for first, second in list(overlaps)[:_MOST_WARNINGS]:
        text = f"{first} and {second} share a code, but are read as two."
        reading.warn(None, f"{text} If they are one, merge them or give them one code.")
    if len(overlaps) > _MOST_WARNINGS:
        reading.warn(None, f"in all, {len(overlaps):,} pairs share a code.")
