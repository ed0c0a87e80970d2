"""A backup is an SQLite database, whatever it was made from, and so migrations can update it."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps as current_apps
from django.apps.registry import Apps
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model
from django.utils import timezone

from solver.core.errors import ProblemError
from timetabler.accounts.models import Institution
from timetabler.erasing import erase_deleted_data, erase_if_owed
from timetabler.mail.control import hold_after_restore
from timetabler.runs.models import HELD, Search, State

LIVE = "default"
BACKUP = "backup"  # the alias of a backup's connection, while it is open
BATCH_ROWS = 200  # few, since some rows are large
NOT_BACKED_UP = (
    "imports.upload",  # their files are only in the broker's memory
    "mail.sender",  # a worker's lease
)

MigrationKey = tuple[str, str]  # an app's label and a migration's name


def back_up(path: Path) -> int:
    """Copy the data as they are at one moment, while others go on writing. Count the rows."""
    if path.exists():
        raise ProblemError(f"{path} exists already. Choose another name.")
    live = MigrationExecutor(connection)
    _check_readable(live, name="The database")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, "backup")
        draft.touch(mode=0o600)
        with _open_backup(draft) as backup:
            # The backup gets the database's own schema, which may be an earlier release's.
            state = backup.migrate(_latest_applied(live))
            with _consistent_read(), transaction.atomic(using=BACKUP):
                rows = _copy(_backed_up_models(state.apps), source=LIVE, target=BACKUP)
        draft.rename(path)
    erase_if_owed(wait_seconds=3)  # a plan that was deleted meanwhile was kept for this backup
    return rows


def restore(path: Path, replace: bool) -> int:
    """Put a backup's data in place of the database's, all or nothing. Count the rows."""
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copyfile(path, Path(folder, "backup"))  # migrating must not change the file
        with _open_backup(copy) as backup:
            _check_readable(backup, name=str(path))
            backup.migrate(backup.loader.graph.leaf_nodes())
            call_command("migrate", interactive=False, verbosity=0)
            rows = _replace_all(may_lose_data=replace)
    erase_deleted_data()
    return rows


@transaction.atomic
def _replace_all(may_lose_data: bool) -> int:
    models = _own_models(current_apps)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            tables = ", ".join(_table(model) for model in models)
            cursor.execute(f"LOCK TABLE {tables} IN EXCLUSIVE MODE")
        if not may_lose_data and Institution.objects.exists():
            raise ProblemError("The database holds data already. To lose them, add --replace.")
        for model in models:
            cursor.execute(f"DELETE FROM {_table(model)}")
        cursor.execute(f"DELETE FROM {_table(Session)}")
        rows = _copy(_backed_up_models(current_apps), source=BACKUP, target=LIVE)
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    # The workers that held these searches belong to the moment of the backup.
    Search.objects.filter(state__in=HELD).update(state=State.QUEUED, lease=None, due=timezone.now())
    hold_after_restore()
    return rows


@contextmanager
def _open_backup(path: Path) -> Iterator[MigrationExecutor]:
    """Connect to the file under the alias BACKUP, and yield what migrates it."""
    given = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    connections.settings[BACKUP] = connections.configure_settings(given)["default"]
    try:
        try:
            executor = MigrationExecutor(connections[BACKUP])
        except DatabaseError as error:
            raise ProblemError(f"That is not a Timetabler backup: {error}.") from error
        yield executor
    finally:
        connections[BACKUP].close()
        del connections[BACKUP]
        del connections.settings[BACKUP]


def _check_readable(executor: MigrationExecutor, name: str) -> None:
    """Raise ProblemError unless the database was made by this release or an earlier one."""
    applied = executor.loader.applied_migrations
    if not any(app == "plans" for app, _ in applied):
        raise ProblemError(f"{name} holds no Timetabler data.")
    if any(migration not in executor.loader.graph.nodes for migration in applied):
        raise ProblemError(f"{name} is from a newer release of Timetabler. Upgrade first.")


def _latest_applied(executor: MigrationExecutor) -> list[MigrationKey]:
    """Return each app's last applied migration."""
    applied = executor.loader.applied_migrations
    latest = []
    for app, name in applied:
        children = executor.loader.graph.node_map[app, name].children
        successors = [child.key for child in children if child.key[0] == app]
        if not any(successor in applied for successor in successors):
            latest.append((app, name))
    return latest


@contextmanager
def _consistent_read() -> Iterator[None]:
    """Read the database as it is at one moment. On SQLite, `atomic` would take the write lock."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ")
        else:
            cursor.execute("BEGIN")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _own_models(apps: Apps) -> list[type[Model]]:
    """Return Timetabler's models, without those of Django and other libraries."""
    configs = current_apps.get_app_configs()
    labels = {config.label for config in configs if config.name.startswith("timetabler.")}
    return [model for model in apps.get_models() if model._meta.app_label in labels]


def _backed_up_models(apps: Apps) -> list[type[Model]]:
    return [model for model in _own_models(apps) if model._meta.label_lower not in NOT_BACKED_UP]


def _table(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _copy(models: Iterable[type[Model]], source: str, target: str) -> int:
    return sum(_copy_table(model, source=source, target=target) for model in models)


def _copy_table(model: type[Model], source: str, target: str) -> int:
    """Copy the rows by SQL, since saving through a model would renew its timestamps."""
    destination = connections[target]
    fields = model._meta.concrete_fields
    columns = ", ".join(destination.ops.quote_name(str(field.column)) for field in fields)
    placeholders = ", ".join("%s" for _ in fields)
    insert = f"INSERT INTO {_table(model)} ({columns}) VALUES ({placeholders})"

    def prepared(row: tuple[object, ...]) -> list[Any]:
        pairs = zip(fields, row, strict=True)
        return [field.get_db_prep_save(value, destination) for field, value in pairs]

    names = [field.attname for field in fields]
    query = model._base_manager.using(source).order_by("pk").values_list(*names)
    rows = query.iterator(chunk_size=BATCH_ROWS)
    copied = 0
    with destination.cursor() as cursor:
        while batch := list(islice(rows, BATCH_ROWS)):
            cursor.executemany(insert, [prepared(row) for row in batch])
            copied += len(batch)
    return copied
