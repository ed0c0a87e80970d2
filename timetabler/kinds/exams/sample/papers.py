"""How the sample university's papers are sat, and who examines them."""

from dataclasses import replace

from solver.exams.records import NO_ROOM, SPACED, Exam
from timetabler.kinds.exams.sample.catalogue import EXAMINERS
from timetabler.kinds.exams.sample.enrolments import CORE, YEARS

COMPUTERS = "computers"
ON_COMPUTERS = ("MATH205", "COMP104", "COMP202", "BIOL206", "BUSI206")
AT_HOME = ("HIST306", "ENGL305", "BUSI105", "PHIL306")

# A partner college keeps the register of these students, so only their number is known.
FOUNDATION_EXAMS = tuple(
    Exam(
        code=code,
        title=title,
        minutes=90,
        department="Foundation Studies",
        seats=45,
        cohorts=("Foundation Year",),
    )
    for code, title in (("FOUN001", "Academic English"), ("FOUN002", "Working with Numbers"))
)


def as_set(exam: Exam) -> Exam:
    """Return the exam with its examiner, its tags, and what it needs of a room."""
    department, year, number = exam.code[:-3], int(exam.code[-3]), int(exam.code[-2:])
    examiners = EXAMINERS[department]
    exam = replace(exam, staff=(examiners[(year + number) % len(examiners)],))
    if year == 1:
        exam = replace(exam, tags=("first-year",))
    if year == YEARS and number <= CORE:
        return replace(exam, seating=SPACED, tags=("finals",))
    if exam.code in ON_COMPUTERS:
        return replace(exam, features=(COMPUTERS,))
    if exam.code in AT_HOME:
        return replace(exam, seating=NO_ROOM)
    return exam
