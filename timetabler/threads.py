"""Which threads answer which requests. Django by itself gives each open request a new one."""

from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from a2wsgi import WSGIMiddleware
from asgiref.sync import ThreadSensitiveContext
from django.core.handlers.wsgi import WSGIHandler
from django.db import connection

Application = Callable[..., Awaitable[None]]

READERS = ("/my/", "/public/")
READER_THREADS = 4


def routed(application: Application) -> Application:
    """Event streams mostly sleep, and so share one thread.

    Students come in crowds. Their pages have a few threads that keep their database connections,
    which costs far less for each request, and leaves the staff's pages free.
    """
    streams, handler = ThreadPoolExecutor(1, "streams"), WSGIHandler()

    def read(environ: Any, start_response: Any) -> Any:
        kept = {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
        connection.settings_dict = connection.settings_dict | kept  # for this thread alone
        return handler(environ, start_response)

    readers: Any = WSGIMiddleware(read, READER_THREADS)

    async def route(scope: dict[str, Any], *channels: Any) -> None:
        path = scope.get("path", "")
        if path.startswith(READERS) and scope.get("method") == "GET":
            await readers(scope, *channels)
        elif path.endswith("/events/"):
            async with ThreadSensitiveContext(executor=streams):
                await application(scope, *channels)
        else:
            await application(scope, *channels)

    return route
