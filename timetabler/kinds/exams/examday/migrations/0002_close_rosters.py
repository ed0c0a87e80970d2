"""Keep from viewers the rosters that were made from exams with special arrangements."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def close_rosters(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    plans = apps.get_model("plans", "Plan").objects.using(schema_editor.connection.alias)
    plans.filter(invigilates__exams__arrangements__isnull=False).update(schedulers_only=True)


class Migration(migrations.Migration):
    dependencies = [("examday", "0001_initial"), ("plans", "0004_schedulers_only")]

    operations = [migrations.RunPython(close_rosters, migrations.RunPython.noop)]
