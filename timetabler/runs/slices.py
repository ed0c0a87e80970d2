"""One slice of a run: resume the search, work for a while, and save as it goes."""

import logging
import threading
import time
from typing import Any

from django.db import InterfaceError, OperationalError, transaction

from solver.errors import ProblemError
from solver.settings import Settings
from timetabler.plans.kinds import kind_of
from timetabler.runs import curves, queue
from timetabler.runs.models import Checkpoint, Run, State
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import problem_of, save_placements

logger = logging.getLogger(__name__)

SLICE_SECONDS = 120.0
STEP_SECONDS = 0.5  # between looks at the stop flag
CHECKPOINT_SECONDS = 20.0
SAVING_SHARE = 0.05  # of the time, at most, goes on scoring and storing the best

_compiling = threading.Lock()


class LeaseLost(Exception):
    """The run was stopped, deleted or given to another worker."""


def compile_engine() -> None:
    with _compiling:
        from solver.search import warm_up

        warm_up()


def work_slice(run: Run, closing: threading.Event) -> None:
    """Work on a claimed run until it ends, the slice is over or `closing` is set."""
    try:
        compile_engine()
        Slice(run).work(closing)
    except LeaseLost:
        logger.info("Run %s is no longer this worker's.", run.pk)
    except ProblemError as error:
        queue.end(queue.held(run), State.FAILED, str(error))
    except (OperationalError, InterfaceError):
        logger.exception("Run %s lost the database, and will resume from its checkpoint.", run.pk)
    except Exception as error:
        logger.exception("Run %s failed.", run.pk)
        reason = f"Timetabler met an error of its own ({type(error).__name__}: {error})."
        queue.end(queue.held(run), State.FAILED, reason)


class Slice:
    def __init__(self, run: Run) -> None:
        from solver.search import Search

        self.run = run
        self.problem = problem_of(run.plan, run.snapshot_id)
        stored = Checkpoint.objects.filter(run=run).first()
        # A worker that died may have reported progress beyond its last checkpoint.
        run.elapsed = stored.elapsed if stored else 0
        run.curve = curves.until(run.curve, run.elapsed)
        if run.deadline:
            # A run that waited past its deadline still owes a timetable.
            run.seconds = run.elapsed + max(1, run.seconds_left)
        settings = Settings(
            run.seconds, None, run.method, run.seed, run.threads, run.target, run.minimal
        )
        problem, start, kind = self.problem, None, kind_of(run.plan)
        if run.start and run.timetable:
            start = unpack(run.start, kind.timetable_type)
            problem = kind.with_pins(problem, start, run.timetable.marked.pinned)
        checkpoint = bytes(stored.data) if stored else None
        self.search = Search(problem, settings, start, checkpoint)
        self.plotted = self.saved = self.search.standing if stored else None
        self.next_best = self.next_checkpoint = 0.0
        self._update(state=State.RUNNING, seconds=run.seconds)

    def work(self, closing: threading.Event) -> None:
        over = time.monotonic() + SLICE_SECONDS
        while True:
            self.search.advance(STEP_SECONDS)
            self._plot()
            stopping = queue.held(self.run).filter(stop_requested=True).exists()
            now = time.monotonic()
            if self.search.finished or stopping or closing.is_set() or now >= over:
                break
            if now >= (self.next_best if self._improved else self.next_checkpoint):
                self._save()
            else:
                self._report()
        self._save()
        if self.search.finished:
            queue.end(queue.held(self.run), State.FINISHED)
        else:
            queue.hand_back(self.run)

    @property
    def _improved(self) -> bool:
        return self.search.standing != self.saved

    def _plot(self) -> None:
        """A minimal search's own cost is mostly the price of its changes, which would mislead."""
        if self.search.standing != self.plotted and not self.run.minimal:
            distance, cost = self.plotted = self.search.standing
            point = curves.Point(self.search.elapsed, float(cost), bool(distance == 0))
            self.run.curve = curves.extended(self.run.curve, point)

    def _save(self) -> None:
        """Store the best and the checkpoint together, so that they always agree."""
        began, run, search = time.monotonic(), self.run, self.search
        best = search.best() if self._improved else None
        score = None if best is None else kind_of(run.plan).score(self.problem, best)
        checkpoint = Checkpoint(run=run, data=search.checkpoint(), elapsed=search.elapsed)
        with transaction.atomic():
            self._report()
            checkpoint.save()
            if score:
                timetable = run.timetable or Timetable(
                    plan=run.plan, snapshot_id=run.snapshot_id, name=str(run)
                )
                save_placements(timetable, best, score)
                run.timetable = timetable
                self._update(timetable=timetable)
        self.saved, now = search.standing, time.monotonic()
        self.next_best = now + max(1, (now - began) / SAVING_SHARE)
        self.next_checkpoint = max(self.next_best, now + CHECKPOINT_SECONDS)

    def _report(self) -> None:
        self._update(moves=self.search.moves, elapsed=self.search.elapsed, curve=self.run.curve)

    def _update(self, **fields: Any) -> None:
        if not queue.held(self.run).update(**fields):
            raise LeaseLost
