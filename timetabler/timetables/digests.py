"""Digests, which tell whether a stored snapshot holds the same problem as another.

A digest is a hash of the problem's JSON, so it changes when a release adds or renames a field. It
therefore starts with a hash of the records' definitions. One that starts differently was made by
another release, and is worked out again from the snapshot's data before it is compared.
"""

import hashlib
from dataclasses import fields
from functools import cache, lru_cache

import msgspec

from timetabler.timetables.models import Snapshot
from timetabler.timetables.packing import unpack

LENGTH = 64
PREFIX_LENGTH = 8


def digest_of(problem: object) -> str:
    """Return the digest that this release gives the problem."""
    problem_type: type = type(problem)
    # Where a dataclass has no slots, msgspec leaves out the fields that it decoded by default.
    # Problems have none, so their fields are read here. The records in them all have slots.
    compared = [field.name for field in fields(problem_type) if field.compare]
    values = {name: getattr(problem, name) for name in compared}
    return (_prefix(problem_type) + _hash(values))[:LENGTH]


def is_of_this_release(stored: str, problem_type: type) -> bool:
    return stored.startswith(_prefix(problem_type))


def updated_digest(stored: str, problem_type: type) -> str:
    """Return the digest that this release gives the snapshot stored under this one."""
    if is_of_this_release(stored, problem_type):
        return stored
    return _digest_again(stored, problem_type)


@lru_cache(maxsize=1024)
def _digest_again(stored: str, problem_type: type) -> str:
    data = Snapshot.objects.filter(digest=stored).values_list("data", flat=True)[0]
    try:
        return digest_of(unpack(data, problem_type))
    except msgspec.ValidationError:
        # A problem that this release refuses equals none that it accepts.
        return stored


@cache
def _prefix(problem_type: type) -> str:
    return _hash(msgspec.json.schema(problem_type))[:PREFIX_LENGTH]


def _hash(value: object) -> str:
    return hashlib.sha256(msgspec.json.encode(value)).hexdigest()
