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
            name="Strand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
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
                ("failure", models.TextField(blank=True)),
                ("elapsed", models.FloatField(default=0)),
                ("moves", models.PositiveBigIntegerField(default=0)),
                ("curve", models.JSONField(default=timetabler.runs.curves.empty)),
                ("number", models.PositiveSmallIntegerField()),
                ("lease", models.UUIDField(null=True)),
                ("due", models.DateTimeField()),
                ("lapses", models.PositiveSmallIntegerField(default=0)),
                ("interruptions", models.PositiveIntegerField(default=0)),
                ("slices", models.PositiveIntegerField(default=0)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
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
                ("failure", models.TextField(blank=True)),
                ("elapsed", models.FloatField(default=0)),
                ("moves", models.PositiveBigIntegerField(default=0)),
                ("curve", models.JSONField(default=timetabler.runs.curves.empty)),
                ("number", models.PositiveIntegerField()),
                ("standing", models.JSONField(null=True)),
                ("bound", models.FloatField(null=True)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("starts", models.DateTimeField(default=django.utils.timezone.now)),
                ("seconds", models.FloatField()),
                ("deadline", models.DateTimeField(null=True)),
                ("method", models.CharField(default="auto", max_length=40)),
                ("seed", models.PositiveBigIntegerField(default=0)),
                ("threads", models.PositiveSmallIntegerField(null=True)),
                ("target", models.FloatField(null=True)),
                ("start", models.BinaryField(default=b"")),
                ("minimal", models.BooleanField(default=False)),
                ("start_with", models.CharField(blank=True, max_length=40)),
                ("options", models.JSONField(default=dict)),
                ("stop_requested", models.BooleanField(default=False)),
                ("ended", models.DateTimeField(null=True)),
                ("mail_due", models.DateTimeField(db_index=True, null=True)),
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
                    "strand",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="runs.strand",
                    ),
                ),
                ("data", models.BinaryField()),
                ("elapsed", models.FloatField()),
            ],
        ),
        migrations.AddField(
            model_name="strand",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="strands", to="runs.run"
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(fields=("plan", "number"), name="one_run_a_number"),
        ),
    ]
