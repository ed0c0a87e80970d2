"""Turning each person's whole list of exams into arrays. Equal lists are one profile."""

from collections import defaultdict

import numpy as np

from solver.exams.board.model import Days, Profiles
from solver.exams.board.ragged import memberships
from solver.exams.records import ExamProblem

Prices = dict[tuple[int, ...], int]  # of one violation, for each list of exams


def encode_profiles(problem: ExamProblem) -> Profiles:
    weights = problem.weights
    overloads = _prices(
        problem,
        student=weights.overload,
        staff=weights.staff_overload,
        least=weights.overload_exams,
    )
    clashes = _prices(problem, student=weights.clash, staff=weights.staff_clash, least=2)
    # With equal lengths together, the processor can predict where a profile's exams end.
    profiles = sorted(overloads | clashes, key=len, reverse=True)
    return Profiles(
        **memberships(profiles, len(problem.exams))._asdict(),
        price=np.array([overloads.get(each, 0) for each in profiles], np.int64),
        clash_price=np.array([clashes.get(each, 0) for each in profiles], np.int64),
        has_overloads=bool(overloads),
        overload_exams=weights.overload_exams,
        overload_minutes=60 * weights.overload_hours,
        near=_near(problem),
    )


def _near(problem: ExamProblem) -> np.ndarray:
    """Return `Profiles.near`."""
    begins = np.array(problem.calendar.begins)
    shortest = min(exam.minutes for exam in problem.exams)
    near = abs(begins[:, None] - begins) + shortest <= 60 * problem.weights.overload_hours
    return np.pad(near.astype(np.uint8), (1, 0))


def encode_days(problem: ExamProblem) -> Days:
    weights = problem.weights
    prices = _prices(
        problem,
        student=weights.over_day_limit,
        staff=weights.staff_over_day_limit,
        least=weights.day_limit + 1,
    )
    _, day = np.unique(problem.calendar.days, return_inverse=True)
    return Days(
        **memberships(list(prices), len(problem.exams))._asdict(),
        in_use=bool(prices),
        limit=weights.day_limit,
        day=day.astype(np.int32),
        price=np.array(list(prices.values()), np.int64),
    )


def _prices(problem: ExamProblem, *, student: int, staff: int, least: int) -> Prices:
    """Add up the weights of everybody who has at least so many exams."""
    prices: Prices = defaultdict(int)
    if student:
        for person, own in problem.diaries.items():
            if len(own) >= least:
                prices[tuple(own)] += student * problem.heads.get(person, 1)
    if staff:
        for own in problem.attendances.values():
            if len(own) >= least:
                prices[tuple(own)] += staff
    return prices
