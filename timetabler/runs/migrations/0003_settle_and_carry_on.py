from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("runs", "0002_rename_strand_to_search")]

    operations = [
        migrations.AddField(
            model_name="run", name="stop_requested_at", field=models.DateTimeField(null=True)
        ),
        migrations.AddField(
            model_name="search", name="seconds_before", field=models.FloatField(default=0)
        ),
        migrations.AddField(
            model_name="search",
            name="moves_before",
            field=models.PositiveBigIntegerField(default=0),
        ),
    ]
