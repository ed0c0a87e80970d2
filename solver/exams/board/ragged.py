"""Lists of different lengths, laid end to end in one array."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np


class Memberships(NamedTuple):
    """Groups of exams, both ways round."""

    start: np.ndarray  # (groups + 1)
    exams: np.ndarray  # each group's exams
    exam_start: np.ndarray  # (E + 1)
    of_exam: np.ndarray  # each exam's groups


def starts(owners: np.ndarray, count: int) -> np.ndarray:
    """Return (count + 1) where each owner's slice of a sorted array begins, and the end."""
    return np.searchsorted(owners, np.arange(count + 1)).astype(np.uint32)


def memberships(groups: Sequence[Sequence[int]], exam_count: int) -> Memberships:
    exams = np.fromiter(chain.from_iterable(groups), np.uint32)
    owner = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    by_exam = np.argsort(exams, kind="stable")
    return Memberships(
        start=starts(owner, len(groups)),
        exams=exams,
        exam_start=starts(exams[by_exam], exam_count),
        of_exam=owner[by_exam].astype(np.uint32),
    )
