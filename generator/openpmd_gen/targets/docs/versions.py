"""The order and the names of the versions, as a reader meets them."""

from collections.abc import Iterable

from openpmd_gen.model import Standard


def by_relevance(standards: Iterable[Standard]) -> list[Standard]:
    """The current release, then what is newer and not released, and then the older versions."""
    newest_first = list(dict.fromkeys(standards))[::-1]
    current = [s for s in newest_first if s.base.status == "released"][:1]
    return current + [standard for standard in newest_first if standard not in current]


def version_label(standard: Standard) -> str:
    """`1.1.0`, or `2.0.0 (draft)`."""
    status = standard.base.status
    return standard.version + f" ({status})" * (status != "released")
