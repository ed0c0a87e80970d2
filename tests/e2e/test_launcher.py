import json
import signal
import subprocess
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import urlopen

import psutil
import pytest

from tests.e2e.server import Server, own_environment, serve_command, wait_until


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def refusal(data_dir, port=0):
    command = serve_command(data_dir, port)
    ended = subprocess.run(command, capture_output=True, text=True, env=own_environment())
    assert ended.returncode == 2
    return ended.stderr


@pytest.mark.parametrize(("ending", "status"), [(signal.SIGINT, 0), (signal.SIGKILL, -9)])
def test_nothing_is_left_behind(tmp_path, ending, status):
    with closing(Server(tmp_path)) as server:
        children = server.children()
        (watchdog,) = (each for each in children if "watchdog.py" in " ".join(each.cmdline()))
        scratch = Path(watchdog.cmdline()[-1])
        assert len(children) >= 5
        assert (scratch / "broker.sock").exists()
        server.process.send_signal(ending)
        assert server.process.wait(60) == status
        wait_until(lambda: not any(map(alive, children)), 20)
        assert not scratch.exists()
        assert "Traceback" not in server.output


def test_a_busy_port_is_named(server, tmp_path):
    port = urlsplit(server.url).port
    assert f"Port {port} is already in use" in refusal(tmp_path, port)


def test_a_data_folder_serves_one_launcher(server):
    assert "Another Timetabler is already using" in refusal(server.data_dir)


def test_a_file_is_no_data_folder(tmp_path):
    (tmp_path / "file").touch()
    assert "cannot hold the data" in refusal(tmp_path / "file")


def test_health_needs_no_sign_in(server):
    with urlopen(f"{server.url}/healthz") as response:
        assert json.load(response) == {"database": True, "broker": True, "worker": True}
