from datetime import date

import pytest

from timetabler.kinds.exams.sample import sample_university


def test_the_sample_is_a_mid_sized_university_that_repeats_from_its_seed():
    problem = sample_university(seed=1)
    assert 180 <= len(problem.exams) <= 220
    assert len(problem.sittings) == 3000
    assert all(exam.title and exam.department for exam in problem.exams)
    assert problem.rules and not problem.calendar.has_overlaps
    assert problem == sample_university(seed=1) != sample_university(seed=2)


@pytest.mark.parametrize(
    ("today", "first", "last"),
    [
        (date(2026, 12, 18), date(2027, 1, 11), date(2027, 1, 22)),
        (date(2027, 1, 11), date(2027, 6, 14), date(2027, 6, 25)),
    ],
)
def test_the_session_is_two_weeks_of_the_coming_january_or_june(today, first, last):
    periods = sample_university(students=10, today=today).periods
    assert (periods[0].start.date(), periods[-1].start.date()) == (first, last)
