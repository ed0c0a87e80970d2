"""How many students come to each sitting straight from another exam."""

from itertools import chain

import numpy as np

from solver.core.placements import Timetable
from solver.exams.records import ExamProblem


class BackToBacks:
    """Counts them for any timetable of one problem, much faster than scoring it would."""

    def __init__(self, problem: ExamProblem) -> None:
        self._problem = problem
        diaries = {name: exams for name, exams in problem.diaries.items() if len(exams) > 1}
        self._heads = np.array([problem.heads.get(name, 1) for name in diaries], np.int64)
        # The exam and the person of each enrolment.
        self._exams = np.fromiter(chain.from_iterable(diaries.values()), np.intp)
        self._people = np.repeat(np.arange(len(diaries)), [len(own) for own in diaries.values()])
        days = np.array(problem.calendar.days)
        self._just_before = (np.array(problem.calendar.steps) == 1) & (days[:, None] == days)
        begins = np.array(problem.calendar.begins)
        self._just_before &= begins[:, None] < begins

    def __call__(self, timetable: Timetable) -> dict[str, str]:
        """Return words such as "32 back-to-back", by the code of each period that has any."""
        problem = self._problem
        nowhere = len(problem.periods)
        period_of = np.full(len(problem.exams), nowhere)
        for code, placement in timetable.items():
            period_of[problem.index[code]] = problem.slot_index[placement.slot]
        sits = np.zeros((nowhere + 1, len(self._heads)), bool)
        sits[period_of[self._exams], self._people] = True
        found = {}
        for at, period in enumerate(problem.periods):
            sat_before = sits[np.flatnonzero(self._just_before[:, at])].any(axis=0)
            if students := int(self._heads[sits[at] & sat_before].sum()):
                found[period.code] = f"{students:,} back-to-back"
        return found
