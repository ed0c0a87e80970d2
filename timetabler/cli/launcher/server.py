"""Migrate the database, start every service, and keep them running. Django must be set up."""

import os
import time
from contextlib import closing, suppress
from pathlib import Path

from django.core.management import call_command
from django.db import OperationalError, connection
from redis import RedisError

from solver.core.words import listed
from timetabler import broker
from timetabler.accounts import first_admin
from timetabler.cli.launcher import LaunchError, commands
from timetabler.cli.launcher.port_and_lock import HOST, listening
from timetabler.cli.launcher.services import Services
from timetabler.runs import health

START_SECONDS = 60


def serve_forever(port: int, data_dir: Path) -> None:
    address = os.environ.get("TIMETABLER_URL", "").rstrip("/") or f"http://{HOST}:{port}"
    os.environ["TIMETABLER_URL"] = address
    setup_path = _prepare_database()
    with closing(Services()) as services:
        if not broker.is_configured():
            socket = services.scratch / "broker.sock"
            os.environ["REDIS_URL"] = f"unix://{socket}"
            services.start("broker", commands.broker(socket))
        services.start("worker", commands.run_worker())
        services.start("import worker", commands.import_worker())
        services.start("web server", commands.web(port))
        _wait_until_all_answer(services, port)
        print(f"Timetabler is running at {address}/")
        if setup_path:
            print(f"Create the first administrator with this one-time link: {address}{setup_path}")
        print(f"Its data is in {data_dir}. Press Ctrl-C to stop.", flush=True)
        while True:
            time.sleep(0.5)
            services.restart_ended()


def _prepare_database() -> str | None:
    """Migrate, and return the path of the one-time link if nobody has an account yet."""
    try:
        call_command("migrate", interactive=False, verbosity=0)
        return first_admin.setup_path()
    except OperationalError as error:
        raise LaunchError(f"The database cannot be opened: {error}") from error
    finally:
        connection.close()


def _wait_until_all_answer(services: Services, port: int) -> None:
    deadline = time.monotonic() + START_SECONDS
    while silent := _silent_parts(port):
        services.restart_ended()
        if time.monotonic() > deadline:
            raise LaunchError(f"No answer from the {listed(silent)} in {START_SECONDS} seconds.")
        time.sleep(0.1)
    connection.close()


def _silent_parts(port: int) -> list[str]:
    """Name what is not up yet. Asking /healthz would fill the log with its refusals."""
    parts = health.check() | {"import worker": False, "web server": listening(port)}
    with suppress(RedisError):
        parts["import worker"] = broker.IMPORT_WORKER.is_recent()
    return [name for name, is_up in parts.items() if not is_up]
