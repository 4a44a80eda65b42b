"""A cache of bounded size."""

from collections.abc import Callable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class _Recent(dict[object, Value]):
    """What was used since the cache last filled up. On a miss, it looks at what came before."""

    def __init__(self) -> None:
        self.earlier: dict[object, Value] = {}

    def __missing__(self, key: object) -> Value | None:
        if (value := self.earlier.pop(key, None)) is not None:
            self[key] = value
        return value


class BoundedCache(Generic[Value]):
    """Each time that half of the budget is spent, it forgets what was not used since the last time.

    That keeps a hit as cheap as one look in a dict, and keeps what is used again and again.
    """

    def __init__(self, budget: int) -> None:
        self._recent = _Recent[Value]()
        self._budget = budget // 2
        self._spent = self._total = self._puts = 0
        self.get: Callable[[object], Value | None] = self._recent.__getitem__

    def put(self, key: object, value: Value, cost: int) -> None:
        """Keep a value that takes about `cost` bytes, its key included."""
        self._total, self._puts = self._total + cost, self._puts + 1
        # What was kept from before is not in `_spent`, so it is counted at the mean cost.
        if max(self._spent, len(self._recent) * self._total // self._puts) + cost > self._budget:
            self._recent.earlier = self._recent.copy()
            self._recent.clear()
            self._spent = 0
        self._spent += cost
        self._recent[key] = value
