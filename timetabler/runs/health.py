"""Whether the database, the broker and a worker are up: one query and one Redis command."""

from contextlib import suppress

from django.db import Error as DatabaseError
from redis import RedisError

from timetabler import broker
from timetabler.runs.models import Run


def check() -> dict[str, bool]:
    parts = {"database": False, "broker": False, "worker": False}
    with suppress(DatabaseError):
        Run.objects.exists()
        parts["database"] = True
    with suppress(RedisError):
        parts["worker"] = broker.RUN_WORKER.is_recent()
        parts["broker"] = True
    return parts
