"""One slice of a search: resume it, work for a while, and save as it goes."""

import logging
import threading
import time
from contextlib import closing
from functools import partial

from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.placements import Placement
from solver.core.problem import with_pins
from solver.core.search import Search as SolverSearch
from solver.kinds import parts_of
from solver.solving import open_search, settling_seconds
from timetabler.runs import curves, queue, saving
from timetabler.runs.models import Checkpoint, Run, Search, State
from timetabler.runs.outages import Outage
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import problem_of, save_placements

logger = logging.getLogger(__name__)

SLICE_SECONDS = 120.0
STEP_SECONDS = 0.5  # between looks at the run's row
WATCH_SECONDS = 0.25  # between looks for a stop, during a step that takes longer than it should
CHECKPOINT_SECONDS = 20.0
SAVING_SHARE = 0.05  # of the time goes on scoring and storing the best, if checkpoints allow
STOP_SECONDS = 4.0  # from a request to stop until the result should be stored
LEAST_SETTLING_SHARE = 0.4  # of the usual time for settling, however late it has become
SEED_STRIDE = 2**31  # between the seeds of a run's searches: above any that a user can give
PERFECT = [0, 0]  # the standing of a timetable that is feasible and costs nothing


def work_slice(search: Search, shutting_down: threading.Event) -> None:
    """Work on a claimed search until it ends, the slice is over or the worker shuts down."""
    outage = Outage(shutting_down)
    try:
        with closing(outage.insist(lambda: Slice(search))) as current:
            current.work(shutting_down, outage)
    except queue.LeaseLost:
        logger.info("Search %s is no longer this worker's.", search.pk)
    except ProblemError as error:
        queue.fail(search, str(error))
    except Exception as error:
        if saving.may_pass(error):  # and the worker is shutting down, so it cannot wait
            logger.warning("A run could not save, and will resume from its checkpoint: %s", error)
        elif queue.held(search).exists():  # or else its plan was deleted under it
            logger.exception("Search %s met an error.", search.pk)
            cause = f"{type(error).__name__}: {error}"
            queue.fail(search, f"Timetabler met an error of its own ({cause}).")


class Slice:
    """Drives the solver's search, the `engine`, and stores its progress in the `search` row."""

    def __init__(self, search: Search) -> None:
        run = search.run
        self.search = search
        self.run = run  # as it was last read, whereas `search.run` stays as it was claimed
        self.problem = problem_of(run.plan, run.snapshot_id)
        checkpoint = Checkpoint.objects.filter(search=search).first()
        elapsed = checkpoint.elapsed if checkpoint else 0
        # A worker that died may have reported progress beyond its last checkpoint.
        search.curve = curves.until(search.curve, elapsed)

        seconds = run.seconds
        if run.deadline:
            # A run that waited past its deadline still owes a timetable.
            seconds = elapsed + max(1, (run.deadline - timezone.now()).total_seconds())
        self.seconds = seconds
        self.engine = self._open_engine(search.seconds_before + seconds, checkpoint)
        self.is_resumed = checkpoint is not None

        self.plotted_standing = self.engine.standing if elapsed else None
        self.offered_standing: list[float] | None = None
        # When a better timetable may next be saved or taken up, and when a checkpoint is due.
        self.next_best = 0.0
        self.next_offer = 0.0
        self.next_watch = 0.0
        self.next_checkpoint = 0.0
        self.saving_seconds = 0.0  # that the last better timetable took

    def work(self, shutting_down: threading.Event, outage: Outage) -> None:
        """Search for a slice, then save and hand the search back to the queue."""
        outage.insist(self._begin)
        finished = False
        if not (self.is_resumed and self.run.stop_requested):
            finished = self._advance_in_steps(shutting_down, outage)
        if not self.run.stop_requested:
            outage.insist(self._save)
        if self.run.stop_requested:  # perhaps only since that save
            if not shutting_down.is_set():
                self._settle()
            outage.insist(self._save)
        outage.insist(partial(queue.hand_back, self.search, finished=finished))

    def close(self) -> None:
        self.engine.close()

    def _begin(self) -> None:
        with queue.writing(self.search, state=State.RUNNING) as run:
            if run.deadline:
                Run.objects.filter(pk=run.pk).update(seconds=self.seconds)
        self.run = run

    def _advance_in_steps(self, shutting_down: threading.Event, outage: Outage) -> bool:
        """Search until the slice should end, and return whether the search has finished.

        While nothing can be saved, it goes on in memory, past the end of its slice.
        """
        ends = time.monotonic() + SLICE_SECONDS
        while True:
            self.next_watch = time.monotonic() + STEP_SECONDS + WATCH_SECONDS
            self.engine.advance(STEP_SECONDS, partial(self._stop_asked, outage))
            self._plot()
            finished = self.engine.finished or self.run.standing == PERFECT
            if finished or shutting_down.is_set():
                return finished
            if outage.is_on:
                if outage.may_try:
                    outage.attempt(self._save)
                continue
            outage.attempt(self._report)
            if outage.is_on:
                continue
            time_is_up = time.monotonic() >= ends and self.engine.pausable
            if time_is_up or outage.attempt(self._must_end_early):
                return False
            if self._saving_is_due():
                outage.attempt(self._save)
            elif self._offer_is_due():
                outage.attempt(self._offer_best_of_run)
            if self.run.stop_requested:
                return False

    def _stop_asked(self, outage: Outage) -> bool:
        """The engine's stop flag. A large plan's first step is its whole construction."""
        if self.run.stop_requested:
            return True
        now = time.monotonic()
        if now < self.next_watch or outage.is_on:
            return False
        self.next_watch = now + WATCH_SECONDS
        stopped = Run.objects.filter(pk=self.run.pk, stop_requested=True)
        return bool(outage.attempt(stopped.exists))

    def _open_engine(self, seconds: float, checkpoint: Checkpoint | None) -> SolverSearch:
        run = self.search.run
        problem = self.problem
        start = None
        if run.start and run.timetable:
            start = unpack(run.start, dict[str, Placement])
            problem = with_pins(problem, start, run.timetable.marked.pinned)
        seed = run.seed + SEED_STRIDE * self.search.number
        return open_search(
            problem,
            run.settings_for(seconds=seconds, seed=seed),
            start=start,
            checkpoint=bytes(checkpoint.data) if checkpoint else None,
        )

    def _must_end_early(self) -> bool:
        run = self.run
        if run.stop_requested:
            return True
        if not self.engine.pausable:  # ending the slice would throw a proof away
            return False
        was_extended = run.budget != self.search.run.budget
        return was_extended or queue.must_give_way(run)

    def _settle(self) -> None:
        """Cool the timetable in hand, for less time if the user has already had to wait."""
        seconds = settling_seconds(self.problem, self.engine.elapsed)
        if self.run.stop_requested_at:
            waited = (timezone.now() - self.run.stop_requested_at).total_seconds()
            left = STOP_SECONDS - waited - self.saving_seconds
            seconds = min(seconds, max(left, LEAST_SETTLING_SHARE * seconds))
        self.engine.settle(seconds)
        self._plot()

    def _beats(self, run: Run) -> bool:
        return run.standing is None or list(self.engine.standing) < run.standing

    def _saving_is_due(self) -> bool:
        due = self.next_best if self._beats(self.run) else self.next_checkpoint
        return time.monotonic() >= due

    def _offer_is_due(self) -> bool:
        """Say whether another of the run's searches has stored a new best that beats this one's."""
        standing = self.run.standing
        if standing is None or standing == self.offered_standing or not self.run.walks:
            return False
        return standing < list(self.engine.standing) and time.monotonic() >= self.next_offer

    def _offer_best_of_run(self) -> None:
        began = time.monotonic()
        stored = Timetable.objects.filter(run=self.run).values_list("placements", flat=True).first()
        if stored is None:  # the plan has been deleted
            raise queue.LeaseLost
        self.engine.offer(unpack(stored, dict[str, Placement]))
        self.offered_standing = self.run.standing
        self.plotted_standing = self.engine.standing  # a curve has only what its own search found
        now = time.monotonic()
        self.next_offer = now + (now - began) / SAVING_SHARE

    def _plot(self) -> None:
        """Add a point to the curve if the best cost has changed."""
        if self.search.run.minimal:
            return  # its cost is mostly the price of its changes, which would mislead
        if self.engine.standing == self.plotted_standing:
            return
        self.plotted_standing = self.engine.standing
        distance, cost = self.plotted_standing
        point = curves.Point(
            seconds=self._elapsed(), cost=float(cost), feasible=bool(distance == 0)
        )
        self.search.curve = curves.extended(self.search.curve, point)

    def _save(self) -> None:
        """Store the best and the checkpoint together, so that they agree."""
        began = time.monotonic()
        engine = self.engine
        # Scoring is slow, so it is done before the run is locked.
        best = engine.best() if self._beats(self.run) else None
        score = None if best is None else parts_of(self.problem).score(self.problem, best)
        checkpoint = Checkpoint(
            search=self.search, data=engine.checkpoint(), elapsed=self._elapsed()
        )
        with queue.writing(self.search, **self._progress()) as run:
            checkpoint.save()
            if best is not None and score is not None and self._beats(run):
                timetable = run.timetable or Timetable(
                    plan_id=run.plan_id, snapshot_id=run.snapshot_id, name=str(run)
                )
                save_placements(timetable, best, score)
                run.timetable = timetable
                run.standing = list(engine.standing)
            if engine.bound is not None:
                run.bound = max(run.bound or 0, engine.bound)
            run.save(update_fields=["timetable", "standing", "bound"])
        self.run = run
        seconds_taken = time.monotonic() - began
        if best is not None:
            self.saving_seconds = seconds_taken
        self._schedule_next_save(seconds_taken)

    def _schedule_next_save(self, seconds_taken: float) -> None:
        now = time.monotonic()
        pause = max(1, seconds_taken / SAVING_SHARE)
        self.next_best = now + min(pause, CHECKPOINT_SECONDS)
        self.next_checkpoint = now + CHECKPOINT_SECONDS

    def _report(self) -> None:
        """Store only the progress."""
        with queue.writing(self.search, **self._progress()) as run:
            self.run = run

    def _elapsed(self) -> float:
        """Return the seconds that the search has had in this run."""
        return max(self.engine.elapsed - self.search.seconds_before, 0)

    def _progress(self) -> dict[str, object]:
        return {
            "moves": max(self.engine.moves - self.search.moves_before, 0),
            "elapsed": self._elapsed(),
            "curve": self.search.curve,
        }
