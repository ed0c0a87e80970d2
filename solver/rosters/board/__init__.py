"""The compiled board for rosters."""

from datetime import date

import numpy as np

from solver.core.compiled.base import CompiledBoard, ragged, true_columns
from solver.core.compiled.generic import Core
from solver.rosters import wishes
from solver.rosters.board import placing
from solver.rosters.board.model import FEWEST, FIXED, OFF, ON, Model, State
from solver.rosters.records import RosterProblem


class RosterBoard(CompiledBoard[RosterProblem, Model, State]):
    distances = placing.DISTANCES

    def allowed_slots(self) -> np.ndarray:
        problem = self.problem
        allowed = np.ones((len(problem.events), len(problem.slots)), np.bool_)
        first_of: dict[tuple[int, str], int] = {}  # posts of one duty and skill are alike
        for at, post in enumerate(problem.events):
            first = first_of.setdefault((post.duty, post.skill), at)
            if first == at:
                allowed[at, list(problem.barred_from(post))] = False
            else:
                allowed[at] = allowed[first]
        return allowed

    def cost_of(self, violation: str) -> int:
        return getattr(self.problem.weights, violation)

    def encode_problem(self) -> Model:
        problem, weights = self.problem, self.problem.weights
        duty = np.array([post.duty for post in problem.events])
        day = np.array([_day_number(problem, each.day) for each in problem.duties])
        last_day = np.array([_day_number(problem, each.days[-1]) for each in problem.duties])
        overlap_start, overlaps = ragged(problem.overlapping)
        wished, unmeetable = _day_wishes(
            problem, days_with_posts=set(day[duty].tolist()), last_day=int(last_day.max())
        )
        asker_start, askers = true_columns(wished[ON] | wished[FIXED])
        wishes_by_person, colleagues = _colleague_wishes(problem)
        colleague_wish_start, colleague_wishes = ragged(wishes_by_person)
        can_lead = [person.senior or not weights.senior_needed for person in problem.slots]
        return Model(
            common=self.common,
            duty=duty,
            post_start=np.searchsorted(duty, np.arange(len(problem.duties) + 1)),
            day=day,
            last_day=last_day,
            overlap_start=overlap_start,
            overlaps=overlaps,
            can_lead=np.array(can_lead),
            wished=wished,
            asker_start=asker_start,
            askers=askers,
            unmeetable=unmeetable,
            colleague_wish_start=colleague_wish_start,
            colleague_wishes=colleague_wishes,
            colleagues=colleagues,
            shares=_shares(problem),
            no_consecutive_days=weights.no_consecutive_days,
            most_per_week=weights.most_per_week or len(problem.events),
        )

    def degrees(self) -> np.ndarray:
        posts = np.diff(self.model.post_start)
        overlapping = self.problem.overlapping
        return np.array([posts[overlapping[duty]].sum() - 1 for duty in self.model.duty], np.int64)

    def neighbours(self, event: int) -> np.ndarray:
        model, duty = self.model, self.model.duty[event]
        is_near = np.isin(model.duty, self.problem.overlapping[duty])
        if model.no_consecutive_days:
            is_near |= abs(model.day[model.duty] - model.day[duty]) == 1
        is_near[event] = False
        return np.flatnonzero(is_near)

    def new_state(self, core: Core) -> State:
        model = self.model
        _, days, people = model.wished.shape
        return State(
            core=core,
            busy=np.zeros((people, len(model.day)), np.int32),
            posts_in_day=np.zeros((people, days), np.int32),
            posts_over_day=np.zeros((people, days), np.int32),
            posts_in_week=np.zeros((people, days // 7 + 1), np.int32),
            posts_in_all=np.zeros(people, np.int64),
            open_in_duty=np.diff(model.post_start),
            open_in_day=np.bincount(model.day[model.duty], minlength=days),
            totals=np.array([len(model.duty), model.shares[:, FEWEST].sum()], np.int64),
        )


def _day_number(problem: RosterProblem, day: date) -> int:
    """Count days from the Monday before the first week, so that every duty has a day before it."""
    return (day - problem.duties[0].week).days + 7


def _day_wishes(
    problem: RosterProblem, days_with_posts: set[int], last_day: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return the model's `wished` and `unmeetable`."""
    kinds = {ON: wishes.ON, OFF: wishes.OFF}
    if problem.weights.fixed_duties:
        kinds[FIXED] = wishes.FIXED
    days = last_day + 2  # the last duty has a day after it
    wished = np.zeros((3, days, len(problem.slots)), np.bool_)
    unmeetable = np.zeros(3, np.int64)
    for row, kind in kinds.items():
        for at, person in enumerate(problem.slots):
            for day in problem.wished_days(person.code, kind):
                number = _day_number(problem, day)
                if number in days_with_posts or (row == OFF and 0 <= number < days):
                    wished[row, number, at] = True
                else:
                    unmeetable[row] += 1
    return wished, unmeetable


def _colleague_wishes(problem: RosterProblem) -> tuple[list[list[int]], np.ndarray]:
    """Return the numbers of each person's wishes for a colleague, and the model's `colleagues`."""
    chosen = problem.wishes_of(wishes.WITH)
    by_person: list[list[int]] = [[] for _ in problem.slots]
    colleagues = np.zeros((len(chosen), len(problem.slots)), np.bool_)
    for at, wish in enumerate(chosen):
        by_person[problem.slot_index[wish.person]].append(at)
        for colleague in wish.values:
            colleagues[at, problem.slot_index[colleague]] = True
    return by_person, colleagues


def _shares(problem: RosterProblem) -> np.ndarray:
    """Return the model's `shares`. Where unevenness has no weight, any number of duties is fair."""
    if problem.weights.uneven:
        shares = [problem.shares[person.code] for person in problem.people]
    else:
        shares = [(0, len(problem.events)) for _ in problem.people]
    return np.array(shares, np.int64).reshape(-1, 2)
