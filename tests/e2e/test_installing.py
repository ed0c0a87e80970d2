"""The wheel, the production settings and the Compose file."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from pathlib import Path
from urllib.request import urlopen

from tests.e2e.cluster import ROOT, SERVICES
from tests.e2e.server import Server, own_environment


def test_a_wheel_serves_outside_the_checkout(tmp_path, monkeypatch):
    """Its libraries are borrowed from this environment, but not the editable Timetabler."""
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


def test_compose_has_health_checks_and_no_default_secrets():
    assert [name for name, each in SERVICES.items() if "healthcheck" not in each] == ["migrate"]
    secrets = [
        value
        for service in SERVICES.values()
        for name, value in service.get("environment", {}).items()
        if "PASSWORD" in name or "SECRET" in name
    ]
    assert len(secrets) == 9
    assert all(value.startswith("${") and ":?" in value for value in secrets)
