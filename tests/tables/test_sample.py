from datetime import date

import pytest

from solver.core.settings import Settings
from solver.exams.diagnosis import diagnose
from solver.exams.rules import describe
from solver.exams.scorer import score
from solver.solving import open_search
from timetabler.kinds.exams.sample import sample_university


@pytest.fixture(scope="module")
def sample():
    return sample_university()


def test_the_sample_is_a_mid_sized_university_that_repeats_from_its_seed():
    problem = sample_university(seed=1)
    assert 180 <= len(problem.exams) <= 220
    assert len(problem.sittings) == 3000
    assert all(exam.title and exam.department for exam in problem.exams)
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


def test_it_has_two_campuses_and_a_reserved_lab(sample):
    assert all(room.latitude and room.longitude for room in sample.rooms)
    [journey] = sample.journeys
    assert {room.campus for room in sample.rooms} == {journey.origin, journey.destination}
    assert sample.time_to_travel
    [lab] = [room for room in sample.rooms if room.reserved]
    assert {exam.features for exam in sample.exams} == {(), lab.features}
    assert all(room.spaced_seats for room in sample.rooms if room is not lab)


def test_its_exams_are_sat_in_every_way(sample):
    assert {exam.seating for exam in sample.exams} == {"", "spaced", "none"}
    assert {exam.seating for exam in sample.exams if "finals" in exam.tags} == {"spaced"}
    assert sample.heads == {"cohort Foundation Year": 45}
    assert [exam.code for exam in sample.exams if not exam.students] == ["FOUN001", "FOUN002"]
    assert all(exam.staff for exam in sample.exams if exam.students)
    assert [each.percent for each in sample.arrangements] == [25] * 12


def test_it_has_overlapping_periods_with_limits_and_wishes(sample):
    assert sample.calendar.has_overlaps
    assert sample.turnaround and sample.least_break
    weights = sample.weights
    assert weights.over_day_limit and weights.far_back_to_back and weights.staff_back_to_back
    assert weights.split_buildings and weights.small_part and weights.room_opened


def test_its_rules_and_availability_are_in_words(sample):
    assert [describe(rule) for rule in sample.rules if rule.choice] == [
        "All Law exams must be in the first week",
        "All exams with at least 100 students should be at any time except on the last 2 days",
        "All Mathematics exams tagged finals must be at least 2 days apart",
        "All Business exams tagged finals should use only the rooms Park Hall and Park Studio",
        "All Foundation Studies exams should be at most 3 days apart",
        "All Foundation Studies exams must be in the same room",
    ]
    examiner, *students = sample.absences
    assert (examiner.staff, examiner.only, examiner.when) == (True, True, "mornings")
    assert examiner.person in sample.attendances
    assert [each.when for each in students] == ["Friday afternoons or Saturday"] * 40
    away = [period for period in sample.periods if period.code in students[0].periods]
    assert {f"{period.start:%a}" for period in away} == {"Fri", "Sat"}


@pytest.mark.parametrize(("seed", "students"), [(0, 3000), (1, 600), (2, 10)])
def test_it_passes_the_check_and_is_solved(seed, students):
    problem = sample_university(seed=seed, students=students)
    assert diagnose(problem).findings == ()
    search = open_search(problem, Settings(moves=150_000, threads=1))
    while not search.finished:
        search.advance(60)
    assert score(problem, search.best()).feasible
