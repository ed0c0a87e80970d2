"""Keep row numbers and head counts from being taken for people, and Mr or Ms for a title."""

import re

from timetabler.tables.reading import evidence, headings, mapping
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import Found
from timetabler.tables.reading.vocabulary import BARE_ID

_ID_WORD = re.compile(r"id\b|code|key|roll|matri", re.IGNORECASE)


def confirmed(frame: Frame, found: Found, name: str) -> Found:
    """Return the columns, with a believable one for the people of `name`, or ask which it is.

    This is for tables in which a person may have several rows. Where each has just one, the row's
    number serves well as their id.
    """
    if len(found.get(name, ())) != 1:
        return found
    guessed = found[name][0]
    doubt = _doubt(frame, found, guessed)
    if not doubt:
        return found

    free = mapping.free_columns(frame, found)
    for sureness, at in mapping.ranked(frame, "student"):
        if at in free and sureness > mapping.EMPTY and not _doubt(frame, found, at):
            return found | {name: [at]}
    frame.reading.forget_column(name)
    heading = frame.reading.headings[guessed]
    text = f"{heading} seems to hold {doubt}, not people. Which column holds the {name}?"
    mapping.ask_for_column(frame, name, text, [*free, guessed])


def without_honorifics(frame: Frame, found: Found) -> Found:
    """Do not take Mr and Ms for the exams' titles, even if an earlier upload was read so."""
    columns = found.get("title", [])
    if len(columns) == 1 and evidence.holds_honorifics(frame, columns[0]):
        return found | {"title": []}
    return found


def _doubt(frame: Frame, found: Found, at: int) -> str:
    """Return what the column seems to hold in place of people, or a blank."""
    heading = frame.headings[at]
    names_people = headings.meanings(heading).get("student", 0) > BARE_ID
    if not names_people and evidence.holds_row_numbers(frame, at):
        return "row numbers"
    if evidence.holds_head_counts(frame, at):
        return "head counts"

    # An "id" is no count, and nor is the student in a file with the product's own headings.
    is_own_file = frame.headings[:2] == ["student", "exam"]
    if is_own_file or (names_people and _ID_WORD.search(heading)):
        return ""
    one_row_for_each_exam = "exam" in found and evidence.is_one_row_each(frame, found["exam"])
    if one_row_for_each_exam and evidence.varies_like_head_counts(frame, at):
        return "head counts"
    return ""
