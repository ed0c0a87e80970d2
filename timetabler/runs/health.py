"""Whether the database, the broker and a worker are up: one query and one Redis command."""

import os
from contextlib import suppress
from functools import cache

import redis
from django.db import Error as DatabaseError
from redis.backoff import NoBackoff
from redis.retry import Retry

from timetabler.runs.models import Run

WORKER_KEY = "timetabler:worker-alive"


def check() -> dict[str, bool]:
    parts = {"database": False, "broker": False, "worker": False}
    with suppress(DatabaseError):
        Run.objects.exists()
        parts["database"] = True
    with suppress(redis.RedisError):
        parts["worker"] = bool(_broker().exists(WORKER_KEY))
        parts["broker"] = True
    return parts


def report_worker_alive(for_seconds: int) -> None:
    with suppress(redis.RedisError):
        _broker().set(WORKER_KEY, 1, ex=for_seconds)


def _broker() -> redis.Redis:
    if url := os.environ.get("REDIS_URL"):
        return _client(url)
    raise redis.ConnectionError("REDIS_URL is not set.")


@cache
def _client(url: str) -> redis.Redis:
    return redis.Redis.from_url(
        url, socket_timeout=1, socket_connect_timeout=1, retry=Retry(NoBackoff(), 1)
    )
