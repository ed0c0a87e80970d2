import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("plans", "0008_availability_in_words"), ("timetables", "0004_working_draft")]

    operations = [
        migrations.CreateModel(
            name="Consultation",
            fields=[
                (
                    "plan",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="plans.plan",
                    ),
                ),
                ("closes", models.DateField(null=True)),
                ("note", models.TextField(blank=True)),
                ("shared_at", models.DateTimeField(null=True)),
                (
                    "shared",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="timetables.timetable",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Confirmation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("department", models.TextField()),
                ("who", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("row_id", models.BigIntegerField()),
                ("code", models.TextField()),
                ("cells", models.JSONField()),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="confirmations",
                        to="plans.plan",
                    ),
                ),
            ],
            options={"abstract": False},
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("department", models.TextField()),
                ("who", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reminders",
                        to="plans.plan",
                    ),
                ),
            ],
            options={"abstract": False},
        ),
        migrations.CreateModel(
            name="RuleRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("department", models.TextField()),
                ("who", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("cells", models.JSONField()),
                ("row_ids", models.JSONField()),
                ("words", models.TextField()),
                ("reason", models.TextField()),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "decision",
                    models.CharField(
                        choices=[
                            ("undecided", "Waiting"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                        ],
                        default="undecided",
                        max_length=10,
                    ),
                ),
                ("weight", models.PositiveIntegerField(null=True)),
                ("made_rule", models.BooleanField(default=False)),
                ("reply", models.TextField(blank=True)),
                ("decided_by", models.TextField(blank=True)),
                ("decided", models.DateTimeField(null=True)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="requests",
                        to="plans.plan",
                    ),
                ),
                (
                    "trial",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="timetables.timetable",
                    ),
                ),
            ],
            options={"ordering": ["pk"]},
        ),
        migrations.CreateModel(
            name="Comment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("department", models.TextField()),
                ("who", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("row_id", models.BigIntegerField(null=True)),
                ("code", models.TextField()),
                ("event", models.TextField()),
                ("held", models.TextField()),
                ("text", models.TextField()),
                ("reply", models.TextField(blank=True)),
                ("resolved_by", models.TextField(blank=True)),
                ("resolved", models.DateTimeField(null=True)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="comments",
                        to="plans.plan",
                    ),
                ),
            ],
            options={"ordering": ["pk"]},
        ),
    ]
