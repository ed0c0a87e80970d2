"""Let every event stream share one thread."""

from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from asgiref.sync import ThreadSensitiveContext

Application = Callable[..., Awaitable[None]]


def one_thread_for_streams(application: Application) -> Application:
    """Django keeps a thread for each open request. Streams mostly sleep, so they share one."""
    executor = ThreadPoolExecutor(1, "streams")

    async def route(scope: dict[str, Any], *channels: Any) -> None:
        if scope.get("path", "").endswith("/events/"):
            async with ThreadSensitiveContext(executor=executor):
                await application(scope, *channels)
        else:
            await application(scope, *channels)

    return route
