from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("publishing", "0003_announcement")]

    operations = [
        migrations.AddField(
            model_name="publication",
            name="has_all_links",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
