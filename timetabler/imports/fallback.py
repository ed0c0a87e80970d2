"""How large uploads are imported in an installation that runs no import worker."""

import subprocess
import sys

from timetabler import broker
from timetabler.imports.models import waiting_for_worker

# -P keeps the current folder off the path, so that no file in it can stand in for a package.
COMMAND = [sys.executable, "-P", "-m", "django", "work_on_uploads"]


def cover_for_import_worker() -> None:
    """Do the waiting uploads if no import worker is alive. It is a chore of the run workers.

    The work is done by a short-lived process. An upload then needs no free slot, and one that
    exhausts the memory takes no run down with it.
    """
    if waiting_for_worker().exists() and not broker.IMPORT_WORKER.is_recent():
        subprocess.run(COMMAND, stdin=subprocess.DEVNULL, check=True)
