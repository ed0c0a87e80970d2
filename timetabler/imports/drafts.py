"""An uploaded timetable becomes a draft on the plan's data, which it leaves as they are."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PurePath

from django.db import transaction

from solver.core.errors import ProblemError
from solver.core.placements import Timetable as Placements
from solver.core.words import counted
from timetabler.accounts import audit
from timetabler.accounts.models import Activity
from timetabler.imports import upload_cache
from timetabler.imports.changes import Preview
from timetabler.imports.models import StaleError, Upload
from timetabler.imports.sources import ReadFile
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.reading.guesser import TIMETABLE
from timetabler.tables.reading.unread import warn_of_unread
from timetabler.tables.table import TableError
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import save_placements, take_snapshot

AMONG_TABLES = (
    "this is a timetable, and not data to make one from. Once the other files are imported, upload "
    "it by itself to make it a draft."
)
NO_DATA = "this is taken for a timetable, which is read against the plan's data."


@dataclass(frozen=True)
class Draft:
    name: str
    placements: Placements


def set_timetables_aside(preview: Preview) -> None:
    """Leave out the timetables that lie among tables, since they are read against the plan."""
    if all(map(_is_timetable, preview.used)):
        return
    for number, file in enumerate(preview.files):
        if _is_timetable(file):
            file.reading.table = None
            file.reading.warn(None, AMONG_TABLES)
            preview.files[number] = replace(file, source=replace(file.source, left_out=True))


def holds_timetables(preview: Preview) -> bool:
    return any(map(_is_timetable, preview.used))


def stage(upload: Upload, preview: Preview) -> list[Draft]:
    """Read each timetable against the plan, and note on the preview what it would become."""
    kind = kind_of(upload.plan)
    try:
        problem = kind.problem(upload.plan)
    except ProblemError as error:
        for file in preview.used:
            file.reading.error(None, f"{NO_DATA} {error}")
        return []
    drafts = []
    for number, file in enumerate(preview.files):
        if not _is_timetable(file):
            continue
        reading = file.reading
        with suppress(TableError):  # the reading has every fault
            data = upload_cache.get(upload, number)
            placements = kind.schema.read_timetable(problem, data, reading.name, reading=reading)
            warn_of_unread(reading)
            if placements:
                drafts.append(Draft(PurePath(reading.name).stem[:200], placements))
            else:
                reading.error(None, "this timetable places nothing.")
    if preview.unsettled:
        return []
    for draft in drafts:
        placed = f"{len(draft.placements):,} of {counted(len(problem.events), kind.parts.event)}"
        hard = kind.parts.score(problem, draft.placements).hard
        preview.drafts.append(
            f"“{draft.name}” places {placed}. "
            f"On the plan's present data it has {counted(hard, 'hard violation')}."
        )
    return drafts


def store(upload: Upload, preview: Preview) -> None:
    """Store every draft or none. Raise StaleError if the plan is not the one that was previewed."""
    plan = upload.plan
    if plan.revision != preview.revision:
        raise StaleError
    drafts: list[Draft] = upload_cache.get(upload, "staged")
    kind = kind_of(plan)
    problem = kind.problem(plan)
    scores = [kind.parts.score(problem, draft.placements) for draft in drafts]
    with transaction.atomic():
        if Plan.objects.select_for_update().get(pk=plan.pk).revision != preview.revision:
            raise StaleError
        snapshot = take_snapshot(plan, problem)
        for draft, score in zip(drafts, scores, strict=True):
            timetable = Timetable(plan=plan, snapshot=snapshot, use=Use.DRAFT, name=draft.name)
            save_placements(timetable, draft.placements, score)
        names = ", ".join(f"“{draft.name}”" for draft in drafts)
        text = f"Imported {counted(len(drafts), 'draft timetable')}: {names}."
        # In the same transaction, so that a repeated job cannot store twice.
        upload.finish(text, leads_to=timetable.get_absolute_url())
        audit.record(upload.user, Activity.IMPORT, text, plan)


def _is_timetable(file: ReadFile) -> bool:
    return file.reading.table == TIMETABLE
