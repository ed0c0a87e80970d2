"""A table as the history stores it: a format number, then compressed JSON.

Rows are stored by column name. A new column needs no new format, since it gets its default.
Renaming a table or a column does: raise `FORMAT`, and convert the earlier ones as they are read.
"""

import hashlib
import json
import zlib
from dataclasses import dataclass
from datetime import date, time
from typing import Any

import msgspec

from solver.core.errors import ProblemError
from timetabler.plans.storage import Bulk
from timetabler.tables.table import Table, Values

FORMAT = 1


@dataclass(frozen=True)
class Packed:
    """Equal tables have equal digests."""

    digest: str
    data: bytes
    count: int


def pack_rows(rows: list[Values]) -> Packed:
    text = json.dumps(rows, default=_tagged, separators=(",", ":"))
    return _packed(text.encode(), count=len(rows))


def unpack_rows(table: Table, data: bytes | memoryview) -> list[Values]:
    defaults = table.defaults
    return [
        defaults | {name: _untagged(value) for name, value in row.items()}
        for row in json.loads(_text(data))
    ]


def pack_bulk(bulk: Bulk) -> Packed:
    return _packed(msgspec.json.encode(bulk, order="sorted"), count=sum(map(len, bulk.values())))


def unpack_bulk(data: bytes | memoryview) -> Bulk:
    return msgspec.json.decode(_text(data), type=Bulk)


def _packed(text: bytes, *, count: int) -> Packed:
    data = bytes([FORMAT]) + zlib.compress(text, 1)
    return Packed(hashlib.sha256(text).hexdigest(), data, count)


def _text(data: bytes | memoryview) -> bytes:
    stored = bytes(data)
    if stored[0] > FORMAT:
        raise ProblemError("That change was recorded by a newer release of Timetabler.")
    return zlib.decompress(stored[1:])


def _tagged(value: object) -> dict[str, str]:
    """Return the JSON object for a value that JSON has no type for."""
    if isinstance(value, date):
        return {"date": value.isoformat()}
    if isinstance(value, time):
        return {"time": value.isoformat()}
    raise TypeError(f"The history cannot store a {type(value).__name__}.")


def _untagged(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_untagged, value))
    if not isinstance(value, dict):
        return value
    if "date" in value:
        return date.fromisoformat(value["date"])
    return time.fromisoformat(value["time"])
