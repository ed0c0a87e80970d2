"""A backup is an SQLite database, whatever it was made from, and so migrations can update it."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps as current_apps
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from solver.core.errors import ProblemError
from timetabler.accounts.models import Institution
from timetabler.runs.models import HELD, Search, State

ALIAS = "backup"
BATCH = 200  # rows, some of which are large
PASSING = ("imports.upload",)  # their files are in the broker's memory


def back_up(path: Path) -> int:
    """Copy the data as they are at one moment, while others go on writing. Counts the rows."""
    if path.exists():
        raise ProblemError(f"{path} exists already. Choose another name.")
    applied = _applied(MigrationExecutor(connection), "The database")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, "backup")
        draft.touch(0o600)
        with _opened(draft) as executor:
            models = _kept(executor.migrate(applied).apps)
            with _one_moment(), transaction.atomic(ALIAS):
                rows = _copy(models, "default", ALIAS)
        draft.rename(path)
    return rows


def restore(path: Path, replace: bool) -> int:
    """Put a backup's data in place of the database's, all or nothing. Counts the rows."""
    with (
        tempfile.TemporaryDirectory() as folder,
        _opened(shutil.copyfile(path, Path(folder, "backup"))) as executor,
    ):
        _applied(executor, str(path))
        executor.migrate(executor.loader.graph.leaf_nodes())
        call_command("migrate", interactive=False, verbosity=0)
        return _replace_all(replace)


@transaction.atomic
def _replace_all(replace: bool) -> int:
    ours = _ours(current_apps)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {', '.join(map(_table, ours))} IN EXCLUSIVE MODE")
        if not replace and Institution.objects.exists():
            raise ProblemError("The database holds data already. To lose them, add --replace.")
        for model in (*ours, Session):
            cursor.execute(f"DELETE FROM {_table(model)}")
        rows = _copy(_kept(current_apps), ALIAS, "default")
        for statement in connection.ops.sequence_reset_sql(no_style(), ours):
            cursor.execute(statement)
    Search.objects.filter(state__in=HELD).update(state=State.QUEUED, lease=None, due=timezone.now())
    return rows


@contextmanager
def _opened(path: Path) -> Iterator[MigrationExecutor]:
    given = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    connections.settings[ALIAS] = connections.configure_settings(given)["default"]
    try:
        try:
            executor = MigrationExecutor(connections[ALIAS])
        except DatabaseError as error:
            raise ProblemError(f"That is not a Timetabler backup: {error}.") from error
        yield executor
    finally:
        connections[ALIAS].close()
        del connections[ALIAS], connections.settings[ALIAS]


def _applied(executor: MigrationExecutor, what: str) -> list[tuple[str, str]]:
    applied = list(executor.loader.applied_migrations)
    if not any(app == "plans" for app, _ in applied):
        raise ProblemError(f"{what} holds no Timetabler data.")
    if any(each not in executor.loader.graph.nodes for each in applied):
        raise ProblemError(f"{what} is from a newer release of Timetabler. Upgrade first.")
    return [each for each in applied if not set(applied) & _later(executor, each)]


def _later(executor: MigrationExecutor, node: tuple[str, str]) -> set[tuple[str, str]]:
    return {
        each.key for each in executor.loader.graph.node_map[node].children if each[0] == node[0]
    }


@contextmanager
def _one_moment() -> Iterator[None]:
    """Not `atomic`, which on SQLite would take the write lock."""
    level = " ISOLATION LEVEL REPEATABLE READ" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute(f"BEGIN{level}")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _ours(apps: Any) -> list[Any]:
    names = {each.label: each.name for each in current_apps.get_app_configs()}
    return [m for m in apps.get_models() if names[m._meta.app_label].startswith("timetabler.")]


def _kept(apps: Any) -> list[Any]:
    return [model for model in _ours(apps) if model._meta.label_lower not in PASSING]


def _table(model: Any) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _copy(models: Iterable[Any], source: str, target: str) -> int:
    """By SQL, since saving through a model would renew its timestamps."""
    to, copied = connections[target], 0
    for model in models:
        fields = model._meta.concrete_fields
        columns = ", ".join(to.ops.quote_name(field.column) for field in fields)
        insert = (
            f"INSERT INTO {_table(model)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
        )
        held = model._base_manager.using(source).order_by("pk")
        rows = held.values_list(*(field.attname for field in fields)).iterator(BATCH)
        with to.cursor() as cursor:
            while batch := list(islice(rows, BATCH)):
                prepared = [
                    [field.get_db_prep_save(v, to) for field, v in zip(fields, row, strict=True)]
                    for row in batch
                ]
                cursor.executemany(insert, prepared)
                copied += len(batch)
    return copied
