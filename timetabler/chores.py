"""The small jobs that a worker repeats in the background for as long as it runs."""

import logging
import threading
from collections.abc import Callable

from django.db import connection

logger = logging.getLogger(__name__)

PAUSE_SECONDS = 2


def start_chore(chore: Callable[[], None], until: threading.Event) -> None:
    """Repeat a chore in a thread of its own, so that a slow one holds up no other."""

    def repeat() -> None:
        while not until.is_set():
            try:
                chore()
            except Exception as error:
                logger.warning("The worker's upkeep failed, and will try again: %s", error)
                connection.close()
            until.wait(PAUSE_SECONDS)

    threading.Thread(target=repeat, daemon=True).start()
