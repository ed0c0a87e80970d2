"""Erase deleted data from SQLite's files.

Freed pages are zeroed, but their earlier contents stay in the write-ahead log and the main file
until the log is emptied. That cannot be done while somebody, such as a backup, still reads an
earlier state. So each request leaves a note in the data folder, which stays until it is met.
"""

from uuid import uuid4

from django.conf import settings
from django.db import connection

NOTE_SUFFIX = ".to-erase"


def erase_deleted_data() -> None:
    """Erase what has just been deleted: now if possible, and otherwise by `erase_if_owed`."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        (settings.DATA_DIR / f"{uuid4()}{NOTE_SUFFIX}").touch()
        erase_if_owed(wait_seconds=3)


def erase_if_owed(wait_seconds: float = 0.1) -> None:
    """Empty the log if a note asks for it. Writers are held up while this waits for readers."""
    notes = list(settings.DATA_DIR.glob(f"*{NOTE_SUFFIX}"))
    if notes and connection.vendor == "sqlite" and _empty_log(wait_seconds):
        for note in notes:
            note.unlink(missing_ok=True)


def _empty_log(wait_seconds: float) -> bool:
    """Say whether the log could be emptied."""
    with connection.cursor() as cursor:
        (usual_wait,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute(f"PRAGMA busy_timeout={round(wait_seconds * 1000)}")
        try:
            blocked, _, _ = cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
        finally:
            cursor.execute(f"PRAGMA busy_timeout={usual_wait}")
    return not blocked
