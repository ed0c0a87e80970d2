import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import timetabler.runs.curves


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plans", "0001_initial"),
        ("timetables", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("seconds", models.FloatField()),
                ("deadline", models.DateTimeField(null=True)),
                ("method", models.CharField(default="auto", max_length=40)),
                ("seed", models.PositiveBigIntegerField(default=0)),
                ("threads", models.PositiveSmallIntegerField(null=True)),
                ("target", models.FloatField(null=True)),
                ("start", models.BinaryField(default=b"")),
                ("minimal", models.BooleanField(default=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("compiling", "Getting ready"),
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("stopped", "Stopped"),
                            ("failed", "Failed"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("stop_requested", models.BooleanField(default=False)),
                ("failure", models.TextField(blank=True)),
                ("lease", models.UUIDField(null=True)),
                ("due", models.DateTimeField(default=django.utils.timezone.now)),
                ("lapses", models.PositiveSmallIntegerField(default=0)),
                ("elapsed", models.FloatField(default=0)),
                ("moves", models.PositiveBigIntegerField(default=0)),
                ("curve", models.JSONField(default=timetabler.runs.curves.empty)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="plans.plan",
                    ),
                ),
                (
                    "snapshot",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="runs",
                        to="timetables.snapshot",
                    ),
                ),
                (
                    "started_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "timetable",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="run",
                        to="timetables.timetable",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Checkpoint",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="runs.run",
                    ),
                ),
                ("data", models.BinaryField()),
                ("elapsed", models.FloatField()),
            ],
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(fields=("plan", "number"), name="one_run_a_number"),
        ),
    ]
