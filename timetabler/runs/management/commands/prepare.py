"""`manage.py prepare`, for installations that do not use `timetabler serve`."""

from django.core.management import BaseCommand, call_command

from timetabler.accounts.first_admin import setup_path


class Command(BaseCommand):
    help = "Migrate the database, and print the first administrator's link if there is none yet."

    def handle(self, *args: object, **options: object) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        if path := setup_path():
            self.stdout.write(f"Create the first administrator at this path of the site: {path}")
