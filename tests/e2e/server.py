"""A real `timetabler serve`, with its broker and worker."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import psutil


def serve_command(data_dir, port=0, program=None):
    program = program or Path(sys.executable).with_name("timetabler")
    return [program, "serve", "--port", str(port), "--data-dir", data_dir]


def own_environment():
    """Without whatever would point the server at a real installation."""
    kept_out = ("DATABASE_URL", "REDIS_URL", "TIMETABLER_URL", "TIMETABLER_EMAIL_URL")
    kept_out += ("TIMETABLER_OIDC_", "TIMETABLER_PASSWORDS")
    return {name: value for name, value in os.environ.items() if not name.startswith(kept_out)}


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


class Server:
    """`url` has no final slash. `setup_link` is None once there is an administrator."""

    def __init__(self, data_dir, program=None, **environment):
        self.data_dir, self.log = data_dir, data_dir / "serve.log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                serve_command(data_dir, 0, program),
                stdout=log,
                stderr=log,
                env=own_environment() | environment,
            )
        wait_until(lambda: "Ctrl-C" in self.output or self.process.poll() is not None)
        assert self.process.poll() is None, self.output
        self.url = re.search(r"running at (\S+)/", self.output)[1]
        link = re.search(r"link: (\S+)", self.output)
        self.setup_link = link and link[1]

    @property
    def output(self):
        return self.log.read_text()

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def close(self):
        self.process.terminate()
        self.process.wait(60)
