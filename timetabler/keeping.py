"""A process's memory of what is slow to work out."""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Generic, TypeVar

T = TypeVar("T")


class Kept(Generic[T]):
    """Keeps the values that were last used. Threads that want the same one work it out once.

    It keeps `most` of them, but beyond the last two only while their sizes fit into `room`. Small
    plans so never push out a large one, and large ones cannot fill the memory.
    """

    def __init__(
        self, *, most: int, room: int = 0, size: Callable[[T], int] = lambda value: 0
    ) -> None:
        self._most, self._room, self._size = most, room, size
        self._lock = threading.Lock()
        self._values: dict[Hashable, T] = {}  # the most recently used comes last
        self._coming: dict[Hashable, Future[T]] = {}

    def get(self, key: Hashable, work_out: Callable[[], T]) -> T:
        """Return the value for a key, which must say all that the value depends on."""
        with self._lock:
            if key in self._values:
                self._values[key] = self._values.pop(key)
                return self._values[key]
            is_mine = key not in self._coming
            coming = self._coming.setdefault(key, Future())
        if not is_mine:
            return coming.result()
        try:
            value = work_out()
            self.put(key, value)
        except BaseException as error:
            coming.set_exception(error)
            raise
        else:
            coming.set_result(value)
            return value
        finally:
            with self._lock:
                del self._coming[key]

    def peek(self, key: Hashable) -> T | None:
        """Return the value for a key if it is at hand, without working it out."""
        with self._lock:
            return self._values.get(key)

    def put(self, key: Hashable, value: T) -> None:
        with self._lock:
            self._values.pop(key, None)
            self._values[key] = value
            while self._is_overfull():
                del self._values[next(iter(self._values))]

    def _is_overfull(self) -> bool:
        if len(self._values) > self._most:
            return True
        return len(self._values) > 2 and sum(map(self._size, self._values.values())) > self._room
