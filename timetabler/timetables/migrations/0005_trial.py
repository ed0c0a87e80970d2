from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("timetables", "0004_working_draft")]

    operations = [
        migrations.AddField(
            model_name="timetable",
            name="is_trial",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
