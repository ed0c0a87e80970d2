from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("imports", "0001_initial")]

    operations = [
        migrations.RenameField(model_name="upload", old_name="lapses", new_name="interruptions"),
    ]
