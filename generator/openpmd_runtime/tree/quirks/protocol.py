"""What the quirks need to know of a place. `Place` itself uses them, so they cannot import it."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.protocol import Attribute, Node
from openpmd_runtime.tree.quirks import Quirk


class PlaceLike(Protocol):
    """See `Place` for the meaning of each member."""

    node: Node
    form: Form
    name: str
    attributes: Mapping[str, Attribute]
    is_scalar: bool
    is_constant: bool

    @property
    def parent(self) -> "PlaceLike | None": ...
    def error(self, cause: str) -> ContentError: ...
    def notice(self, quirk: Quirk, text: str) -> None: ...
    def strangers(self) -> list[str]: ...
    def components(self) -> Sequence["PlaceLike"]: ...
    def lengths(self, *, constants: bool) -> Sequence[tuple["PlaceLike", int]]: ...
    def has(self, name: str) -> bool: ...
    def value(self, name: str) -> Any: ...
    def find(self, node: str) -> Any: ...
