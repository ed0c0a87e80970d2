"""The Celery application of the run workers: `celery --app timetabler.runs.celery worker`."""

import os

from celery import Celery

from timetabler import broker

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabler.settings")

# Every installation has these workers, so they send its mail too.
WORK = ["timetabler.runs.worker", "timetabler.mail.worker", "timetabler.publishing.worker"]

app = Celery("timetabler", include=WORK)
app.conf.update(
    broker.celery_settings(),
    # The kernels release the GIL, and threads share one compiled engine.
    worker_pool="threads",
    worker_concurrency=2,
    worker_disable_prefetch=True,
    worker_enable_remote_control=False,
    task_default_queue="timetabler",
    task_ignore_result=True,
    task_publish_retry=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        "socket_connect_timeout": 2,
        "socket_timeout": 10,
        "visibility_timeout": int(os.environ.get("TIMETABLER_VISIBILITY_SECONDS") or 3600),
    },
)
