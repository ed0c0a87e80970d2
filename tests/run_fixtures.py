"""Stored timetables and runs on the small plan, made without searching."""

import threading

import pytest

from solver.core.placements import Placement
from solver.core.settings import Settings
from timetabler.plans.kinds import kind_of
from timetabler.runs import control, queue, slices
from timetabler.runs.models import Run
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import copy_timetable, save_placements, take_snapshot


@pytest.fixture
def store_timetable(plan):
    """Seat every exam in HALL. By default s1 has two exams in a row; keywords move exams."""

    def store(**moved):
        periods = {"ART1": "P1", "BIO1": "P2", "CHE1": "P5", "DAN1": "P6", **moved}
        plan.refresh_from_db()
        problem = kind_of(plan).problem(plan)
        placements = {
            exam.code: Placement(periods[exam.code], (("HALL", exam.size),))
            for exam in problem.exams
        }
        timetable = Timetable(plan=plan, snapshot=take_snapshot(plan, problem), name="Run 1")
        save_placements(timetable, placements, kind_of(plan).parts.score(problem, placements))
        return timetable

    return store


@pytest.fixture
def draft(store_timetable):
    return copy_timetable(store_timetable(), Use.DRAFT, "Draft")


@pytest.fixture
def sent(monkeypatch):
    """An item for each message that went to the broker."""
    messages = []
    monkeypatch.setattr(queue, "wake", lambda: messages.append("wake"))
    return messages


@pytest.fixture
def start(plan, sent):
    def start_run(seconds=60, **order):
        return control.start_run(
            plan, Settings(seconds, threads=1), None, control.RunRequest(**order)
        )

    return start_run


def work(run, closing=False, meanwhile=lambda: None):
    claimed, event = queue.claim(), threading.Event()
    if closing:
        event.set()
    meanwhile()
    slices.work_slice(claimed, event)
    return Run.objects.filter(pk=run.pk).first()
