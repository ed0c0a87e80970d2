import gc
import os
from pathlib import Path

import pytest

from timetabler.collector import collect_seldom

pytest_plugins = [
    "tests.web_fixtures",
    "tests.run_fixtures",
    "tests.department_fixtures",
    "tests.sign_on_fixtures",
    "tests.mail_fixtures",
]


def pytest_collection_finish():
    """Spare the collector from going through the modules and thousands of tests again and again."""
    gc.freeze()
    collect_seldom()


@pytest.fixture(scope="session")
def need():
    """`need(present, reason)` skips a test that lacks something, but fails it under CI."""

    def skip_or_fail(present, reason):
        if not present:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)

    return skip_or_fail


@pytest.fixture(scope="session")
def shared(need):
    """The folder that holds the public data sets (`data/`) and the referee (`referee/`)."""
    folder = os.environ.get("TIMETABLER_SHARED")
    need(
        folder and Path(folder, "data").is_dir(),
        "set TIMETABLER_SHARED to the folder with the public data and the referee",
    )
    return Path(folder).resolve()
