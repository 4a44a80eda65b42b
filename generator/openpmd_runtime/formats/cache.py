"""A cache of bounded size."""

from collections.abc import Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class BoundedCache(Generic[Value]):
    """Starts afresh when it is full, which keeps a hit as cheap as one look in a dict."""

    def __init__(self, budget: int) -> None:
        self._entries: dict[Hashable, Value] = {}
        self._budget = budget
        self._spent = 0
        self.get = self._entries.get

    def put(self, key: Hashable, value: Value, cost: int) -> None:
        """Keep a value that takes about `cost` bytes, its key included."""
        if self._spent + cost > self._budget:
            self._entries.clear()
            self._spent = 0
        self._spent += cost
        self._entries[key] = value
