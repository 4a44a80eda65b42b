"""The attributes or members whose names follow one pattern, by the parts of their names."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Generic, TypeVar

from openpmd_runtime.spec import NameSpec
from openpmd_runtime.tree.missing import missing_key
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.words import listed

K = TypeVar("K")
V_co = TypeVar("V_co", covariant=True)


class ByName(Mapping[K, V_co], Generic[K, V_co]):
    """A lazy mapping. A key is the one captured part of a name, or a named tuple of several.

    The stored name can stand for its key. So can a plain tuple, without the optional parts at
    its end. Keys ascend, so that level 10 comes after level 9.
    """

    def __init__(
        self,
        place: Place,
        naming: NameSpec | None,
        names: Sequence[str],
        make_key: Callable[..., K] | None,
        read: Callable[[str], V_co],
    ) -> None:
        assert naming is not None
        self._place, self._read, self._width = place, read, len(naming.captures)
        self._names: dict[K, str] = {}
        parts = {name: tuple((naming.parse(name) or {}).values()) for name in names}
        for name in sorted(parts, key=lambda name: [(x is not None, x) for x in parts[name]]):
            key = make_key(*parts[name]) if make_key else parts[name][0]
            if (first := self._names.setdefault(key, name)) != name:
                raise place.error(f"the names {first} and {name} mean the same")

    def __getitem__(self, key: K | str | tuple[Any, ...]) -> V_co:
        if (name := self._stored_name(key)) is None:
            raise missing_key(self._place, "such entry", key, list(self._names.values()))
        return self._read(name)

    def __contains__(self, key: object) -> bool:
        return self._stored_name(key) is not None

    def __iter__(self) -> Iterator[K]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<by name, in {self._place.path!r}: {listed(map(repr, self._names.values()))}>"

    def _stored_name(self, key: Any) -> str | None:
        if isinstance(key, tuple):
            key = (*key, *[None] * (self._width - len(key)))
        return self._names.get(key) or (key if key in self._names.values() else None)
