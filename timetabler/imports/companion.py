"""Every worker keeps a second worker, for uploads, as its child. There is no other to start."""

import os
import subprocess
import sys
import threading
from typing import Any

from celery import signals

COMMAND = (
    *(sys.executable, "-P", "-m", "celery", "--quiet", "--app", "timetabler.imports.celery"),
    *("worker", "--loglevel", "WARNING", "--hostname", "imports@%h"),
    *("--without-gossip", "--without-mingle", "--without-heartbeat"),
)
PAUSE_SECONDS = 2


@signals.worker_init.connect
def begin(sender: Any, **_: object) -> None:
    is_companion = sender.app.main == "timetabler.imports"
    threading.Thread(target=_follow_parent if is_companion else _keep_child, daemon=True).start()


def _keep_child() -> None:
    """Start it again if it ends, as it may for want of memory."""
    while True:
        with subprocess.Popen(COMMAND, stdin=subprocess.PIPE) as child:
            child.wait()
        threading.Event().wait(PAUSE_SECONDS)


def _follow_parent() -> None:
    """The system closes this pipe however the parent ends. A job in hand is then done again."""
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)
