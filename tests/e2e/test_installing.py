"""The wheel, the production settings and the Compose file."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from pathlib import Path
from urllib.request import urlopen

import yaml
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from tests.e2e.cluster import ROOT, SERVICES
from tests.e2e.server import Server, own_environment


def test_a_wheel_serves_outside_the_checkout(tmp_path, monkeypatch):
    """Its libraries are borrowed from this environment, but not the editable Timetabler."""
    monkeypatch.delenv("PYTHONPATH", raising=False)  # which could lead back to the checkout
    source, home = tmp_path / "source", tmp_path / "home"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-deps", "--no-index"]
    subprocess.run([*pip, "wheel", *offline, "--no-build-isolation", "."], cwd=source, check=True)
    venv.create(home)
    (wheel,) = source.glob("*.whl")
    subprocess.run([*pip, "--python", home / "bin/python", "install", *offline, wheel], check=True)
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    for folder in ("templates", "static"):
        assert names(packages / "timetabler" / folder) == names(ROOT / folder)
    monkeypatch.chdir(tmp_path)
    where = [home / "bin/python", "-c", "import timetabler; print(timetabler.__file__)"]
    assert subprocess.check_output(where, text=True).startswith(str(packages))
    with closing(Server(tmp_path, home / "bin/timetabler")) as server:
        for address, text in [
            (server.setup_link, "Welcome"),
            (f"{server.url}/static/app.css", ":root"),
        ]:
            with urlopen(address) as response:
                assert text in response.read().decode()


def names(folder: Path):
    return {path.relative_to(folder) for path in folder.rglob("*.*")}


def test_the_production_settings_pass_djangos_deployment_check():
    environment = own_environment() | {"TIMETABLER_URL": "https://timetable.example.edu"}
    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    checked = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr


def test_compose_accepts_the_file_and_demands_its_secrets(need, tmp_path):
    """`config` only reads the file, and needs no Docker."""
    program = shutil.which("docker-compose")
    need(program, "install docker-compose")
    shutil.copy(ROOT / "docker-compose.yml", tmp_path)

    def read():
        bare = {"PATH": os.defpath}
        return subprocess.run(
            [program, "config"], cwd=tmp_path, env=bare, capture_output=True, text=True
        )

    refused = read()
    assert refused.returncode != 0
    assert "in .env" in refused.stderr
    settings = "POSTGRES_PASSWORD=one\nTIMETABLER_SECRET_KEY=two\nTIMETABLER_PORT=8100\n"
    (tmp_path / ".env").write_text(f"{settings}REQUESTS_CA_BUNDLE=/certs/ca.pem\n")
    accepted = read()
    assert accepted.returncode == 0, accepted.stderr
    services = yaml.safe_load(accepted.stdout)["services"]
    assert services.keys() == SERVICES.keys()
    web = services["web"]["environment"]
    assert web["REQUESTS_CA_BUNDLE"] == "/certs/ca.pem"
    trusted = ProxyHeadersMiddleware(None, web["FORWARDED_ALLOW_IPS"]).trusted_hosts
    assert ("172.18.0.1" in trusted, "192.0.2.1" in trusted) == (True, False)
    for name in ("migrate", "web", "worker", "import_worker"):
        environment = services[name]["environment"]
        assert (environment["PGPASSWORD"], environment["TIMETABLER_SECRET_KEY"]) == ("one", "two")
    ours = {name: str(value) for name, value in environment.items() if "TIMETABLER" in name}
    command = [sys.executable, "-c", "from timetabler.settings import SITE_URL; print(SITE_URL)"]
    address = subprocess.check_output(command, env=own_environment() | ours, text=True)
    assert address == "http://127.0.0.1:8100\n"


def test_compose_has_health_checks_and_no_default_secrets():
    assert [name for name, each in SERVICES.items() if "healthcheck" not in each] == ["migrate"]
    secrets = {
        value
        for service in SERVICES.values()
        for name, value in service.get("environment", {}).items()
        if name.endswith("PASSWORD") or "SECRET" in name
    }
    assert secrets == {
        "${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}",
        "${TIMETABLER_SECRET_KEY:?Set TIMETABLER_SECRET_KEY in .env}",
        "${TIMETABLER_OIDC_CLIENT_SECRET:-}",
    }
