import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [("accounts", "0002_rename_deed_to_activity")]

    operations = [
        migrations.CreateModel(
            name="StudentClaim",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code_claim", models.CharField(max_length=200)),
                ("home_claim", models.CharField(blank=True, max_length=200)),
                ("home_value", models.CharField(blank=True, max_length=200)),
                (
                    "institution",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="student_claim",
                        to="accounts.institution",
                    ),
                ),
            ],
        ),
    ]
