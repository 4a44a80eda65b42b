"""What generated checks can demand of an attribute. Each is silent if it is at fault already."""

import math
from collections.abc import Iterator
from typing import Any

from openpmd_runtime import ops
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.report import Severity
from openpmd_runtime.tree.quirks.attributes import is_undecodable, near_miss, with_complex_pairs
from openpmd_runtime.tree.units import symbol
from openpmd_runtime.tree.words import closest, listed, shape_of, shown, type_of, value_of
from openpmd_runtime.validation.checked import Judged
from openpmd_runtime.validation.types import explained, has_type

Length = int | float | ops.Choice | None


class AttributeChecks(Judged):
    def require(self, rule: str, name: str, when: str = "") -> None:
        if name not in self.attributes:
            self._missing(rule, "error", name, when)

    def recommend(self, rule: str, name: str, when: str = "") -> None:
        if name not in self.attributes and name not in self.faulted:
            self._missing(rule, "warning", name, when)

    def forbid(self, rule: str, name: str, reason: str) -> None:
        if name in self.attributes:
            self.excused |= {name}
            self.report(rule, "warning", f"{name} should not be here. {reason}", name)

    def expect_type(self, rule: str, name: str, *types: str) -> None:
        if (stored := self._sound(name)) is None:
            return
        is_untyped_nothing = stored.bits is None and stored.shape == (0,)
        if not (has_type(stored.kind, stored.bits, types) or is_untyped_nothing):
            found = value_of(stored) + f", stored as {type_of(stored)}" * (stored.kind != "other")
            message = f"{name} is {found}; required: {explained(types)}."
            self.report(rule, "error", message, name)

    def expect_scalar(self, rule: str, name: str, *, or_single_element: bool = False) -> None:
        stored = self._sound(name)
        if stored is None or not stored.shape:
            return
        if stored.shape != (1,) or (stored.rank_known and not or_single_element):
            self.report(
                rule, "error", f"{name} is {shape_of(stored.shape)}; required: a scalar.", name
            )

    def expect_shape(
        self,
        rule: str,
        name: str,
        lengths: tuple[Length, ...],
        why: str = "",
        *,
        or_single_element: bool = False,
        one_for_all: bool = False,
    ) -> None:
        if (stored := self._sound(name)) is None or (one_for_all and stored.shape in ((), (1,))):
            return
        is_lenient = or_single_element or not stored.rank_known
        shape = stored.shape or ((1,) if is_lenient else ())
        if not fits(shape, lengths):
            found = shape_of(shape)
            self.report(
                rule, "error", f"{name} is {found}; required: {wanted(lengths, why)}.", name
            )

    def flag_labels(self, rule: str, name: str, values: tuple[Any, ...]) -> None:
        for item in self._items(name, values):
            if isinstance(item, str) and ":" in item and item.partition(":")[0] in values:
                bare = shown(item.partition(":")[0])
                message = f"{name} is {shown(item)}; the standard has only the bare {bare}."
                self._excuse(rule, name, message)

    def flag_reserved(self, rule: str, name: str, values: tuple[Any, ...]) -> None:
        for item in self._items(name, values):
            if item in values:
                message = f"{name} is {shown(item)}, which is reserved and has no meaning yet."
                self._excuse(rule, name, message)

    def expect_value(self, rule: str, name: str, values: tuple[Any, ...]) -> None:
        for item in self._items(name, values):
            if item not in values and not (name in self.excused and self.value(name) is not None):
                hint = closest(item, values) if isinstance(item, str) else ""
                verb = "holds" if self.attributes[name].shape else "is"
                message = f"{name} {verb} {shown(item)}; allowed: {listed(values)}.{hint}"
                return self.report(rule, "error", message, name)

    def expect_fixed(self, rule: str, name: str, options: tuple[Any, ...], when: str = "") -> None:
        if name in self.attributes and (message := self.unfixed(name, options, when)):
            self.report(rule, "error", message, name)

    def expect_range(
        self,
        rule: str,
        name: str,
        *,
        min: float | None = None,
        above: float | None = None,
        max: float | None = None,
        below: float | None = None,
    ) -> None:
        for item in self._items(name, (0,)):
            is_high_enough = (min is None or item >= min) and (above is None or item > above)
            if not (
                is_high_enough and (max is None or item <= max) and (below is None or item < below)
            ):
                bounds = {"at least": min, "above": above, "at most": max, "below": below}
                limits = " and ".join(f"{k} {shown(v)}" for k, v in bounds.items() if v is not None)
                found = value_of(self.attributes[name])
                return self.report(rule, "error", f"{name} is {found}; required: {limits}.", name)

    def expect_format(self, rule: str, name: str, pattern: str, form: str) -> None:
        for item in self._items(name, ("",)):
            if not ops.matches(item, pattern) or is_undecodable(item):
                return self.report(
                    rule, "error", f"{name} is {shown(item)}; required: {form}.", name
                )

    def expect_grammar(self, rule: str, name: str, grammar: tuple[str, str], form: str) -> None:
        """`grammar` is a generated module and a class in it."""
        matcher = getattr(self.form.dialect.module(grammar[0]), grammar[1])._grammar.matcher
        for item in self._items(name, ("",)):
            if not (match := matcher.match(item)).is_whole or is_undecodable(item):
                where = "" if match.is_whole else f" {match.fault(item)}"
                message = f"{name} is {shown(item)}; required: {form}.{where}"
                return self.report(rule, "error", message, name)

    def unfixed(self, name: str, options: tuple[Any, ...], when: str) -> str | None:
        """The message for a sound value that is none of the options."""
        value = self.value(name)
        if value is None or value in options or any(_equal(value, option) for option in options):
            return None
        required = " or ".join(self.worded(name, option) for option in options)
        return f"{name} is {self.worded(name, value)}; required{_if(when)}: {required}."

    def worded(self, name: str, value: Any) -> str:
        """A value for a message. The powers of a dimension are given as its unit."""
        is_dimension = name == self.form.role("dimension").name and isinstance(value, tuple)
        if not (is_dimension and len(value) == 7 and all(map(math.isfinite, value))):
            return shown(value)
        return symbol(value) if any(value) else "dimensionless"

    def _sound(self, name: str) -> Attribute | None:
        stored = None if name in self.faulted else self.attributes.get(name)
        if stored is not None and stored.bits is None and stored.kind != "string":
            spec = self.form.attributes[name]
            if spec.family in ("complex", "any"):
                return with_complex_pairs(stored, len(spec.shape))
        return stored

    def _items(self, name: str, like: tuple[Any, ...]) -> Iterator[Any]:
        """Nothing if the stored values are not comparable with those that are expected."""
        stored = self._sound(name)
        if stored is None or stored.kind == "complex":
            return iter(())
        if stored.kind != "string":
            return iter(() if isinstance(like[0], str) else stored.items)
        return (str(item).rstrip(" ") for item in stored.items if isinstance(like[0], str))

    def _excuse(self, rule: str, name: str, message: str) -> None:
        if rule not in self.waived:
            self.excused |= {name}
            self.report(rule, "warning", message, name)

    def _missing(self, rule: str, severity: Severity, name: str, when: str) -> None:
        if rule in self.waived:
            return
        message = f"{name} is missing; it is {'required' if severity == 'error' else 'recommended'}"
        hint = self.typo_of(name, self.strangers()) or self._found_elsewhere(name)
        self.report(rule, severity, f"{message}{_if(when)}.{hint}", name)

    def _found_elsewhere(self, name: str) -> str:
        """Where the attribute stands by mistake: on a group around this one, or on a member."""
        around: list[Judged] = []
        place = self.parent
        while place is not None:
            around.append(place)
            place = place.parent
        named = (self.part(c.name) for c in self.form.children.values() if not c.numbered)
        members = [place for place in named if isinstance(place, Judged)]
        members += [] if self.is_scalar or not self.form.each else self.sound_members()
        for other in (*around, *members):
            if other.path != self.path and other.has(name) and name in other.strangers():
                return f" It is on {other.path}, but belongs here."
        return ""

    def typo_of(self, name: str, strangers: list[str]) -> str:
        if (typo := near_miss(name, strangers)) is None:
            return ""
        self.excused |= {typo}
        return f" {shown(typo)} looks like a misspelling of it."


def fits(shape: tuple[int, ...], lengths: tuple[Length, ...]) -> bool:
    if shape == lengths:
        return True
    return len(shape) == len(lengths) and all(
        length.admits(found) if isinstance(length, ops.Choice) else length in (None, found)
        for found, length in zip(shape, lengths, strict=True)
    )


def wanted(lengths: tuple[Length, ...], why: str) -> str:
    if lengths == (None,):
        return "a 1-D array"
    return shape_of(tuple("any" if n is None else n for n in lengths)) + f" ({why})" * bool(why)


def _if(when: str) -> str:
    return f" if {when}" if when else ""


def _equal(value: Any, option: Any) -> bool:
    if isinstance(value, tuple) and isinstance(option, tuple):
        return len(value) == len(option) and all(map(_equal, value, option))
    if isinstance(value, float) and isinstance(option, float):
        return bool(ops.close(value, option))
    return bool(value == option)
