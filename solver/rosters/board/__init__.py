"""The compiled board for rosters."""

from typing import Any

import numpy as np

from solver.core.compiled.base import CompiledBoard, ragged
from solver.core.compiled.generic import Core
from solver.rosters.board import placing
from solver.rosters.board.model import Model, State


class RosterBoard(CompiledBoard):
    lapses = placing.LAPSES

    def permitted(self) -> np.ndarray:
        problem = self.problem
        alike = {(post.duty, post.skill): post for post in problem.events}
        rows = {
            key: [not problem.bars(p, post) for p in problem.slots] for key, post in alike.items()
        }
        return np.array([rows[post.duty, post.skill] for post in problem.events])

    def costs(self) -> dict[str, int]:
        return {
            name: getattr(self.problem.weights, name)
            for name, far in self.lapses.items()
            if not far
        }

    def encode_problem(self) -> tuple[Model, np.ndarray]:
        problem, rules = self.problem, self.problem.weights
        people, duty = problem.slots, np.array([post.duty for post in problem.events])
        # A spare day at each end saves tests, and a week begins on each Monday.
        origin = problem.duties[0].week.toordinal() - 7
        day = np.array([each.day.toordinal() - origin for each in problem.duties])
        worked = set(day[duty].tolist())
        wished, lost = np.zeros((3, day.max() + 2, len(people)), np.bool_), np.zeros(3, np.int64)
        for at, kind in enumerate(("on", "off", "fixed")[: 2 + rules.fixed_duties]):
            for who, person in enumerate(people):
                for each in problem.days.get((person.code, kind), ()):
                    if (number := each.toordinal() - origin) in worked:
                        wished[at, number, who] = True
                    else:
                        lost[at] += 1
        circles = [each for each in problem.wishes if each.kind == "with"]
        model = Model(
            self.common,
            duty,
            np.searchsorted(duty, np.arange(len(day) + 1)),
            day,
            *ragged(problem.overlapping),
            np.array([person.senior or not rules.senior_needed for person in people]),
            wished,
            *ragged(np.flatnonzero(row).tolist() for row in wished[0] | wished[2]),
            lost,
            *ragged([at for at, w in enumerate(circles) if w.person == p.code] for p in people),
            np.array([[p.code in w.values for p in people] for w in circles], np.bool_).reshape(
                -1, len(people)
            ),
            np.array(
                [
                    problem.shares[p.code] if rules.uneven else (0, len(duty))
                    for p in problem.people
                ],
                np.int64,
            ).reshape(-1, 2),
            rules.no_consecutive_days,
            rules.most_per_week or len(duty),
        )
        posts = np.diff(model.post_start)
        return model, np.array(
            [posts[problem.overlapping[each]].sum() - 1 for each in duty], np.int64
        )

    def neighbours(self, event: int) -> np.ndarray:
        model, duty = self.model, self.model.duty[event]
        near = np.isin(model.duty, self.problem.overlapping[duty])
        near |= model.rest & (abs(model.day[model.duty] - model.day[duty]) == 1)
        near[event] = False
        return np.flatnonzero(near)

    def suits(self, assignment: np.ndarray) -> np.ndarray:
        return np.ones(len(assignment), np.bool_)

    def new_state(self, core: Core) -> Any:
        model, people = self.model, len(self.problem.slots)
        days = model.wished.shape[1]
        return State(
            core,
            busy=np.zeros((people, len(model.day)), np.int32),
            on_day=np.zeros((people, days), np.int32),
            in_week=np.zeros((people, days // 7 + 1), np.int32),
            load=np.zeros(people, np.int64),
            open_in_duty=np.diff(model.post_start),
            open_in_day=np.bincount(model.day[model.duty], minlength=days),
            whole=np.array([len(model.duty), model.shares[:, 0].sum()], np.int64),
        )
