"""What a search's walkers decide together: the next round, and whose timetable to go on with."""

from typing import Any

import msgspec
import numpy as np

from solver.core.settings import Settings
from solver.search.rounds import STRETCHING, Round, Rounds, rehearsal_end
from solver.search.walker import Walker

# A shorter search is not worth dividing: if it is stopped, there is time to settle it.
SHORTEST_STAGED = 10  # seconds
# In a slow descent, the walkers meet this often, and the worse follow the better. Every such choice
# gains a little, so there are as many as still leave time to measure each walker's mean energy.
MOST_MEETINGS = 48
SHORTEST_INTERVAL = 2000  # moves for each event
FOLLOWING_SHARE = 1 / 3  # of the walkers, rounded up
ALL_BUT_OVER = 0.9  # of a round


class Team:
    """The walkers of one search. They work alone until all are waiting, and then they meet."""

    def __init__(self, walkers: list[Walker], settings: Settings, seed: int) -> None:
        self.walkers = walkers
        self._settings = settings
        self._rng = np.random.default_rng(seed)
        self._has_rounds = settings.method == "auto" and settings.target is None
        self._rounds = Rounds()

    def meet(self, now: float) -> None:
        """Begin the next round if this one is over, and otherwise follow the better walkers."""
        state = self.walkers[0].state
        pace = max(state.moves, 1) / len(self.walkers[0].board.slots) / max(now, 1e-9)
        if now >= state.ends:
            self._begin_round(now, pace)
        else:
            self._follow_the_better()
        for walker in self.walkers:
            walker.walk_until(self._next_meeting(now, pace), now)

    def rescale(self, ratio: float, now: float) -> None:
        """Keep the place in the round when the old budget has become `ratio` of a new one.

        The last round stretches to the new end, unless there is time for a longer one after it
        or it is all but over, when stretching would spend the new time in the cold.
        """
        self._rounds.rescale(ratio)
        for walker in self.walkers:
            state = walker.state
            was_last = state.ends == 1
            state.began *= ratio
            state.ends *= ratio
            is_over = now >= ALL_BUT_OVER * state.ends
            if state.ends > 1 or (was_last and ratio > STRETCHING and not is_over):
                progress = min((now - state.began) / (state.ends - state.began), 0.999)
                state.began = (min(now, 0.999) - progress) / (1 - progress)
                state.ends = 1.0
            state.meeting = 0.0

    def save(self) -> Rounds:
        """Return its own part of a checkpoint."""
        return self._rounds

    def restore(self, saved: dict[str, Any]) -> None:
        self._rounds = msgspec.convert(saved, Rounds)

    def _begin_round(self, now: float, pace: float) -> None:
        leader = min(self.walkers, key=lambda walker: walker.board.best_standing)
        seconds, start = self._settings.seconds, None
        if self._has_rounds:
            self._rounds.record(min(walker.state.lowest for walker in self.walkers))
            next_round = self._rounds.next(
                now,
                best=leader.board.best_standing,
                pace=pace,
                staged=seconds is None or seconds > SHORTEST_STAGED,
                rng=self._rng,
            )
            start = leader.board.assignment(best=True)
        else:
            next_round = Round(ends=rehearsal_end(now, seconds))
        for walker in self.walkers:
            walker.adopt_schedule(leader)
        for walker in self.walkers:
            walker.begin_round(next_round, now, start)

    def _follow_the_better(self) -> None:
        if not all(walker.has_mean_energy for walker in self.walkers):  # as on resuming
            return
        ranked = sorted(self.walkers, key=lambda walker: walker.mean_energy)
        following = min(int(np.ceil(FOLLOWING_SHARE * len(ranked))), len(ranked) // 2)
        for better, worse in zip(ranked[:following], reversed(ranked), strict=False):
            worse.follow(better)

    def _next_meeting(self, now: float, pace: float) -> float:
        state, in_hand = self.walkers[0].state, self._rounds.in_hand
        # Reheats are there to differ, but for the last.
        stay_apart = in_hand is not None and in_hand.is_reheat and state.ends < 1
        if len(self.walkers) == 1 or stay_apart:
            return state.ends
        interval = max((state.ends - state.began) / MOST_MEETINGS, SHORTEST_INTERVAL / pace)
        return min(now + interval, state.ends)
