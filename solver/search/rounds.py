"""Dividing a budget into rounds, each of which cools a timetable from warm to cold.

A descent gives little until near its end. So the budget is cut into stages, each about four times
as long as the one before, and a search that is stopped has the result of the last whole stage.

Some problems gain most from one slow descent. On others its result is mostly luck, and it is
better to reheat the best timetable many times and keep what improves it. Every stage but the last
tries both, and the last does whichever has been doing better.

All times are fractions of the budget.
"""

import math
import statistics
from dataclasses import dataclass, field, replace

import numpy as np

from solver.core.board import Standing

STAGE_SHARE = 0.24  # of its end, at which a stage begins; so one is just over by a quarter
# A stage is worth beginning if it is this many times all that came before, or this long.
LEAST_GROWTH, WORTHY_STAGE = 1.5, 0.08
TRIAL_SHARE = 0.25  # of a stage that tries both, for the reheats
LAST_REHEAT_SHARE = 0.3  # of a stage that has only reheats, for the last
# Where in the schedule a reheat begins: at random up to the first, or for the last at the second.
COOLEST_REHEAT, LAST_REHEAT = 0.5, 0.4
MARGIN = 0.5  # by which a slow descent must win, in standard deviations of the reheats' costs
MEMORY = 1 / 3  # how much a stage's evidence counts in the next
STRETCHING = 1 / 3  # the last round stretches to a new budget of which the old is more than this
# In moves for each event:
SHORTEST_STAGE = 3000
SHORTEST_LAST_BUT_ONE = 30
SHORTEST_REHEAT = 1500  # with more time, reheats grow in length as much as in number
FEWEST_REHEATS = 3
# A method from the literature is rehearsed only in long runs, in a twentieth of the time.
REHEARSAL_SHARE = 0.05
SHORTEST_REHEARSAL = 35  # seconds


@dataclass(frozen=True)
class Round:
    """One descent. Checkpoints store these fields by name."""

    ends: float
    skipped: float = 0.0  # the share of the schedule, at its hot end, that is left out
    is_reheat: bool = False


def rehearsal_end(now: float, seconds: float | None) -> float:
    """Return when a paper's schedule that begins now ends: with a rehearsal, or the budget."""
    shortest = SHORTEST_REHEARSAL / (seconds or SHORTEST_REHEARSAL)
    end = 1.0
    while end * REHEARSAL_SHARE >= max(shortest, 2 * now):
        end *= REHEARSAL_SHARE
    return end


@dataclass
class Rounds:
    """The rounds of `auto`, and what they have shown. Checkpoints store these fields by name."""

    due: list[Round] = field(default_factory=list)  # the rest of the stage
    in_hand: Round | None = None
    to_beat: Standing | None = None  # the best as the round in hand began
    reheat_costs: list[int] = field(default_factory=list)  # in this stage
    lead: float = 0.0  # of slow descents over reheats, as a share of the cost
    longest: float = 0.0  # of the slow descents so far
    reheat_gain: int = 0  # what this stage's reheats have taken off the best cost

    def next(
        self, now: float, *, best: Standing, pace: float, staged: bool, rng: np.random.Generator
    ) -> Round:
        """Return the round that begins now.

        `pace` is how many moves the whole budget has for each event. Unless it is `staged`, the
        rest of the budget is one stage.
        """
        self.due = [each for each in self.due if each.ends > now]
        if not self.due:
            ends = _stage_end(now, pace) if staged else 1.0
            self.due = self._stage(now, ends, pace, rng)
            self.reheat_costs, self.reheat_gain = [], 0
        self.in_hand = self.due.pop(0)
        self.to_beat = best
        if not self.in_hand.is_reheat:
            self.longest = max(self.longest, self.in_hand.ends - now)
        return self.in_hand

    def record(self, result: Standing) -> None:
        """Learn from the best that the round in hand has reached."""
        if self.in_hand is None or self.to_beat is None:
            return
        if not self.in_hand.is_reheat:
            self.lead = MEMORY * self.lead + self._lead_of(result, self.to_beat)
        elif result.distance <= self.to_beat.distance:
            self.reheat_costs.append(result.cost)
            self.reheat_gain += max(self.to_beat.cost - result.cost, 0)

    def rescale(self, ratio: float) -> None:
        """Adapt to a new budget, of which the old one is `ratio`.

        A run with a deadline has a slightly different budget each time that it is resumed.
        """
        scaled = [replace(each, ends=each.ends * ratio) for each in self.due]
        if self.due and self.due[-1].ends == 1 and ratio > STRETCHING:
            scaled[-1] = self.due[-1]
        self.due = [each for each in scaled if each.ends <= 1]
        self.longest *= ratio

    def _lead_of(self, result: Standing, to_beat: Standing) -> float:
        """Return by what share of the cost a slow descent has beaten the best, luck apart."""
        if result.distance != to_beat.distance:
            return 0.0 if result.distance < to_beat.distance else -0.1
        gain = to_beat.cost - result.cost
        if len(self.reheat_costs) < FEWEST_REHEATS:
            gain = min(gain, 0)  # with no rival, a win shows nothing
        elif gain <= self.reheat_gain:  # reheats that are too short to gain vary widely too
            gain -= round(MARGIN * statistics.stdev(self.reheat_costs))
        return gain / max(to_beat.cost, 1)

    def _stage(self, now: float, ends: float, pace: float, rng: np.random.Generator) -> list[Round]:
        length = ends - now
        if ends < 1:
            return [*_reheats(now, TRIAL_SHARE * length, pace, rng), Round(ends)]
        if self.lead >= 0 and length > self.longest:
            return [Round(ends)]
        reheats = _reheats(now, (1 - LAST_REHEAT_SHARE) * length, pace, rng)
        return [*reheats, Round(ends, skipped=LAST_REHEAT, is_reheat=True)]


def _stage_end(now: float, pace: float) -> float:
    """Return the end of the shortest stage that is worth beginning now."""
    end, shortest = 1.0, SHORTEST_LAST_BUT_ONE
    while end * STAGE_SHARE - now >= max(min(LEAST_GROWTH * now, WORTHY_STAGE), shortest / pace):
        end *= STAGE_SHARE
        shortest = SHORTEST_STAGE
    return end


def _reheats(now: float, length: float, pace: float, rng: np.random.Generator) -> list[Round]:
    """Return reheats that fill this time. The first are the hottest, and so stray furthest."""
    count = int(math.sqrt(length * pace / SHORTEST_REHEAT))
    if count < FEWEST_REHEATS:
        return []
    return [
        Round(
            ends=now + length * (nth + 1) / count,
            skipped=rng.uniform(0, COOLEST_REHEAT) * min(2 * nth / count, 1),
            is_reheat=True,
        )
        for nth in range(count)
    ]
