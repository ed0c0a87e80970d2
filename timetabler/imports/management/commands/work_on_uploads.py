"""`manage.py work_on_uploads`, which a run worker starts when there is no import worker."""

from django.core.management import BaseCommand

from timetabler.imports import jobs
from timetabler.imports.celery import app
from timetabler.imports.models import waiting_for_worker


class Command(BaseCommand):
    help = "Read or store the large uploads that are waiting for a worker, and then end."
    requires_system_checks = []  # somebody is waiting, and the run worker has made them already

    def handle(self, *args: object, **options: object) -> None:
        # Nobody else takes these jobs' messages, which would pile up in the broker.
        app.control.purge()
        while upload := waiting_for_worker().first():
            jobs.work(upload.ticket)
