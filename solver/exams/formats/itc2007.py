"""The examination track of the second International Timetabling Competition (2007).

Exams, periods and rooms are known by their positions, from 0. Rooms are shared, and an exam is
never split.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from solver.core import lines
from solver.core.errors import ProblemError
from solver.core.lines import Line
from solver.core.placements import MOST_WEIGHT, Placement, Room, Timetable
from solver.exams.records import Exam, ExamProblem, Period
from solver.exams.rules import Rule, rule_type
from solver.exams.weights import NO_WISHES, Weights

COUNTED = ("Exams", "Periods", "Rooms")
BLOCKS = (*COUNTED, "PeriodHardConstraints", "RoomHardConstraints", "InstitutionalWeightings")
RULES = {"AFTER": "before", "EXAM_COINCIDENCE": "same_period", "EXCLUSION": "different_periods"}
WEIGHTS = {
    "TWOINAROW": ("back_to_back",),
    "TWOINADAY": ("same_day",),
    "PERIODSPREAD": ("spread_periods",),
    "NONMIXEDDURATIONS": ("mixed_lengths",),
    "FRONTLOAD": ("large_exams", "late_periods", "large_late"),
}


def read(text: str, name: str) -> ExamProblem:
    """Return the problem in an .exam file. `name` is the file's name, for messages."""
    blocks = _blocks(text, name)
    exams = tuple(_exam(at, line) for at, line in enumerate(blocks["Exams"]))
    periods = tuple(_period(at, line) for at, line in enumerate(blocks["Periods"]))
    for earlier, later, line in zip(periods, periods[1:], blocks["Periods"][1:], strict=False):
        if later.start < earlier.start:
            raise line.error("this period starts before the one above it.")
    rooms = tuple(
        Room(str(at), seats=line.number(0, "the capacity"), penalty=line.number(1, "the penalty"))
        for at, line in enumerate(blocks["Rooms"])
    )
    rules = (
        *_period_rules(blocks["PeriodHardConstraints"], exams),
        *(_room_rule(line, len(exams)) for line in blocks["RoomHardConstraints"]),
    )
    weights = _weights(blocks["InstitutionalWeightings"])
    return ExamProblem(
        exams=exams,
        periods=_one_after_another(periods),
        rooms=rooms,
        rules=rules,
        weights=weights,
        most_rooms=1,
    )


def write_solution(problem: ExamProblem, timetable: Timetable) -> str:
    """Return a line with the period and the room of each exam."""
    placements = (timetable[exam.code] for exam in problem.exams)
    return "".join(f"{each.slot}, {each.room}\n" for each in placements)


def read_solution(problem: ExamProblem, text: str, name: str) -> Timetable:
    """Return the timetable in a file that `write_solution` could have written."""
    found = lines.split(text, name)
    if len(found) != len(problem.exams):
        raise ProblemError(f"{name} has {len(found)} lines for {len(problem.exams)} exams.")
    timetable = {}
    for exam, line in zip(problem.exams, found, strict=True):
        period = line.number(0, "the period", len(problem.periods))
        room = line.number(1, "the room", len(problem.rooms))
        timetable[exam.code] = Placement(str(period), seats=((str(room), exam.size),))
    return timetable


def _blocks(text: str, name: str) -> dict[str, list[Line]]:
    """Return the lines under each heading, and check the counts that the headings state."""
    blocks: dict[str, list[Line]] = {block: [] for block in BLOCKS}
    headings: dict[str, Line] = {}
    block = None
    for line in lines.split(text, name):
        if line.words[0].startswith("["):
            block, _, stated = "".join(line.words).strip("[]").partition(":")
            if block not in blocks:
                raise line.error(f"[{block[:40]}] is not one of the blocks {', '.join(BLOCKS)}.")
            headings[block] = replace(line, words=[stated])
        elif block is None:
            raise line.error("the file must begin with a heading such as [Exams:607].")
        else:
            blocks[block].append(line)
    for block in COUNTED:
        if not blocks[block]:
            raise ProblemError(f"{name} has no [{block}] block, or an empty one.")
        announced, found = headings[block].number(0, "the count"), len(blocks[block])
        if announced != found:
            raise headings[block].error(f"{announced} are announced, but {found} follow.")
    return blocks


def _exam(at: int, line: Line) -> Exam:
    students = (str(line.number(word, "a student")) for word in range(1, len(line.words)))
    return Exam(
        str(at), students=tuple(dict.fromkeys(students)), minutes=line.number(0, "the length")
    )


def _period(at: int, line: Line) -> Period:
    written = f"{line.word(0, 'the date')} {line.word(1, 'the time')}"
    try:
        start = datetime.strptime(written, "%d:%m:%Y %H:%M:%S")
    except ValueError:
        raise line.error(f"{written!r} is not of the form 15:04:2005, 09:30:00.") from None
    return Period(
        str(at),
        start=start,
        minutes=line.number(2, "the length"),
        penalty=line.number(3, "the penalty"),
    )


def _one_after_another(periods: tuple[Period, ...]) -> tuple[Period, ...]:
    """Put off each period that overlaps the one before, as far as its day allows.

    The competition goes by the periods' order and days alone, and its files have such overlaps.
    """
    in_turn = list(periods[:1])
    for period in periods[1:]:
        free_from = in_turn[-1].start + timedelta(minutes=in_turn[-1].minutes)
        if period.start < free_from and period.start.date() == free_from.date():
            in_turn.append(replace(period, start=free_from))
        else:
            in_turn.append(period)
    return tuple(in_turn)


def _period_rules(block: list[Line], exams: tuple[Exam, ...]) -> Iterator[Rule]:
    for line in block:
        a, b = (exams[line.number(at, "the exam", len(exams))] for at in (0, 2))
        if (kind := RULES.get(line.words[1])) is None:
            raise line.error(f"{line.words[1][:40]!r} is not one of {', '.join(RULES)}.")
        if a is b:
            continue
        # The competition ignores a coincidence that would make a clash.
        if rule_type(kind).shares_period and not set(a.students).isdisjoint(b.students):
            continue
        yield Rule(kind, exams=(b.code, a.code))  # "a AFTER b" puts b first


def _room_rule(line: Line, exams: int) -> Rule:
    if line.word(1, "the kind of rule") != "ROOM_EXCLUSIVE":
        raise line.error(f"{line.words[1][:40]!r} is not ROOM_EXCLUSIVE.")
    return Rule("own_room", (str(line.number(0, "the exam", exams)),))


def _weights(block: list[Line]) -> Weights:
    found: dict = {"spread": 1, "spread_periods": 0, "period_penalty": 1, "room_penalty": 1}
    for line in block:
        if line.words[0] not in WEIGHTS:
            raise line.error(f"{line.words[0][:40]!r} is not one of {', '.join(WEIGHTS)}.")
        for at, field in enumerate(WEIGHTS[line.words[0]], 1):
            found[field] = line.number(at, "a weight", MOST_WEIGHT + 1)
    return replace(NO_WISHES, **found)
