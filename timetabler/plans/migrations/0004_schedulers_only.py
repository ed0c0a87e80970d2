from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("plans", "0003_exam_seats")]

    operations = [
        migrations.AddField(
            model_name="plan",
            name="schedulers_only",
            field=models.BooleanField(default=False, db_default=False),
        ),
    ]
