"""The data folder of release 0.1, and the commands that open it."""

import gzip
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tests.e2e.server import own_environment

RELEASE = Path(__file__).with_name("0.1")


@pytest.fixture
def data_folder(tmp_path):
    folder = tmp_path / "data"
    folder.mkdir()
    (folder / "secret-key").write_text("an invented key")
    with closing(sqlite3.connect(folder / "timetabler.sqlite3")) as database:
        database.execute("PRAGMA synchronous=OFF")
        database.executescript(gzip.decompress((RELEASE / "database.sql.gz").read_bytes()).decode())
    return folder


@pytest.fixture
def environment(data_folder):
    return own_environment() | {"TIMETABLER_DATA_DIR": str(data_folder)}


@pytest.fixture
def python(environment):
    """Run Python on the data folder, and return what it prints. Keywords are further variables."""

    def run(*arguments, **variables):
        ended = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=Path(__file__).parents[2],
            env=environment | variables,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        )
        return ended.stdout

    return run
