"""Going through many iterations: which ones were asked for, and the groups in each."""

import operator
from collections.abc import Sequence
from typing import Any

from openpmd_runtime.errors import MissingKeyError, UsageError
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.words import listed


def group_in(parent: Place, name: str) -> Place | None:
    """The group of that name, or None. A dataset in its place, or in the parent's, raises."""
    if (found := parent.child(name) if parent.fits_kind else parent) and not found.fits_kind:
        raise found.error("this is a dataset, where a group belongs")
    return found


def key_of(member: Place) -> str:
    """The name under which a collection lists it. With several groups, that includes its path."""
    return (member.parent or member).prefix + member.name


def chosen(label: str, present: Sequence[int], iterations: Any, purpose: str) -> list[int]:
    """A range or a slice picks from those that there are. Each number of a list must be there."""
    try:
        if iterations is None:
            numbers = list(present)
        elif isinstance(iterations, slice):
            start, stop, step = iterations.start, iterations.stop, iterations.step
            span = range(start or 0, 1 << 64 if stop is None else stop, 1 if step is None else step)
            numbers = [number for number in present if number in span]
        elif isinstance(iterations, range):
            numbers = [number for number in present if number in iterations]
        else:
            numbers = sorted(set(map(operator.index, iterations)))
    except (TypeError, ValueError):
        cause = f"iterations is {iterations!r}; give a range, a slice or a list of their numbers"
        raise UsageError(cause) from None
    if not numbers:
        cause = f"there is no iteration to {purpose}; the series has: {listed(present) or 'none'}"
        raise MissingKeyError(label, "", cause)
    return numbers
