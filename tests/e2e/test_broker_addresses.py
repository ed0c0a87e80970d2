"""Each form of REDIS_URL leads Celery, the heartbeats and the uploads to the same database."""

import shutil
import subprocess
import sys
import tempfile

import pytest
import redis

from tests.e2e.server import own_environment, wait_until
from tests.services import make_certificate
from timetabler.cli.launcher.port_and_lock import free_port, listening

PASSWORD = "p@ss,w;rd/"
QUOTED = "p%40ss,w;rd%2F"
USE_THE_BROKER = """
import django
django.setup()
from django.core.cache import caches
from timetabler import broker
from timetabler.imports.celery import UPLOAD_TASK, app
from timetabler.runs import queue

queue.wake()
broker.send_task(app, UPLOAD_TASK)
broker.RUN_WORKER.beat()
caches["uploads"].set("file", b"\\xff")
assert caches["uploads"].get("file") == b"\\xff"
"""


@pytest.fixture(scope="module")
def places(need):
    need(shutil.which("redis-server"), "install redis-server")
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:  # a socket's path must be short
        certificate, key = make_certificate(folder)
        port, tls_port, socket = free_port(0), free_port(0), f"{folder}/socket"
        options = f"""
            bind 127.0.0.1
            port {port}
            unixsocket {socket}
            tls-port {tls_port}
            tls-cert-file {certificate}
            tls-key-file {key}
            tls-auth-clients no
            requirepass "{PASSWORD}"
            user ann on >secret ~* &* +@all
            save ""
        """
        with subprocess.Popen(
            ["redis-server", "-"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True
        ) as server:
            server.stdin.write(options)
            server.stdin.close()
            try:
                wait_until(lambda: listening(port) and listening(tls_port))
                yield {"port": port, "tls": tls_port, "socket": socket, "ca": certificate}
            finally:
                server.kill()


def use_the_broker(url):
    environment = own_environment() | {"REDIS_URL": url}
    command = [sys.executable, "-c", USE_THE_BROKER]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    "form",
    [
        "redis://:{password}@127.0.0.1:{port}?db=2",
        "redis://127.0.0.1:{port}/5?db=2&username=ann&password=secret&socket_timeout=5&protocol=3",
        "REDIS://ann:secret@localhost:{port}/2/?health_check_interval=10&client_name=exams",
        "unix://:{password}@{socket}?db=2",
        "rediss://:{password}@localhost:{tls}?db=2&ssl_ca_certs={ca}&ssl_min_version=771",
        "rediss://ann:secret@127.0.0.1:{tls}/2?ssl_cert_reqs=none",
    ],
)
def test_every_part_reaches_the_database_that_the_address_names(places, form):
    with redis.Redis("127.0.0.1", places["port"], db=2, password=PASSWORD) as client:
        client.flushall()
        used = use_the_broker(form.format(password=QUOTED, **places))
        assert (used.returncode, used.stderr) == (0, "")
        assert list(client.info("keyspace")) == ["db2"]
        assert client.llen("timetabler") == client.llen("timetabler-imports") == 1
        assert client.exists("timetabler:worker-alive")


@pytest.mark.parametrize("form", ["127.0.0.1:{port}", "redis://127.0.0.1:{port}?db=two"])
def test_a_wrong_address_is_refused_by_name(places, form):
    assert "REDIS_URL cannot be read" in use_the_broker(form.format(**places)).stderr
