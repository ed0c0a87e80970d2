"""The Redis broker: its address, messages for workers, and the heartbeats that workers leave.

REDIS_URL is read at each use, because the launcher sets it after Django has read its settings.
"""

import logging
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import redis
from celery import Celery
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry

logger = logging.getLogger(__name__)

HEARTBEAT_LASTS_SECONDS = 10


def is_configured() -> bool:
    return bool(os.environ.get("REDIS_URL"))


def celery_url() -> str:
    """Return the broker's address as Celery spells it. Without one, messages go nowhere."""
    url = os.environ.get("REDIS_URL") or "memory://"
    return url.replace("unix://", "redis+socket://", 1)


def send_task(app: Celery, task: str, arguments: Sequence[str] = ()) -> None:
    """Send a message, or log why not. The database knows what is waiting, so no work is lost."""
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            app.send_task(task, args=arguments, connection=connection)
    except Exception as error:
        logger.warning("Jobs wait for the broker, which cannot be reached: %s", error)


@dataclass(frozen=True)
class Heartbeat:
    """The sign that a worker is alive: a key in the broker, and a file for a container's check."""

    name: str

    def beat(self) -> None:
        with suppress(redis.RedisError):
            _client().set(self._key, 1, ex=HEARTBEAT_LASTS_SECONDS)
        (settings.DATA_DIR / self.name).touch()

    def is_recent(self) -> bool:
        """Raises RedisError if the broker cannot be reached."""
        return bool(_client().exists(self._key))

    @property
    def _key(self) -> str:
        return f"timetabler:{self.name}"


RUN_WORKER = Heartbeat("worker-alive")
IMPORT_WORKER = Heartbeat("import-worker-alive")


def _client() -> redis.Redis:
    if not is_configured():
        raise redis.ConnectionError("REDIS_URL is not set.")
    return _client_for(os.environ["REDIS_URL"])


@cache
def _client_for(url: str) -> redis.Redis:
    return redis.Redis.from_url(
        url, socket_timeout=1, socket_connect_timeout=1, retry=Retry(NoBackoff(), retries=1)
    )
