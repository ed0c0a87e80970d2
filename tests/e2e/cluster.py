"""An installation as separate services, started by the commands of the Compose file."""

import json
import os
import shlex
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import psycopg
import yaml

from benchmarks import web
from tests.e2e.server import own_environment, wait_until
from tests.e2e.steps import write_tables
from timetabler.cli.launcher.port_and_lock import free_port, listening

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


class Cluster:
    def __init__(self, folder, broker, database=None, **more):
        self.folder, self.database, self.processes = folder, database, []
        port = free_port(0)
        self.url = f"http://127.0.0.1:{port}"
        self.environment = own_environment() | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "TIMETABLER_DATA_DIR": str(folder),
            "TIMETABLER_URL": self.url,
            "TIMETABLER_LEASE_SECONDS": "6",
            "REDIS_URL": broker.url,
            **({"DATABASE_URL": database.url} if database else {}),
            **more,
        }
        setup_path = self.run(*shlex.split(SERVICES["migrate"]["command"])).split()[-1]
        self.web(port)
        self.browser = web.first_administrator(self.url, self.url + setup_path)

    def run(self, *command):
        return subprocess.check_output(command, cwd=ROOT, env=self.environment, text=True)

    def start(self, command):
        with (self.folder / "log").open("a") as log:
            self.processes.append(
                subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
            )
        return self.processes[-1]

    def web(self, port):
        command = json.loads((ROOT / "Dockerfile").read_text().replace("\\\n", "").split("CMD")[1])
        local = {"0.0.0.0": "127.0.0.1", "8000": str(port)}
        process = self.start([local.get(word, word) for word in command])
        wait_until(lambda: listening(port))
        return process

    def worker(self):
        return self.start(shlex.split(SERVICES["worker"]["command"]))

    def import_worker(self):
        return self.start(shlex.split(SERVICES["import_worker"]["command"]))

    def check_health(self, service):
        _, *command = SERVICES[service]["healthcheck"]["test"]
        self.run(*(word.replace("$$", "$") for word in command))

    def query(self, sql):
        if self.database:
            connection = psycopg.connect(self.database.url)
        else:
            connection = sqlite3.connect(self.folder / "timetabler.sqlite3", timeout=30)
        with closing(connection):
            return [tuple(row) for row in connection.execute(sql).fetchall()]

    def close(self):
        for process in self.processes:
            with suppress(ProcessLookupError):
                process.send_signal(signal.SIGKILL)
            process.wait()


def small_plan(cluster):
    (folder := cluster.folder / "tables").mkdir()
    write_tables(folder)
    return web.upload(cluster.browser, folder)


def checkpoints(cluster, beyond=0.0):
    """Return how far each checkpoint has come. Those that outlast their run do not count."""
    going = "SELECT id FROM runs_search WHERE state IN ('queued', 'compiling', 'running')"
    return cluster.query(
        f"SELECT elapsed FROM runs_checkpoint WHERE elapsed > {beyond} AND search_id IN ({going})"
    )
