"""Records as stored bytes: a format number, then compressed JSON.

Fields are stored by name. A new field with a default needs no new format. Renaming one does: raise
`FORMAT`, and add the step from the format before to `UPGRADES`.
"""

import json
import zlib
from typing import Any

import msgspec

FORMAT = 3


def pack(records: object) -> bytes:
    """Return the records as bytes in the current format."""
    return bytes([FORMAT]) + zlib.compress(msgspec.json.encode(records), 3)


def unpack(data: bytes | memoryview, shape: Any) -> Any:
    """Return records of the type `shape`, from bytes in this format or any earlier one."""
    stored_format = data[0]
    if stored_format > FORMAT:
        raise ValueError(f"Stored format {stored_format} needs a newer release of Timetabler.")
    text = zlib.decompress(data[1:])
    for old_format in range(stored_format, FORMAT):
        text = msgspec.json.encode(json.loads(text, object_hook=UPGRADES[old_format]))
    return msgspec.json.decode(text, type=shape)


def _name_events_and_slots(record: dict[str, Any]) -> dict[str, Any]:
    """Rename the `exam` and `period` of a format 1 pin or placement to `event` and `slot`.

    Mappings whose keys a user chose can have the same keys, but never one text and one list.
    """
    if not isinstance(record.get("period"), str):
        return record
    if record.keys() == {"period", "seats"} and isinstance(record["seats"], list):
        return {"slot": record["period"], "seats": record["seats"]}
    if record.keys() == {"exam", "period", "rooms"} and isinstance(record["rooms"], list):
        return {"event": record["exam"], "slot": record["period"], "rooms": record["rooms"]}
    return record


def _list_cohorts_and_instructors(record: dict[str, Any]) -> dict[str, Any]:
    """Turn the one cohort of a format 2 class, or the one instructor of a section, into a list.

    A what-if's cells can have the same keys, but hold no list.
    """
    for name, beside in (("cohort", "teachers"), ("instructor", "patterns")):
        if isinstance(record.get(name), str) and isinstance(record.get(beside), list):
            only = record.pop(name)
            record[f"{name}s"] = [only] if only else []
    return record


# For each earlier format, what turns each of its JSON objects into that of the next format.
UPGRADES = {1: _name_events_and_slots, 2: _list_cohorts_and_instructors}
