"""Throw-away PostgreSQL and Redis servers on loopback, from the system's packages.

`python -m tests.services COMMAND ...` runs a command with DATABASE_URL and REDIS_URL set to them.
"""

import os
import secrets
import shutil
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tests.e2e.server import wait_until
from timetabler.cli.launcher.port_and_lock import free_port, listening


def postgres_programs():
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    return found[-1] and Path(found[-1]).parent


def make_certificate(folder):
    """Return the paths of a self-signed certificate for this machine, and of its key."""
    certificate, key = Path(folder, "certificate.pem"), Path(folder, "key.pem")
    command = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost"]
    command += ["-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"]
    subprocess.run([*command, "-out", certificate, "-keyout", key], check=True, capture_output=True)
    return certificate, key


class Postgres:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="timetabler-pg-", dir="/tmp"))
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        self.port, password = free_port(0), secrets.token_hex(8)
        self.url = f"postgres://test:{password}@127.0.0.1:{self.port}/postgres"
        (self.folder / "password").write_text(password)
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run("initdb", "--no-sync", "-EUTF8", "-Utest", "-Ascram-sha-256", "--pwfile=password")
        self.start()

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self.folder} -F"
        self._run("pg_ctl", "start", "--wait", "--log=log", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        command = [postgres_programs() / program, "--pgdata=data", *arguments]
        subprocess.run(
            command, cwd=self.folder, user=self.user, check=True, stdout=subprocess.DEVNULL
        )


class Redis:
    def __init__(self):
        self.port = free_port(0)
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        """Empty, since it keeps nothing on disk."""
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        wait_until(lambda: listening(self.port))

    def close(self):
        self.process.kill()
        self.process.wait()


if __name__ == "__main__":
    with closing(Postgres()) as database, closing(Redis()) as broker:
        urls = {"DATABASE_URL": database.url, "REDIS_URL": broker.url}
        status = subprocess.call(sys.argv[1:], env=os.environ | urls)
    sys.exit(status)
