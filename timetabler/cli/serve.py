"""`timetabler serve`: the web server, the workers and a broker on this computer."""

import argparse
import signal
from contextlib import suppress

import django

from timetabler.cli import installation
from timetabler.cli.launcher.port_and_lock import free_port, sole_use


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes any free port"
    )
    installation.add_data_dir(parser)


def run(args: argparse.Namespace) -> int:
    _treat_signals_as_ctrl_c()
    data_dir = installation.load_settings(args)
    with suppress(KeyboardInterrupt), sole_use(data_dir):
        port = free_port(args.port)
        django.setup()
        from timetabler.cli.launcher.server import serve_forever  # needs django.setup()

        serve_forever(port, data_dir)
    return 0


def _treat_signals_as_ctrl_c() -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup has asked to ignore it
        signal.signal(signal.SIGHUP, signal.default_int_handler)
