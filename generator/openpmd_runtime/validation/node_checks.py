"""What generated checks can demand of an object's data and members. They are given a `Checked`."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any, Self

from openpmd_runtime import ops
from openpmd_runtime.errors import ContentError, StorageError
from openpmd_runtime.formats.steps import keeps_empty_groups
from openpmd_runtime.report import Severity
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.numbered import Numbered
from openpmd_runtime.tree.placing import as_paths, glob_of
from openpmd_runtime.tree.quirks.attributes import with_complex_pairs
from openpmd_runtime.tree.quirks.extents import in_array_order
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.stand_ins import descend
from openpmd_runtime.tree.words import listed, shape_of, shown, type_of
from openpmd_runtime.validation.attribute_checks import AttributeChecks, Length, fits, wanted
from openpmd_runtime.validation.checked import sentence
from openpmd_runtime.validation.later_versions import later_allowing
from openpmd_runtime.validation.types import data_type_of, explained, has_type, kind_of

_MISPLACED = "."
"""Among the faulted names: the record is scalar where a vector belongs, or the reverse."""


class Checked(AttributeChecks):
    def report(
        self, rule: str, severity: Severity, message: str, about: str = "", path: str = ""
    ) -> None:
        if rule in self.waived:
            return
        spec = self.form.attributes.get(about)
        if spec is not None and spec.lenient and self.has(about):
            self.faulted |= {about}
            severity = "warning"
        if severity == "error":
            message += later_allowing(self, rule, about)
        super().report(rule, severity, message, about, path)

    def fail(self, rule: str, severity: Severity, text: str, found: Mapping[str, Any]) -> None:
        """A free-form rule is broken."""
        if _MISPLACED not in self.faulted:
            known = {k: v.case if isinstance(v, ops.Found) else v for k, v in found.items()}
            facts = "; ".join(
                f"{label} is {self.worded(label.partition(' ')[0], value)}"
                for label, value in known.items()
                if value is not None
            )
            self.report(rule, severity, f"Found: {facts}. Required: {text}" if facts else text)

    def run(self, rule: str, severity: Severity, function: str, *, deep: bool = False) -> None:
        """Run a check of the runtime. It yields the path and the message of each fault."""
        if rule in self.waived or (deep and not self.log.deep):
            return
        for path, message in _function(function)(self):
            self.report(rule, severity, sentence(message), path=path)

    def require_child(self, rule: str, name: str) -> None:
        self._child_missing(rule, "error", name)

    def recommend_child(self, rule: str, name: str) -> None:
        self._child_missing(rule, "warning", name)

    def expect_match(self, rule: str, pattern: str, severity: Severity, when: str = "") -> None:
        """At least one attribute or member must have a name that matches."""
        is_attribute = pattern in self.form.attribute_patterns
        if not (self.attributes_like(pattern) if is_attribute else self.names_like(pattern)):
            scope = "required" if severity == "error" else "recommended"
            what, condition = "attribute" if is_attribute else "member", f" if {when}" * bool(when)
            message = f"No {what} has a name like {pattern}; one is {scope}{condition}."
            self.report(rule, severity, message)

    def forbid_child(self, rule: str, name: str, reason: str) -> None:
        if self.holds(name):
            self.report(rule, "warning", f"{name} should not be here. {reason}")

    def expect_layout(self, rule: str, layout: str) -> None:
        if self.is_scalar and layout == "vector":
            message = f"{self.name} is a scalar record; required: a group of components."
            self.report(rule, "error", message, _MISPLACED)
        elif not self.is_scalar and layout == "scalar" and self.names():
            message = (
                f"{self.name} has components ({listed(self.names())}); required: a scalar record."
            )
            self.report(rule, "error", message, _MISPLACED)

    def expect_components(self, rule: str, sets: tuple[tuple[str, ...], ...]) -> None:
        names = () if self.is_scalar else self.names()
        if not any(set(names) <= set(allowed) for allowed in sets):
            options = " or from ".join(f"({listed(allowed)})" for allowed in sets)
            message = (
                f"{self.name} has the components {listed(names)}; allowed: some from {options}."
            )
            self.report(rule, "error", message, _MISPLACED)

    def expect_all_components(self, rule: str, sets: tuple[tuple[str, ...], ...]) -> None:
        if _MISPLACED in self.faulted or not (self.is_scalar or self.names()):
            return
        names = set(() if self.is_scalar else self.names())
        lacking = min(([name for name in each if name not in names] for each in sets), key=len)
        if lacking:
            options = " or ".join(f"({listed(each)})" for each in sets)
            message = f"{self.name} lacks {listed(lacking)}; required: the components {options}."
            self.report(rule, "error", message, _MISPLACED)

    def expect_data_type(self, rule: str, *types: str) -> None:
        for part in self._parts():
            if (found := part._data_type()) is not None and not has_type(*found[:2], types):
                message = f"The data is stored as {found[2]}; required: {explained(types)}."
                self.report(rule, "error", message, path=part.path)

    def expect_data_shape(self, rule: str, lengths: tuple[Length, ...], why: str = "") -> None:
        for part in self._parts():
            if part.extent is not None and not fits(part.extent, lengths):
                message = f"The data is {shape_of(part.extent)}; required: {wanted(lengths, why)}."
                self.report(rule, "error", message, path=part.path)

    def expect_fields(self, rule: str, fields: Mapping[str, tuple[str, ...]]) -> None:
        for part in self._parts():
            if (found := part._data_type()) is None:
                continue
            stored: Mapping[str, Any] = {} if part.is_constant else part.node.dtype.fields or {}
            if stored.keys() != fields.keys() or not all(
                has_type(*kind_of(stored[name][0]), types) for name, types in fields.items()
            ):
                required = listed(f"{name} ({explained(types)})" for name, types in fields.items())
                message = f"The data is stored as {found[2]}; required: the fields {required}."
                self.report(rule, "error", message, path=part.path)

    def expect_data_values(self, rule: str, values: tuple[Any, ...]) -> None:
        for part in self._parts() if self.log.deep else ():
            for path, message in _function("data_has_values")(part, values):
                self.report(rule, "error", sentence(message), path=path)

    def expect_fixed_on_components(
        self, rule: str, name: str, options: tuple[Any, ...], when: str = ""
    ) -> None:
        for part in self._parts():
            if part.has(name) and (message := part.unfixed(name, options, when)):
                self.report(rule, "error", message, path=part.path)

    def elements(self, *, si: bool = False) -> Any:
        if not self.log.deep or _MISPLACED in self.faulted:
            return None
        known = self.__dict__.setdefault("_elements", {})
        if si not in known:
            known[si] = _function("Elements")(self._parts(), si=si)
        return known[si]

    @property
    def data_kind(self) -> Any:
        """`float`, `int`, `uint`, `complex`, `bool`, `string` or `other`."""
        return None if (found := self._data_type()) is None else found[0]

    @property
    def members(self) -> Any:
        """Unknown for a record whose components are at fault, or missing, as others see it."""
        return None if _MISPLACED in self.faulted else super().members

    @property
    def extent(self) -> Any:
        if not self.node.is_group and (shape := self.node.shape):
            return shape
        stored = super().extent
        return in_array_order(self, stored) if stored and self.is_constant else stored

    def _parts(self) -> list[Self]:
        return (
            self.components() if self.is_scalar or not self.form.is_record else self.sound_members()
        )

    def _data_type(self) -> tuple[str, int | None, str] | None:
        """The kind, the width and the name; None if another rule reports that it is unknown."""
        if self.is_constant:
            name = self.form.role("constant_value").name
            if self.value(name) is None:
                return None
            stored = with_complex_pairs(self.attributes[name], 0)
            return stored.kind, stored.bits, type_of(stored)
        try:
            dtype = self.node.dtype
        except StorageError:
            return None
        return data_type_of(dtype)

    def _child_missing(self, rule: str, severity: Severity, name: str) -> None:
        spec = self.form.children[name]
        if rule in self.waived or (spec.at is None and self.holds(name)):
            return
        if spec.at is None:
            scope = "required" if severity == "error" else "recommended"
            others = [other for other in self.names() if other not in self.form.children]
            message = f"{name} is missing; it is {scope}.{self.typo_of(name, others)}"
            return self.report(rule, severity, message)
        try:
            fault = self._dead_end(spec, *spec.at)
        except (StorageError, ContentError):  # The walk reports this.
            return
        if not fault:
            return
        if not spec.numbered and not keeps_empty_groups(self.context.store):
            severity = "warning"
            fault += " It may be empty, since this file cannot store an empty group."
        self.report(rule, severity, fault)

    def _dead_end(self, child: ChildSpec, node: str, attribute: str) -> str | None:
        """A path that the file gives must lead somewhere, unless it is one to search by."""
        holder = self.find(node)
        paths = as_paths(holder.value(attribute)) if holder.has(attribute) else []
        if child.numbered and (paths or not attribute) and not Numbered(self, child.name).numbers:
            dead = paths or list(child.paths)
        else:
            plain = (path for path in paths if not child.numbered and glob_of(child, path) is None)
            dead = [path for path in plain if descend(self.node, segments(path)) is None]
        if dead and attribute:
            verb = "holds" if len(paths) > 1 else "is"
            return f"{attribute} {verb} {shown(dead[0])}, but there is no such group."
        if dead or not (attribute or child.numbered or self.placed(child.name)):
            return f"{child.name} is missing; there is no group at {listed(child.paths)}."
        return None


@cache
def _function(name: str) -> Any:
    """Those that read arrays are imported only when they are needed."""
    for module in ("functions", "deep"):
        if found := getattr(import_module(f"{__package__}.{module}"), name, None):
            return found
    raise LookupError(f"the schemas name the check {name}, which this runtime lacks")
