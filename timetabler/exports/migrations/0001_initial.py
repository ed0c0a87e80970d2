import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("accounts", "0002_rename_deed_to_activity")]

    operations = [
        migrations.CreateModel(
            name="Layout",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=20)),
                ("name", models.CharField(max_length=100)),
                (
                    "unit",
                    models.CharField(
                        choices=[
                            ("event", "Event"),
                            ("code", "Code"),
                            ("room", "Room"),
                            ("person", "Person"),
                        ],
                        default="event",
                        max_length=10,
                    ),
                ),
                ("columns", models.JSONField(default=list)),
                ("date_format", models.CharField(default="YYYY-MM-DD", max_length=20)),
                ("time_format", models.CharField(default="HH:MM", max_length=20)),
                ("delimiter", models.CharField(default="comma", max_length=10)),
                ("has_headings", models.BooleanField(default=True)),
                ("byte_order_mark", models.BooleanField(default=False)),
                (
                    "institution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="layouts",
                        to="accounts.institution",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("institution", "kind", "name"), name="one_layout"
                    )
                ],
            },
        ),
    ]
