"""Whatever comes from inside an upload's files, held in the broker's memory while it is pending.

The files may have personal details in columns that are never stored. A database would keep traces
of them in its log, free pages and backups. Redis forgets them when told to, and by itself when the
upload expires, even if no worker is running. Every web server and worker can reach it.
"""

from contextlib import suppress
from typing import Any

from django.core.cache import caches
from django.db import transaction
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
    """Hold a value until the upload expires. `part` is one of PARTS, or a file's number."""
    seconds = int((upload.expires - timezone.now()).total_seconds())
    caches["uploads"].set(_key(upload, part), value, max(seconds, 0))


def get(upload: Upload, part: str | int) -> Any:
    """Return what `put` was given, or raise LostError."""
    value = caches["uploads"].get(_key(upload, part))
    if value is None:
        raise LostError
    return value


def erase(upload: Upload) -> None:
    _delete(_keys(upload))


def erase_after_deletion(instance: Upload, **_: object) -> None:
    """Erase a deleted upload's files, once the deletion is committed."""
    keys = _keys(instance)
    transaction.on_commit(lambda: _delete(keys))


def _delete(keys: list[str]) -> None:
    with suppress(RedisError):  # a broker that is away still lets them expire
        caches["uploads"].delete_many(keys)


def _keys(upload: Upload) -> list[str]:
    parts: list[str | int] = [*PARTS, *range(upload.file_count)]
    return [_key(upload, part) for part in parts]


def _key(upload: Upload, part: str | int) -> str:
    return f"{upload.pk}:{part}"
