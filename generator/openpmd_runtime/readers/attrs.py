"""Raw attributes, as a read-only mapping."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from openpmd_runtime.tree.missing import missing_key
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.words import listed


class Attributes(Mapping[str, Any]):
    """Text is `str`, or a tuple of them. Numbers are NumPy scalars or arrays, as stored."""

    def __init__(self, place: Place) -> None:
        self._place = place

    def __getitem__(self, name: str) -> Any:
        if (stored := self._place.attributes.get(name)) is None:
            raise missing_key(self._place, "attribute", name, list(self))
        if stored.kind == "string" and len(stored.shape) < 2:
            return stored.items if stored.shape or not stored.items else stored.items[0]
        if stored.kind == "string":
            return np.array(stored.items).reshape(stored.shape)
        if stored.array is None:
            raise self._place.error(f"the attribute {name} is {stored.description}")
        return stored.array[()]

    def __contains__(self, name: object) -> bool:
        return name in self._place.attributes

    def __iter__(self) -> Iterator[str]:
        return iter(self._place.attributes)

    def __len__(self) -> int:
        return len(self._place.attributes)

    def __repr__(self) -> str:
        return f"<attributes of {self._place.path!r}: {listed(map(repr, self))}>"
