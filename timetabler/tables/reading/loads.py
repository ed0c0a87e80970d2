"""Question a student who takes more than anybody could. The id is usually a placeholder."""

from collections import Counter
from collections.abc import Sequence
from statistics import median

from timetabler.tables import codes
from timetabler.tables.reading.choices import EVERY_STUDENT, Choices, StandsFor
from timetabler.tables.reading.result import Option, Reading

_ALWAYS_PLAUSIBLE = 30
_NEVER_PLAUSIBLE = 100
_TIMES_THE_USUAL = 4
_MOST_ASKED = 5  # one by one
_PLACEHOLDERS = {"tba", "tbc", "tbd", "unknown", "none", "n/a", "nan", "-", "?"}


def settle_loads(
    reading: Reading, lines: Sequence[int], students: list[str], exams: list[str], *, noun: str
) -> list[str]:
    """Return the students as the user's answers make them, with a blank for a row to leave out.

    `noun` is the plural of what students take.
    """
    doubtful = _doubtful_loads(students, exams)
    given = {codes.key(student): answer for student, answer in reading.choices.students.items()}
    answers: dict[str, StandsFor] = {}
    for student in set(students) if given else ():
        answer = given.get(codes.key(student))
        if answer is None and student in doubtful:
            answer = given.get(EVERY_STUDENT)
        if answer:
            answers[student] = answer

    unanswered = {student: load for student, load in doubtful.items() if student not in answers}
    if len(unanswered) > _MOST_ASKED:
        _ask_about_all(reading, unanswered, noun)
    else:
        for student, load in unanswered.items():
            line = lines[students.index(student)]
            _ask_about_one(reading, student, f"{load:,} {noun}", line)
    if not answers:
        return students

    left_out = Counter(student for student in students if answers.get(student) == "none")
    for student, rows in left_out.most_common():
        reading.warn(None, f"the enrolments of {student} are left out ({rows:,} in all).")
    return [
        _meant(student, answers.get(student, "one"), line)
        for student, line in zip(students, lines, strict=True)
    ]


def _meant(student: str, stands_for: StandsFor, line: int) -> str:
    if stands_for == "none":
        return ""
    if stands_for == "many":
        return f"{student[:80]}-line-{line}"
    return student


def _doubtful_loads(students: list[str], exams: list[str]) -> dict[str, int]:
    """Return how many exams each implausible student has, heaviest first."""
    rows = Counter(students)
    if not rows:
        return {}
    usual = median(rows.values())
    most = min(max(_ALWAYS_PLAUSIBLE, _TIMES_THE_USUAL * usual), _NEVER_PLAUSIBLE)
    limits = {student: most for student, count in rows.items() if count > most}
    limits |= {student: 1 for student in rows if student.lower() in _PLACEHOLDERS}
    if not limits:
        return {}
    pairs = {pair for pair in zip(students, exams, strict=True) if pair[0] in limits}
    loads = Counter(sorted(student for student, _ in pairs))
    return {student: load for student, load in loads.most_common() if load > limits[student]}


def _ask_about_one(reading: Reading, student: str, load: str, line: int) -> None:
    reading.ask(
        "students",
        f"the student {student} has {load}. Is this id one real student?",
        _option("No, it is a placeholder. Leave its rows out", student, "none"),
        _option("No, each of its rows is a different student with no id yet", student, "many"),
        _option(f"Yes, one student has all {load}", student, "one"),
        line=line,
    )


def _ask_about_all(reading: Reading, loads: dict[str, int], noun: str) -> None:
    heaviest, load = next(iter(loads.items()))
    reading.ask(
        "students",
        f"{len(loads):,} students have implausibly many {noun}, such as {heaviest} with {load:,}. "
        "If the wrong column is read as the student, choose another. Otherwise, are they real?",
        _option("No, they are placeholders. Leave their rows out", EVERY_STUDENT, "none"),
        _option("No, each of their rows is a different student", EVERY_STUDENT, "many"),
        _option("Yes, each is one student", EVERY_STUDENT, "one"),
    )


def _option(label: str, student: str, stands_for: StandsFor) -> Option:
    return Option(label, Choices(students={student: stands_for}))
