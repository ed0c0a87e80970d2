import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plans", "0008_availability_in_words"),
    ]

    operations = [
        migrations.CreateModel(
            name="Contact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=200)),
                ("name", models.TextField(blank=True)),
                ("surname", models.TextField(blank=True)),
                ("address", models.CharField(blank=True, max_length=254)),
                ("changed", models.DateTimeField(auto_now=True)),
                ("identity", models.UUIDField(null=True)),
                (
                    "plan",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="contacts",
                        to="plans.plan",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["plan", "address"], name="contact_by_address")],
                "constraints": [
                    models.UniqueConstraint(fields=("plan", "code"), name="one_contact")
                ],
            },
        ),
    ]
