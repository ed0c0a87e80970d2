import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("runs", "0001_initial")]

    operations = [
        migrations.RenameModel(old_name="Strand", new_name="Search"),
        migrations.RenameField(model_name="checkpoint", old_name="strand", new_name="search"),
        migrations.RenameField(
            model_name="search", old_name="lapses", new_name="interruptions_in_a_row"
        ),
        migrations.AlterField(
            model_name="search",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="searches", to="runs.run"
            ),
        ),
    ]
