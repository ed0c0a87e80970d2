"""The installation's secret key, made on first use and kept with its data."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def stored_secret_key(data_dir: Path) -> str:
    """Return the key in the data folder, making one first if there is none."""
    path = data_dir / "secret-key"
    if not path.exists():
        # Processes that start together must agree, so the key appears whole and only once. The
        # temporary file gives it mode 600.
        with tempfile.NamedTemporaryFile("w", dir=data_dir) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
