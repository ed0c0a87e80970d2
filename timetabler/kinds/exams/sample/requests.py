"""What departments, examiners and students have asked of the sample university's exams office."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from solver.exams.choosing import ExamChoice
from solver.exams.records import Absence, Arrangement, Exam, ExamProblem, Period
from solver.exams.rules import Rule, rule_type
from timetabler.kinds.exams import when
from timetabler.kinds.exams.rule_table import WEIGHT_WORDS
from timetabler.kinds.exams.sample.catalogue import EXAMINERS
from timetabler.kinds.exams.sample.estate import PARK_ROOMS

PART_TIME_EXAMINER = EXAMINERS["HIST"][0]
KEEPING_THE_SABBATH = 40
WITH_EXTRA_TIME = 12

_FOUNDATION = ExamChoice(departments=("Foundation Studies",))
RULES = (
    Rule("periods", (), choice=ExamChoice(departments=("Law",)), when=when.parse("first week")),
    # The largest exams take the longest to mark.
    Rule(
        "periods",
        (),
        choice=ExamChoice(min_size=100),
        when=when.parse("not last 2 days"),
        weight=WEIGHT_WORDS["prefer"],
    ),
    Rule(
        "min_days_apart",
        (),
        ("2",),
        choice=ExamChoice(departments=("Mathematics",), tags=("finals",)),
    ),
    Rule(
        "rooms",
        (),
        PARK_ROOMS,
        choice=ExamChoice(departments=("Business",), tags=("finals",)),
        weight=WEIGHT_WORDS["strongly prefer"],
    ),
    # The Foundation Year comes over from its college for a few days, and is shown to one room.
    Rule("max_days_apart", (), ("3",), choice=_FOUNDATION, weight=WEIGHT_WORDS["prefer"]),
    Rule("same_room", (), choice=_FOUNDATION),
    Rule("before", ("MATH101", "MATH102")),
    Rule("own_room", ("HIST304",)),  # a film is shown
)


def rules(exams: Sequence[Exam]) -> tuple[Rule, ...]:
    """Return the rules as they are stated, without any that lists an exam which nobody takes."""
    taken = {exam.code for exam in exams}
    return tuple(rule for rule in RULES if taken.issuperset(rule.exams))


def without_idle_rules(problem: ExamProblem) -> ExamProblem:
    """Drop the rules that have found too few exams, as in a small university with no Law."""
    kept = (rule for rule in problem.rules if len(rule.exams) >= rule_type(rule.kind).least_exams)
    return replace(problem, rules=tuple(kept))


def absences(
    random: Random, exams: Sequence[Exam], periods: Sequence[Period]
) -> tuple[Absence, ...]:
    """Return the availability of a part-time examiner, and of students who keep the Sabbath."""
    mornings, sabbath = when.parse("mornings"), when.parse("Friday afternoon or Saturday")
    examiner = Absence(
        PART_TIME_EXAMINER, when.periods_in(mornings, periods), staff=True, only=True, when=mornings
    )
    away = when.periods_in(sabbath, periods)
    students = _some_students(random, exams, KEEPING_THE_SABBATH)
    return (examiner, *(Absence(student, away, when=sabbath) for student in students))


def arrangements(random: Random, exams: Sequence[Exam]) -> tuple[Arrangement, ...]:
    students = _some_students(random, exams, WITH_EXTRA_TIME)
    return tuple(Arrangement(student, percent=25) for student in students)


def _some_students(random: Random, exams: Sequence[Exam], most: int) -> list[str]:
    """Return this many students, or a tenth of them all if that is fewer."""
    students = sorted({student for exam in exams for student in exam.students})
    return sorted(random.sample(students, min(most, len(students) // 10)))
