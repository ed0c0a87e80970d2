"""One slice of a strand: resume the search, work for a while, and save as it goes."""

import logging
import threading
import time

from django.db import InterfaceError, OperationalError
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.placements import Placement, with_pins
from solver.kinds import parts_of
from timetabler.runs import curves, queue
from timetabler.runs.models import Checkpoint, Run, State, Strand
from timetabler.timetables.models import Timetable
from timetabler.timetables.packing import unpack
from timetabler.timetables.store import problem_of, save_placements

logger = logging.getLogger(__name__)

SLICE_SECONDS = 120.0
STEP_SECONDS = 0.5  # between looks at the run's row
CHECKPOINT_SECONDS = 20.0
SAVING_SHARE = 0.05  # of the time goes on scoring and storing the best, if checkpoints allow
SEED_STRIDE = 2**31  # above any seed that a user can give


def work_slice(strand: Strand, closing: threading.Event) -> None:
    """Work on a claimed strand until it ends, the slice is over or `closing` is set."""
    try:
        work = Slice(strand)
        try:
            work.work(closing)
        finally:
            work.search.close()
    except queue.LeaseLost:
        logger.info("Strand %s is no longer this worker's.", strand.pk)
    except ProblemError as error:
        queue.fail(strand, str(error))
    except (OperationalError, InterfaceError) as error:
        logger.warning("A run lost the database, and will resume from its checkpoint: %s", error)
    except Exception as error:
        logger.exception("Strand %s met an error.", strand.pk)
        queue.fail(strand, f"Timetabler met an error of its own ({type(error).__name__}: {error}).")


class Slice:
    def __init__(self, strand: Strand) -> None:
        from solver.search.runner import open_search

        self.strand, run = strand, strand.run
        self.problem = problem_of(run.plan, run.snapshot_id)
        stored = Checkpoint.objects.filter(strand=strand).first()
        # A worker that died may have reported progress beyond its last checkpoint.
        seconds, elapsed = run.seconds, stored.elapsed if stored else 0
        strand.curve = curves.until(strand.curve, elapsed)
        if run.deadline:
            # A run that waited past its deadline still owes a timetable.
            seconds = elapsed + max(1, (run.deadline - timezone.now()).total_seconds())
        seed = run.seed + SEED_STRIDE * strand.number
        settings = run.settings_for(seconds, seed)
        problem, start = self.problem, None
        if run.start and run.timetable:
            start = unpack(run.start, dict[str, Placement])
            problem = with_pins(problem, start, run.timetable.marked.pinned)
        self.search = open_search(problem, settings, start, bytes(stored.data) if stored else None)
        self.plotted = self.saved = self.search.standing if stored else None
        self.next_best = self.next_checkpoint = 0.0
        with queue.writing(strand, state=State.RUNNING):
            if run.deadline:
                Run.objects.filter(pk=run.pk).update(seconds=seconds)

    def work(self, closing: threading.Event) -> None:
        over, run = time.monotonic() + SLICE_SECONDS, self.strand.run
        while True:
            self.search.advance(STEP_SECONDS)
            self._plot()
            now = time.monotonic()
            due = now >= (self.next_best if self._improved else self.next_checkpoint)
            finished = self.search.finished or run.standing == [0, 0]
            if (
                finished
                or closing.is_set()
                or (now >= over and self.search.pausable)
                or self._interrupted(run)
            ):
                break
            run = self._save() if due else self._report()
        self._save()
        queue.hand_back(self.strand, finished)

    def _interrupted(self, run: Run) -> bool:
        longer = run.budget != self.strand.run.budget
        return run.stop_requested or longer or queue.must_give_way(run)

    @property
    def _improved(self) -> bool:
        return self.search.standing != self.saved

    def _plot(self) -> None:
        """A minimal search's own cost is mostly the price of its changes, which would mislead."""
        if self.search.standing != self.plotted and not self.strand.run.minimal:
            distance, cost = self.plotted = self.search.standing
            point = curves.Point(self.search.elapsed, float(cost), bool(distance == 0))
            self.strand.curve = curves.extended(self.strand.curve, point)

    def _save(self) -> Run:
        """Store the best and the checkpoint together, so that they always agree."""
        began, search = time.monotonic(), self.search
        best = search.best() if self._improved else None
        score = None if best is None else parts_of(self.problem).score(self.problem, best)
        checkpoint = Checkpoint(
            strand=self.strand, data=search.checkpoint(), elapsed=search.elapsed
        )
        with queue.writing(self.strand, **self._progress) as run:
            checkpoint.save()
            if score and (run.standing is None or list(search.standing) < run.standing):
                timetable = run.timetable or Timetable(
                    plan_id=run.plan_id, snapshot_id=run.snapshot_id, name=str(run)
                )
                save_placements(timetable, best, score)
                run.timetable, run.standing = timetable, list(search.standing)
            if search.bound is not None:
                run.bound = max(run.bound or 0, search.bound)
            run.save(update_fields=["timetable", "standing", "bound"])
        self.saved, now = search.standing, time.monotonic()
        self.next_checkpoint = now + CHECKPOINT_SECONDS
        self.next_best = min(now + max(1, (now - began) / SAVING_SHARE), self.next_checkpoint)
        return run

    def _report(self) -> Run:
        with queue.writing(self.strand, **self._progress) as run:
            return run

    @property
    def _progress(self) -> dict[str, object]:
        search = self.search
        return {"moves": search.moves, "elapsed": search.elapsed, "curve": self.strand.curve}
