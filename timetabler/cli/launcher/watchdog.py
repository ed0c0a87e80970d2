"""Lead the services' process group, and kill it when the launcher is gone.

Standard input is a pipe that only the launcher holds. The system closes it however the launcher
ends, even by SIGKILL. This file runs as a script, on the standard library alone.
"""

import os
import shutil
import signal
import sys

if __name__ == "__main__":
    for ignored in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(ignored, signal.SIG_IGN)
    sys.stdin.buffer.read()
    shutil.rmtree(sys.argv[1], ignore_errors=True)
    os.killpg(os.getpid(), signal.SIGKILL)
