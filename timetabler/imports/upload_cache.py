"""Whatever comes from inside an upload's files, held in the broker's memory while it is pending.

The files may have personal details in columns that are never stored. A database would keep traces
of them in its log, free pages and backups. Redis forgets them when told to, and by itself when the
upload expires, even if no worker is running. Every web server and worker can reach it.
"""

import hashlib
import pickle
from contextlib import suppress
from functools import cache
from typing import Any

from django.conf import settings
from django.core.cache import caches
from django.db import transaction
from django.utils import timezone
from redis import RedisError

from solver.core.errors import ProblemError
from timetabler.imports.models import Upload

PARTS = ("sources", "orders", "preview", "staged")
OUTCOME = "outcome"  # of a program's upload, which is held until the upload itself is deleted
# What unpickling raises when a class has moved or changed.
_UNPICKLING_ERRORS = (pickle.UnpicklingError, ImportError, AttributeError, TypeError, ValueError)


class LostError(ProblemError):
    def __init__(self) -> None:
        super().__init__(
            "The files are no longer held: they expired, or Timetabler was restarted. "
            "Upload them again."
        )


def put(upload: Upload, part: str | int, value: Any) -> None:
    """Hold a value until the upload expires. `part` is in PARTS, OUTCOME or a file's number."""
    seconds = int((upload.expires - timezone.now()).total_seconds())
    caches["uploads"].set(_key(upload, part), (_program(), value), max(seconds, 0))


def get(upload: Upload, part: str | int) -> Any:
    """Return what this version's `put` was given, or raise LostError."""
    try:
        held = caches["uploads"].get(_key(upload, part))
    except _UNPICKLING_ERRORS:
        raise LostError from None
    match held:
        case (program, value) if program == _program() and value is not None:
            return value
    raise LostError


def erase(upload: Upload, *, with_outcome: bool = False) -> None:
    _delete(_keys(upload, with_outcome=with_outcome))


def erase_after_deletion(instance: Upload, **_: object) -> None:
    """Erase a deleted upload's files, once the deletion is committed."""
    keys = _keys(instance, with_outcome=True)
    transaction.on_commit(lambda: _delete(keys))


@cache
def _program() -> str:
    """Return a hash of the source. Another version's objects may load, and yet lack fields."""
    digest = hashlib.sha256()
    for path in sorted(settings.PACKAGE_DIR.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _delete(keys: list[str]) -> None:
    with suppress(RedisError):  # a broker that is away still lets them expire
        caches["uploads"].delete_many(keys)


def _keys(upload: Upload, *, with_outcome: bool) -> list[str]:
    parts: list[str | int] = [*PARTS, *range(upload.file_count)]
    if with_outcome:
        parts.append(OUTCOME)
    return [_key(upload, part) for part in parts]


def _key(upload: Upload, part: str | int) -> str:
    return f"{upload.pk}:{part}"
