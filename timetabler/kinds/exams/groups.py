"""Files whose rows are groups of exams, and which do not say what binds a group."""

import re
from typing import NoReturn

from solver.exams.rules import RULE_TYPES
from timetabler.tables import codes
from timetabler.tables.reading import evidence, headings
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.mapping import best, mostly
from timetabler.tables.reading.result import LEAVE_OUT, Option, Unsettled
from timetabler.tables.reading.vocabulary import BARE_ID

_GROUP_WORDS = {"group", "set", "cluster", "together", "coincidence", "concurrent", "simultaneous"}
_PARTNER = re.compile(r"same.?(time|period|slot|day)|together|(?<![a-z])with", re.IGNORECASE)
_COUNTER = re.compile(r"(\d+|(?<= )[a-d])$")  # as in "Exam 2" or "exam_b"


def ask_if_groups(frame: Frame, exam_columns: list[int]) -> None:
    """Ask what the groups mean, if the file has groups of exams and names no students."""
    if best(frame, "student", least=BARE_ID + 1) or best(frame, "minutes"):
        return
    ask_if_lists(frame, exam_columns)
    if exam_columns and _has_group_column(frame):
        _ask(
            frame,
            "these exams are in groups. To make rules of them, list each group's exams in one "
            "cell. Otherwise, what does the file hold?",
            Option("Exams, whose groups do not matter", table="exams"),
            Option("Enrolments: a group takes all of its exams", table="enrolments"),
        )


def ask_if_lists(frame: Frame, exam_columns: list[int]) -> None:
    """Ask what a row stands for, if each lists several exams."""
    if columns := _lists_of_exams(frame, exam_columns):
        as_exams = Choices(columns={"exam": columns[:1]})
        _ask(
            frame,
            "each row lists several exams. What does a row stand for?",
            *rule_options(columns),
            Option("A student, who takes these exams", table="enrolments"),
            Option("One exam", as_exams, table="exams"),
        )


def rule_options(columns: list[int]) -> list[Option]:
    """Return an answer for each rule that needs nothing but its exams."""
    exams = {"exams": columns} if columns else {}
    return [
        Option(f"A rule: {rule.label}", Choices(columns=exams, every={"rule": name}), table="rules")
        for name, rule in RULE_TYPES.items()
        if not rule.values_refer_to and not rule.takes_days
    ]


def _ask(frame: Frame, text: str, *options: Option) -> NoReturn:
    frame.reading.ask("table", text, *options, LEAVE_OUT)
    raise Unsettled


def _lists_of_exams(frame: Frame, exam_columns: list[int]) -> list[int]:
    """Return the columns that list each row's exams, unless the rows are plainly students."""
    columns = _side_by_side(frame) or exam_columns[:1] + _partners(frame, exam_columns)
    lists = [
        [code for at in columns if row[at] for code in codes.split_exams(row[at])]
        for row in frame.sample
    ]
    listed = [code for each in lists for code in each]
    if 2 * sum(len(each) > 1 for each in lists) <= len(lists):
        return []
    if not mostly(lambda code: codes.looks_like_exam(code) or code.isdigit(), listed):
        return []

    is_plural = len(columns) > 1 or frame.headings[columns[0]].lower().endswith("s")
    if best(frame, "title") and not is_plural:
        return []  # exams with several codes each
    others = [at for at in range(frame.width) if at not in columns and frame.columns[at]]
    if all(_names_groups(frame.headings[at]) for at in others):
        return columns
    # Students have exams in common, and groups have none.
    are_apart = len(lists) > 1 and len(set(listed)) == len(listed)
    has_ids = any(not evidence.holds_row_numbers(frame, at) for at in best(frame, "student"))
    if are_apart and not has_ids:
        return columns
    return [] if best(frame, "student") or len(columns) > 1 else columns


def _side_by_side(frame: Frame) -> list[int]:
    """Return the columns with headings such as "Exam A" and "Exam B"."""
    by_stem: dict[str, list[int]] = {}
    for at, heading in enumerate(frame.headings):
        stem = _COUNTER.sub("", " ".join(headings.words(heading))).strip()
        if "exam" in headings.meanings(stem):
            by_stem.setdefault(stem, []).append(at)
    return next((columns for columns in by_stem.values() if len(columns) > 1), [])


def _partners(frame: Frame, exam_columns: list[int]) -> list[int]:
    """Return the second of just two columns, if it is headed "Same time as" or the like."""
    if frame.width == 2 and exam_columns == [0] and _PARTNER.search(frame.headings[1]):
        return [1]
    return []


def _names_groups(heading: str) -> bool:
    return not _GROUP_WORDS.isdisjoint(headings.words(heading))


def _has_group_column(frame: Frame) -> bool:
    """Whether the file is little more than each exam's group."""
    if frame.width > 3 or best(frame, "title"):
        return False
    return any(
        _names_groups(heading) and not evidence.is_one_row_each(frame, [at])
        for at, heading in enumerate(frame.headings)
    )
