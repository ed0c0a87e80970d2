from django.db import migrations, models

ROLES = [
    ("department", "Department"),
    ("viewer", "Viewer"),
    ("scheduler", "Scheduler"),
    ("administrator", "Administrator"),
]


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_rename_deed_to_activity")]

    operations = [
        migrations.AddField(
            model_name="invitation",
            name="departments",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="member",
            name="departments",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AlterField(
            model_name="invitation",
            name="role",
            field=models.CharField(choices=ROLES, max_length=20),
        ),
        migrations.AlterField(
            model_name="member",
            name="role",
            field=models.CharField(choices=ROLES, max_length=20),
        ),
    ]
