"""Settings for pytest and mypy, which must never touch a real installation's data."""

import os
import tempfile

_data_dir = tempfile.TemporaryDirectory(prefix="timetabler-")
os.environ["TIMETABLER_DATA_DIR"] = _data_dir.name

from timetabler.settings import *  # noqa: E402, F403

# A server that a test starts is to be the real thing.
os.environ["DJANGO_SETTINGS_MODULE"] = "timetabler.settings"

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
