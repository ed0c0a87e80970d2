"""Getting a plan ready before its pages need it."""

import asyncio
from dataclasses import replace

import pytest

from solver.exams.kind import EXAMS
from solver.kinds import PARTS
from timetabler.season.warming import Warmer
from timetabler.threads import telling_of_plans
from timetabler.timetables import store


def test_a_pick_up_after_warming_builds_no_board(plan, draft, teammate, monkeypatch):
    Warmer().warm(plan.pk)
    monkeypatch.setattr(store, "digest_of", None)
    monkeypatch.setitem(PARTS, EXAMS.problem_type, replace(EXAMS, board_class="no.such:Board"))
    assert "data-to" in teammate.get(f"{draft.get_absolute_url()}parts/?event=ART1").text


@pytest.mark.parametrize(
    ("path", "status", "expected"),
    [("/plans/7/rooms/", 200, [7]), ("/plans/7/", 302, []), ("/plans/new/", 200, [])],
)
def test_only_a_plan_that_was_served_is_warmed(path, status, expected):
    async def site(scope, receive, send):
        await send({"type": "http.response.start", "status": status})

    async def send(message):
        pass

    told = []
    asyncio.run(telling_of_plans(site, told.append)({"path": path}, None, send))
    assert told == expected
