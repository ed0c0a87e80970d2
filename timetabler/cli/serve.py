"""`timetabler serve`: the web server, a worker and a broker on this computer."""

import argparse
import os
import signal
import time
from contextlib import closing, suppress
from pathlib import Path

from solver.core.words import listed
from timetabler.cli import installation
from timetabler.cli.launcher import LaunchError, commands
from timetabler.cli.launcher.port_and_lock import HOST, free_port, listening, sole_use
from timetabler.cli.launcher.services import Services

START_SECONDS = 60


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes any free port"
    )
    installation.add_data_dir(parser)


def run(args: argparse.Namespace) -> int:
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if ending != signal.SIGHUP or signal.getsignal(ending) != signal.SIG_IGN:  # as under nohup
            signal.signal(ending, signal.default_int_handler)
    data_dir = installation.data_dir(args)
    with suppress(KeyboardInterrupt), sole_use(data_dir):
        _serve(free_port(args.port), data_dir)
    return 0


def _serve(port: int, data_dir: Path) -> None:
    address = os.environ.get("TIMETABLER_URL", "").rstrip("/") or f"http://{HOST}:{port}"
    os.environ["TIMETABLER_URL"] = address
    setup_path = _prepare_database()
    with closing(Services()) as services:
        if not os.environ.get("REDIS_URL"):
            socket = services.scratch / "broker.sock"
            os.environ["REDIS_URL"] = f"unix://{socket}"
            services.start("broker", commands.broker(socket))
        services.start("worker", commands.worker())
        services.start("web server", commands.web(port))
        _await_health(services, port)
        print(f"Timetabler is running at {address}/")
        if setup_path:
            print(f"Create the first administrator with this one-time link: {address}{setup_path}")
        print(f"Its data is in {data_dir}. Press Ctrl-C to stop.", flush=True)
        while True:
            time.sleep(0.5)
            services.revive()


def _prepare_database() -> str | None:
    """Migrate, and return the path of the one-time link if nobody has an account yet."""
    import django
    from django.core.management import call_command
    from django.db import OperationalError, connection

    django.setup()
    from timetabler.accounts.first_admin import setup_path

    try:
        call_command("migrate", interactive=False, verbosity=0)
        return setup_path()
    except OperationalError as error:
        raise LaunchError(f"The database cannot be opened: {error}") from error
    finally:
        connection.close()


def _await_health(services: Services, port: int) -> None:
    """Asking /healthz itself would fill the log with its refusals."""
    from django.db import connection

    from timetabler.runs import health

    deadline = time.monotonic() + START_SECONDS
    while missing := [
        part for part, up in (health.check() | {"web server": listening(port)}).items() if not up
    ]:
        services.revive()
        if time.monotonic() > deadline:
            raise LaunchError(f"No answer from the {listed(missing)} in {START_SECONDS} seconds.")
        time.sleep(0.1)
    connection.close()
