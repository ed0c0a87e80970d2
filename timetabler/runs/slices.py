"""One slice of a search: resume the search, work for a while, and save as it goes."""

import logging
import threading
import time

from django.db import InterfaceError, OperationalError
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.placements import Placement
from solver.core.problem import with_pins
from solver.kinds import parts_of
from solver.solving import open_search
from timetabler.runs import curves, queue
from timetabler.runs.models import Checkpoint, Run, Search, State
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import problem_of, save_placements

logger = logging.getLogger(__name__)

SLICE_SECONDS = 120.0
STEP_SECONDS = 0.5  # between looks at the run's row
CHECKPOINT_SECONDS = 20.0
SAVING_SHARE = 0.05  # of the time goes on scoring and storing the best, if checkpoints allow
SEED_STRIDE = 2**31  # above any seed that a user can give


def work_slice(search: Search, closing: threading.Event) -> None:
    """Work on a claimed search until it ends, the slice is over or `closing` is set."""
    try:
        work = Slice(search)
        try:
            work.work(closing)
        finally:
            work.engine.close()
    except queue.LeaseLost:
        logger.info("Search %s is no longer this worker's.", search.pk)
    except ProblemError as error:
        queue.fail(search, str(error))
    except (OperationalError, InterfaceError) as error:
        logger.warning("A run lost the database, and will resume from its checkpoint: %s", error)
    except Exception as error:
        logger.exception("Search %s met an error.", search.pk)
        queue.fail(search, f"Timetabler met an error of its own ({type(error).__name__}: {error}).")


class Slice:
    def __init__(self, search: Search) -> None:
        self.search, run = search, search.run
        self.problem = problem_of(run.plan, run.snapshot_id)
        stored = Checkpoint.objects.filter(search=search).first()
        # A worker that died may have reported progress beyond its last checkpoint.
        seconds, elapsed = run.seconds, stored.elapsed if stored else 0
        search.curve = curves.until(search.curve, elapsed)
        if run.deadline:
            # A run that waited past its deadline still owes a timetable.
            seconds = elapsed + max(1, (run.deadline - timezone.now()).total_seconds())
        seed = run.seed + SEED_STRIDE * search.number
        settings = run.settings_for(seconds, seed)
        problem, start = self.problem, None
        if run.start and run.timetable:
            start = unpack(run.start, dict[str, Placement])
            problem = with_pins(problem, start, run.timetable.marked.pinned)
        self.engine = open_search(problem, settings, start, bytes(stored.data) if stored else None)
        self.plotted = self.saved = self.engine.standing if stored else None
        self.next_best = self.next_checkpoint = 0.0
        with queue.writing(search, state=State.RUNNING):
            if run.deadline:
                Run.objects.filter(pk=run.pk).update(seconds=seconds)

    def work(self, closing: threading.Event) -> None:
        over, run = time.monotonic() + SLICE_SECONDS, self.search.run
        while True:
            self.engine.advance(STEP_SECONDS)
            self._plot()
            now = time.monotonic()
            due = now >= (self.next_best if self._improved else self.next_checkpoint)
            finished = self.engine.finished or run.standing == [0, 0]
            if (
                finished
                or closing.is_set()
                or (now >= over and self.engine.pausable)
                or self._interrupted(run)
            ):
                break
            run = self._save() if due else self._report()
        self._save()
        queue.hand_back(self.search, finished)

    def _interrupted(self, run: Run) -> bool:
        longer = run.budget != self.search.run.budget
        return run.stop_requested or longer or queue.must_give_way(run)

    @property
    def _improved(self) -> bool:
        return self.engine.standing != self.saved

    def _plot(self) -> None:
        """A minimal search's own cost is mostly the price of its changes, which would mislead."""
        if self.engine.standing != self.plotted and not self.search.run.minimal:
            distance, cost = self.plotted = self.engine.standing
            point = curves.Point(self.engine.elapsed, float(cost), bool(distance == 0))
            self.search.curve = curves.extended(self.search.curve, point)

    def _save(self) -> Run:
        """Store the best and the checkpoint together, so that they always agree."""
        began, engine = time.monotonic(), self.engine
        best = engine.best() if self._improved else None
        score = None if best is None else parts_of(self.problem).score(self.problem, best)
        checkpoint = Checkpoint(
            search=self.search, data=engine.checkpoint(), elapsed=engine.elapsed
        )
        with queue.writing(self.search, **self._progress) as run:
            checkpoint.save()
            if score and (run.standing is None or list(engine.standing) < run.standing):
                timetable = run.timetable or Timetable(
                    plan_id=run.plan_id, snapshot_id=run.snapshot_id, name=str(run)
                )
                save_placements(timetable, best, score)
                run.timetable, run.standing = timetable, list(engine.standing)
            if engine.bound is not None:
                run.bound = max(run.bound or 0, engine.bound)
            run.save(update_fields=["timetable", "standing", "bound"])
        self.saved, now = engine.standing, time.monotonic()
        self.next_checkpoint = now + CHECKPOINT_SECONDS
        self.next_best = min(now + max(1, (now - began) / SAVING_SHARE), self.next_checkpoint)
        return run

    def _report(self) -> Run:
        with queue.writing(self.search, **self._progress) as run:
            return run

    @property
    def _progress(self) -> dict[str, object]:
        engine = self.engine
        return {"moves": engine.moves, "elapsed": engine.elapsed, "curve": self.search.curve}
