"""The shapes that the schemas call for. They can depend on the file, so the checks tell them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from openpmd_runtime import ops
from openpmd_runtime.validation.attribute_checks import Length, fits
from openpmd_runtime.writers.checking import Strict

Lengths = tuple[Length, ...]
MOST_ELEMENTS = 100_000
_ANY_LENGTH = 4


@dataclass
class Observed:
    """What the checks of one draft have asked for."""

    lengths: dict[tuple[str, str], Lengths] = field(default_factory=dict)
    """By the rule and the path: each shape that was not met."""
    misshapen: set[tuple[str, str]] = field(default_factory=set)
    read: set[str] = field(default_factory=set)
    """The paths of the objects whose data a condition has looked at."""

    def is_about_shape(self, path: str, attribute: str) -> bool:
        return (path, attribute) in self.misshapen

    def checks(self) -> type[Strict]:
        """A class for the validator's objects that takes these notes."""
        seen = self

        class Noting(Strict):
            def expect_shape(
                self, rule: str, name: str, lengths: Lengths, why: str = "", **options: bool
            ) -> None:
                if self.has(name) and not fits(self.attributes[name].shape, lengths):
                    seen.lengths[rule, self.path] = lengths
                    seen.misshapen.add((self.path, name))
                super().expect_shape(rule, name, lengths, why, **options)

            def expect_data_shape(self, rule: str, lengths: Lengths, why: str = "") -> None:
                seen.lengths |= {(rule, part.path): lengths for part in self._parts()}
                super().expect_data_shape(rule, lengths, why)

            def elements(self, *, si: bool = False) -> Any:
                seen.read.add(self.path)
                return super().elements(si=si)

            @property
            def data_kind(self) -> Any:
                seen.read.add(self.path)
                return super().data_kind

        return Noting


def is_possible(lengths: Lengths) -> bool:
    """Whether an example can have this shape. A length that is computed may be any number."""
    numbers = [n for n in lengths if isinstance(n, int | float)]
    is_whole = all(math.isfinite(n) and n == int(n) and n > 0 for n in numbers)
    return is_whole and math.prod(numbers) <= MOST_ELEMENTS


def shape_for(lengths: Lengths, usual: Sequence[int]) -> tuple[int, ...]:
    """A shape that has these lengths. Each that is free is the usual one of its axis."""

    def length(wanted: Length, free: int) -> int:
        if isinstance(wanted, ops.Choice) and not wanted.admits(free):
            return int(wanted.factor * min(wanted.options, default=1))
        return int(wanted) if isinstance(wanted, int | float) else free

    return tuple(map(length, lengths, (*usual, *[_ANY_LENGTH] * len(lengths))))
