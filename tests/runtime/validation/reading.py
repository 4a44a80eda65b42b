"""Read all that a series offers, and hold each generated property against its declared type."""

import inspect
import types
import typing
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, partial

import numpy as np

import openpmd_schema as pmd
from openpmd_runtime import readers


class Reading:
    """Any error but our own passes through. Ours are kept."""

    def __init__(self, series):
        self.refusals = []
        """Of the generated properties, members and stored data: all that a valid file must give."""
        self._seen = set()
        with np.errstate(all="ignore"):
            self._visit(series)
        self._certain(lambda: list(series.components(patches=True)))

    def _certain(self, action, absent_is_fine=False):
        try:
            return action()
        except pmd.OpenPMDError as error:
            if not (absent_is_fine and isinstance(error, pmd.MissingKeyError)):
                self.refusals.append(str(error))
        return _REFUSED

    def _derived(self, action):
        """What needs more than a valid file, such as a weighting or a unit."""
        with suppress(pmd.OpenPMDError):
            return action()

    def _visit(self, node):
        if not isinstance(node, readers.Group) or node in self._seen:
            return
        self._seen.add(node)
        assert repr(node).isprintable()
        for name in node.attrs:
            self._derived(partial(node.attrs.get, name))
        is_vector = isinstance(node, readers.Record) and not node.is_scalar
        # A group without a mesh need not have what an extension requires of one with meshes.
        is_void = type(node).__name__ == "Meshes" and not self._derived(node.__len__)
        for name, declared, is_of_component, may_be_absent in _properties(type(node)):
            if (is_vector and is_of_component) or is_void:
                self._derived(partial(getattr, node, name))
                continue
            value = self._certain(partial(getattr, node, name), may_be_absent)
            assert value is _REFUSED or is_of_type(value, declared), (node, name, value)
            self._visit(value)
            if isinstance(value, Mapping) and not isinstance(value, readers.Group):
                self._members(value)
        if isinstance(node, Mapping) or is_vector:
            self._members(node)
        elif isinstance(node, readers.Record):
            self._visit(self._certain(lambda: node.component))
        self._use(node)

    def _members(self, holder):
        keys = self._certain(lambda: list(holder.keys()))
        for key in () if keys is _REFUSED else keys:
            self._visit(self._certain(lambda key=key: holder[key]))

    def _use(self, node):
        if isinstance(node, readers.Component):
            if (data := self._certain(lambda: node[...])) is not _REFUSED:
                assert (np.shape(data), data.dtype) == (node.shape, node.dtype), node
            for name in ("si", "macro", "single"):
                if hasattr(type(node), name):
                    self._derived(lambda name=name: getattr(node, name)[...])
        if hasattr(type(node), "coordinates"):
            self._derived(node.coordinates)
        if isinstance(node, readers.Iteration):
            self._derived(lambda: (node.time_si, node.dt_si))
        if isinstance(node, readers.Species):
            self._certain(lambda: node.length)
            for name in (name for name in dir(type(node)) if name.startswith("absolute_")):
                method = getattr(node, name)
                takes_axis = "component" in inspect.signature(method).parameters
                self._derived(partial(method, "x") if takes_axis else method)
        if isinstance(node, readers.Series):
            for name in (
                self._derived(lambda: [n for it in node.values() for n in it.particles]) or ()
            ):
                self._derived(partial(node.track, name, [0, 1], ["position"]))


_REFUSED = object()


@cache
def _properties(face):
    """Each name and type, whether it is a component's, and whether it is an optional record."""
    found = []
    for name in dir(face):
        member = getattr(face, name)
        is_generated = isinstance(member, property) and "openpmd_schema" in member.fget.__module__
        if is_generated and not name.startswith("_"):
            source, doc = inspect.getsource(member.fget), " ".join(member.__doc__.split())
            declared = typing.get_type_hints(member.fget)["return"]
            is_optional = "KeyError" in doc and "Required." not in doc
            found.append((name, declared, "self.component" in source, is_optional))
    return found


def is_of_type(value, declared):
    """Stricter than mypy: a NumPy scalar is no float, and only `complex` also takes an integer."""
    origin, arguments = typing.get_origin(declared), typing.get_args(declared)
    if origin in (types.UnionType, typing.Union):
        return any(is_of_type(value, option) for option in arguments)
    if origin is typing.Literal:
        return any(type(value) is type(option) and value == option for option in arguments)
    if origin is tuple:
        return type(value) is tuple and all(is_of_type(item, arguments[0]) for item in value)
    if origin is not None or issubclass(declared, readers.Group):
        return isinstance(value, origin or declared)
    return type(value) is declared or (declared is complex and type(value) in (int, bool))
