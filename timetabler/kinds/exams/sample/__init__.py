"""An invented university, for trying the product without any files."""

from datetime import date
from random import Random

from solver.exams.records import ExamProblem
from solver.exams.weights import Weights
from timetabler.kinds.exams.group_rules import resolved
from timetabler.kinds.exams.sample import estate, papers, requests, session
from timetabler.kinds.exams.sample.enrolments import enrolled_exams

WEIGHTS = Weights(
    over_day_limit=3000,
    day_limit=2,
    far_back_to_back=500,
    staff_back_to_back=300,
    staff_same_day=20,
    staff_over_day_limit=1000,
    staff_far_back_to_back=300,
    split_buildings=300,
    small_part=100,
    room_opened=20,
)


def sample_university(
    seed: int = 0, students: int = 3000, today: date | None = None
) -> ExamProblem:
    """Return a plan for the first January or June session after `today`.

    Fewer students get fewer departments, and the rooms grow with the students.
    """
    random = Random(seed)
    exams = (*map(papers.as_set, enrolled_exams(random, students)), *papers.FOUNDATION_EXAMS)
    periods = session.periods(today or date.today())
    problem = ExamProblem(
        exams=exams,
        periods=periods,
        rooms=estate.rooms(students, exams, periods),
        rules=requests.rules(exams),
        absences=requests.absences(random, exams, periods),
        arrangements=requests.arrangements(random, exams),
        weights=WEIGHTS,
        turnaround=20,
        least_break=30,
        journeys=estate.JOURNEYS,
        time_to_travel=True,
    )
    return requests.without_idle_rules(resolved(problem))
