"""Records as stored bytes: a format version, then compressed JSON."""

import zlib
from typing import Any

import msgspec

FORMAT = 1


def pack(records: object) -> bytes:
    return bytes([FORMAT]) + zlib.compress(msgspec.json.encode(records), 3)


def unpack(data: bytes | memoryview, shape: Any) -> Any:
    if data[0] != FORMAT:
        raise ValueError(f"Stored format {data[0]} needs a newer release of Timetabler.")
    return msgspec.json.decode(zlib.decompress(data[1:]), type=shape)
