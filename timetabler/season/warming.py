"""Getting a plan that somebody has opened ready in the background, before its pages need it."""

import logging
import threading
import time
from collections.abc import Hashable
from queue import SimpleQueue

from django.db import connection

from timetabler.editing.drafts import Draft
from timetabler.plans.models import Plan
from timetabler.runs.models import ACTIVE
from timetabler.timetables import store
from timetabler.timetables.displays import display_of
from timetabler.timetables.working import live_timetable, present_timetable

logger = logging.getLogger(__name__)

PAUSE_SECONDS = 1  # between looks, since every request asks


class Warmer:
    """Warms one plan at a time, on a thread that starts when it is first asked."""

    def __init__(self) -> None:
        self._asked: SimpleQueue[int] = SimpleQueue()
        self._waiting: set[int] = set()
        self._warmed: dict[int, Hashable] = {}  # how each plan stood then
        self._thread = threading.Thread(target=self._work, name="warming", daemon=True)

    def ask(self, plan_id: int) -> None:
        """Return at once. Only one thread may call this."""
        if self._thread.ident is None:
            self._thread.start()
        if plan_id not in self._waiting:
            self._waiting.add(plan_id)
            self._asked.put(plan_id)

    def _work(self) -> None:
        while True:
            plan_id = self._asked.get()
            try:
                self.warm(plan_id)
            except Exception as error:  # which the page that needs the result will meet and tell
                logger.info("A plan could not be got ready: %s", error)
            connection.close()
            time.sleep(PAUSE_SECONDS)
            self._waiting.discard(plan_id)

    def warm(self, plan_id: int) -> None:
        """Do what depends on a plan's data, once. An edit's own work is small, and is left."""
        plan = Plan.objects.get(pk=plan_id)
        present, live = present_timetable(plan), live_timetable(plan)
        if present is None:
            return
        is_running = plan.runs.filter(state__in=ACTIVE).exists()
        standing = plan.changed, present.snapshot_id, live and live.pk, is_running
        if self._warmed.get(plan_id) == standing:
            return
        self._warmed[plan_id] = standing
        store.present_digest(plan)
        if is_running:  # so its timetable is about to change, and the cores are busy
            return
        with Draft(present).evaluator() as evaluator:
            evaluator.warm_up()
        store.score_of(present)
        if seats_of := display_of(plan).seats:
            seats_of(live or present)
