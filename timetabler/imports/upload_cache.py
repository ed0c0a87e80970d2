"""Whatever comes from inside an upload's files, held in the broker's memory while it is pending.

The files may have personal details in columns that are never stored. A database would keep traces
of them in its log, free pages and backups. Redis forgets them when told to, and by itself when the
upload expires, even if no worker is running. Every web server and worker can reach it.
"""

from contextlib import suppress
from typing import Any

from django.core.cache import caches
from django.db import transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.utils import timezone
from redis import RedisError

from solver.core.errors import ProblemError
from timetabler.imports.models import Upload

PARTS = ("sources", "preview", "staged")


class LostError(ProblemError):
    def __init__(self) -> None:
        super().__init__(
            "The files are no longer held: they expired, or Timetabler was restarted. "
            "Upload them again."
        )


def put(upload: Upload, part: str | int, value: Any) -> None:
    """`part` is one of PARTS, or a file's number for its contents."""
    seconds = int((upload.expires - timezone.now()).total_seconds())
    caches["uploads"].set(_key(upload, part), value, max(seconds, 0))


def get(upload: Upload, part: str | int) -> Any:
    if (value := caches["uploads"].get(_key(upload, part))) is None:
        raise LostError
    return value


def erase(upload: Upload) -> None:
    _delete(_keys(upload))


@receiver(post_delete, sender=Upload)
def _erase_with_the_row(instance: Upload, **_: object) -> None:
    keys = _keys(instance)
    transaction.on_commit(lambda: _delete(keys))


def _delete(keys: list[str]) -> None:
    with suppress(RedisError):  # a broker that is away still lets them expire
        caches["uploads"].delete_many(keys)


def _keys(upload: Upload) -> list[str]:
    return [_key(upload, part) for part in (*PARTS, *map(str, range(upload.file_count)))]


def _key(upload: Upload, part: str | int) -> str:
    return f"{upload.pk}:{part}"
