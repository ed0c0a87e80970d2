"""The Celery application for large uploads. It has a queue of its own, and `companion` gives it
a process of its own, so that an upload neither waits for a run nor takes the interpreter from one.
"""

import os
from uuid import UUID

from celery import Celery
from django.db import connection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabler.settings")

app = Celery(
    "timetabler.imports",
    broker=os.environ.get("REDIS_URL", "").replace("unix://", "redis+socket://", 1) or "memory://",
    set_as_current=False,
)
app.conf.update(
    worker_pool="threads",
    worker_concurrency=2,
    worker_enable_remote_control=False,
    task_default_queue="timetabler-imports",
    task_ignore_result=True,
    task_publish_retry=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)


@app.task(name="timetabler.work_on_upload", shared=False)
def work_on_upload(ticket: str) -> None:
    from timetabler.imports import jobs  # it needs Django, which Celery sets up after this import

    try:
        jobs.work(UUID(ticket))
    finally:
        connection.close()
