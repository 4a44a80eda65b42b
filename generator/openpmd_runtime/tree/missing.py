"""The error for a key that a group does not have."""

from openpmd_runtime.errors import MissingKeyError
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.words import closest, listed, shown


def missing_key(place: Place, what: str, key: object, known: list[str]) -> MissingKeyError:
    hint = closest(key, known) if isinstance(key, str) else ""
    there = f"there are: {listed(known, 40)}." if known else "there are none."
    cause = f"there is no {what} {shown(key)}; {there}{hint}"
    return MissingKeyError(place.node.file, place.path, cause)
