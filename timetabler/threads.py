"""Which threads answer which requests. Django by itself gives each open request a new one."""

import re
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus
from typing import Any

from a2wsgi import WSGIMiddleware
from asgiref.sync import ThreadSensitiveContext
from django.core.handlers.wsgi import WSGIHandler
from django.db import connection

Application = Callable[..., Awaitable[None]]  # in the sense of ASGI

PLAN_PATH = re.compile(r"/plans/([0-9]{1,18})/")
STUDENT_PATHS = ("/my/", "/public/", "/student/")
STUDENT_THREADS = 4
POLL_THREADS = 2


def with_thread_pools(application: Application) -> Application:
    """Wrap the application, so that students' pages, polls and streams have their own threads."""
    student_pages = _pooled_site(STUDENT_THREADS)
    polls = _pooled_site(POLL_THREADS)
    # Event streams mostly sleep, and so share one thread.
    stream_thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="streams")

    async def route(scope: dict[str, Any], receive: Callable, send: Callable) -> None:
        path = scope.get("path", "")
        if path.startswith(STUDENT_PATHS) and scope.get("method") == "GET":
            await student_pages(scope, receive, send)
        elif path.endswith("/progress/") and scope.get("method") == "GET":
            await polls(scope, receive, send)
        elif path.endswith("/events/"):
            async with ThreadSensitiveContext(executor=stream_thread):
                await application(scope, receive, send)
        else:
            await application(scope, receive, send)

    return route


def telling_of_plans(application: Application, tell: Callable[[int], None]) -> Application:
    """Wrap the application, so that it passes on the id of each plan whose page it has served."""

    async def watched(scope: dict[str, Any], receive: Callable, send: Callable) -> None:
        plan = PLAN_PATH.match(scope.get("path", ""))

        async def send_and_tell(message: dict[str, Any]) -> None:
            await send(message)
            if plan and message.get("status") == HTTPStatus.OK and not _is_download(message):
                tell(int(plan[1]))

        await application(scope, receive, send_and_tell)

    return watched


def _is_download(start: dict[str, Any]) -> bool:
    """A download is no page: what is got ready for pages would only double its memory."""
    return any(name.lower() == b"content-disposition" for name, _ in start.get("headers", ()))


def _pooled_site(threads: int) -> Application:
    """Return the site on a few threads that keep their database connections.

    This makes requests that come in crowds far cheaper, and leaves the other pages free.
    """
    handler = WSGIHandler()

    def answer(environ: Any, start_response: Any) -> Iterable[bytes]:
        keep_open = {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
        connection.settings_dict = connection.settings_dict | keep_open  # for this thread alone
        return handler(environ, start_response)

    return WSGIMiddleware(answer, workers=threads)
