"""The Redis broker: its address, messages for workers, and the signs that processes leave.

REDIS_URL is read at each use, because the launcher sets it after Django has read its settings.
"""

import logging
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from urllib.parse import quote

import redis
from celery import Celery
from django.conf import settings
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

from timetabler.environment import checked_redis_url

logger = logging.getLogger(__name__)

DEFAULT_PORT = 6379
HEARTBEAT_LASTS_SECONDS = 10


def is_configured() -> bool:
    return bool(os.environ.get("REDIS_URL"))


def celery_settings() -> dict[str, object]:
    """Return the settings that lead Celery to the broker. Without one, messages go nowhere.

    Celery spells addresses differently from redis-py, so REDIS_URL is taken apart and rewritten.
    """
    if not is_configured():
        return {"broker_url": "memory://"}
    given = parse_url(checked_redis_url(os.environ["REDIS_URL"]))
    user = quote(given.get("username", ""), safe="")
    password = quote(given.get("password", ""), safe="")
    account = f"{user}:{password}@" if user or password else ""
    database = given.get("db", 0)
    if given.get("connection_class") is redis.UnixDomainSocketConnection:
        path = quote(given.get("path", ""))
        query = f"?virtual_host={database}" if database else ""
        return {"broker_url": f"redis+socket://{account}{path}{query}"}
    host = given.get("host", "localhost")
    if ":" in host:  # an IPv6 address
        host = f"[{host}]"
    place = f"{account}{host}:{given.get('port', DEFAULT_PORT)}/{database}"
    if given.get("connection_class") is redis.SSLConnection:
        options = {name: value for name, value in given.items() if name.startswith("ssl_")}
        # Unlike redis-py, Celery would accept any certificate.
        options.setdefault("ssl_cert_reqs", "required")
        return {"broker_url": f"rediss://{place}", "broker_use_ssl": options}
    return {"broker_url": f"redis://{place}"}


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


@dataclass(frozen=True)
class Notice:
    """A short-lived sentence for every process to read. Without a broker there is none."""

    key: str

    def post(self, text: str, seconds: int = HEARTBEAT_LASTS_SECONDS) -> None:
        with suppress(redis.RedisError):
            _client().set(self.key, text, ex=seconds)

    def clear(self) -> None:
        with suppress(redis.RedisError):
            _client().delete(self.key)

    def read(self) -> str:
        try:
            text = _client().get(self.key)
        except redis.RedisError:
            return ""
        return text.decode() if isinstance(text, bytes) else ""


CANNOT_SAVE = Notice("timetabler:cannot-save")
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
