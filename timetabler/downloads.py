"""Send a file to the user while it is being made, so that it is never whole in memory."""

import io
import threading
from collections.abc import AsyncIterator, Generator

from asgiref.sync import sync_to_async
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

SMALL_BYTES = 2**20  # a file up to this size is sent whole, with its length

Chunks = Generator[bytes, None, None]

# A download unpacks and scores its timetable before its first row. When downloads take turns at
# that, the later ones find the results in the caches, and do not make copies of their own.
_beginning = threading.Lock()


class Outflow(io.RawIOBase):
    """A file that holds what is written to it until it is drained. A zip archive can use it."""

    def __init__(self) -> None:
        self._held = bytearray()

    def writable(self) -> bool:
        return True

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self._held += data
        return len(data)

    def drain(self) -> bytes:
        data = bytes(self._held)
        self._held.clear()
        return data


class _Stream(StreamingHttpResponse):
    """Under ASGI, Django would gather an ordinary iterator into a list before sending any of it."""

    async def __aiter__(self) -> AsyncIterator[bytes]:
        chunks = iter(self)
        take = sync_to_async(lambda: next(chunks, None))
        try:
            while (chunk := await take()) is not None:
                yield chunk
        except BaseException:
            # Django does not close a response whose reader has gone, and a query may be open.
            await sync_to_async(self.close)()
            raise


def attachment(
    content: str | bytes, *, content_type: str, name: str, extension: str
) -> HttpResponse:
    """Return a download whose file name is safe, whatever the user put in `name`."""
    return HttpResponse(content, content_type=content_type, headers=_headers(name, extension))


def streamed(chunks: Chunks, *, content_type: str, name: str, extension: str) -> HttpResponseBase:
    """Return a download whose chunks are made as fast as they are fetched."""
    return _Stream(chunks, content_type=content_type, headers=_headers(name, extension))


def whole_or_streamed(
    chunks: Chunks, *, content_type: str, name: str, extension: str
) -> HttpResponseBase:
    """Make the start of a file. Send it whole if that was all of it, or else stream the rest."""
    start = bytearray()
    with _beginning:
        for chunk in chunks:
            start += chunk
            if len(start) > SMALL_BYTES:
                rest = _resumed(bytes(start), chunks)
                return streamed(rest, content_type=content_type, name=name, extension=extension)
    return attachment(bytes(start), content_type=content_type, name=name, extension=extension)


def _resumed(start: bytes, rest: Chunks) -> Chunks:
    yield start
    yield from rest


def _headers(name: str, extension: str) -> dict[str, str | None]:
    stem = slugify(name, allow_unicode=True) or "timetable"
    filename = f"{stem}.{extension}"
    return {"Content-Disposition": content_disposition_header(True, filename=filename)}
