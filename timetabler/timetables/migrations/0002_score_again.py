"""Score again the stored timetables of the kinds whose scorers have been corrected.

Instructors' clashes, duties that run into the next day and cohorts' students were not counted.
This uses the present scorers on purpose: what is stored must agree with them.
"""

import msgspec
from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from solver.core.errors import ProblemError
from solver.core.placements import Timetable
from solver.kinds import parts_of
from timetabler.tables.schema import schema_named
from timetabler.timetables.packing import pack, unpack

CORRECTED_KINDS = ("classes", "sections", "roster")


def score_again(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    alias = schema_editor.connection.alias
    snapshots = apps.get_model("timetables", "Snapshot").objects.using(alias)
    timetables = apps.get_model("timetables", "Timetable").objects.using(alias)
    corrected = snapshots.filter(plan__kind__in=CORRECTED_KINDS).values_list("pk", "plan__kind")
    for snapshot_id, kind in list(corrected):
        try:
            problem = unpack(snapshots.get(pk=snapshot_id).data, schema_named(kind).problem_type)
        except (msgspec.ValidationError, ProblemError):
            continue  # one plan that cannot be opened must not stop the upgrade of the others
        for timetable in timetables.filter(snapshot_id=snapshot_id):
            score = parts_of(problem).score(problem, unpack(timetable.placements, Timetable))
            timetables.filter(pk=timetable.pk).update(
                hard=score.hard, cost=score.cost, summary=pack(score.figures)
            )


class Migration(migrations.Migration):
    dependencies = [("timetables", "0001_initial")]

    operations = [migrations.RunPython(score_again, migrations.RunPython.noop)]
