"""Sort millions of rows in little memory, and without leaving personal data on the disk."""

import heapq
import pickle
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from timetabler.timetables.reports.sheets import SheetRow

RUN_ROWS = 50_000  # that are sorted at once
BLOCK_ROWS = 500  # that are compressed together


def in_order(
    rows: Iterable[SheetRow], key: Callable[[SheetRow], Any] | None = None
) -> Iterator[SheetRow]:
    """Give what `sorted` would, by merging sorted runs that are held compressed."""
    rest = iter(rows)
    runs = []
    while run := sorted(islice(rest, RUN_ROWS), key=key):
        blocks = [run[at : at + BLOCK_ROWS] for at in range(0, len(run), BLOCK_ROWS)]
        runs.append([zlib.compress(pickle.dumps(block), 1) for block in blocks])
    return heapq.merge(*map(_unpacked, runs), key=key)


def _unpacked(blocks: list[bytes]) -> Iterator[SheetRow]:
    for block in blocks:
        yield from pickle.loads(zlib.decompress(block))
