"""The Celery application of the import worker: `celery --app timetabler.imports.celery worker`.

Large uploads have their own queue and process, so that they neither wait for a run nor slow one.
"""

import os

from celery import Celery

from timetabler import broker

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabler.settings")

UPLOAD_TASK = "timetabler.work_on_upload"

app = Celery(
    "timetabler.imports",
    include=["timetabler.imports.worker"],
    set_as_current=False,
)
app.conf.update(
    broker.celery_settings(),
    worker_pool="threads",
    worker_concurrency=2,
    worker_enable_remote_control=False,
    task_default_queue="timetabler-imports",
    task_ignore_result=True,
    task_publish_retry=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)
