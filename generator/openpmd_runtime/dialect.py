"""A version of the standard with a set of extensions, put together from generated tables."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar

from openpmd_runtime.errors import UsageError
from openpmd_runtime.lazy import cached_property
from openpmd_runtime.spec import AttributeSpec, ChildSpec, Extension, NodeSpec, Version

__all__ = ["Catalog"]
"""What generated code may import. Packages that users have generated rely on these names."""

RECORD_KINDS = frozenset(("record", "mesh", "particle_record"))
COMPONENT_KINDS = frozenset(("component", "mesh_component", "particle_component", "map_component"))
_KEPT = ("role", "prefixed", "offset", "zero_if_absent", "identity", "types", "one_for_all")
"""What holds for a child even if a later extension says nothing of it."""

S = TypeVar("S", AttributeSpec, ChildSpec)


class Catalog:
    """All that one generated package knows.

    `roles` and `child_roles` serve a file that uses an entry of another version, or of an
    extension that it does not declare.
    """

    def __init__(
        self,
        package: str,
        versions: Sequence[Version],
        roles: Iterable[AttributeSpec],
        child_roles: Mapping[str, str],
    ) -> None:
        self.package = package
        self.versions = versions
        self.roles = {spec.role: spec for spec in roles}
        self.child_roles = child_roles
        self._dialects: dict[tuple[str, frozenset[str]], Dialect] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _catalog_of, (self.package,)

    @property
    def latest_release(self) -> Version:
        return next((v for v in reversed(self.versions) if v.is_released), self.versions[-1])

    def version(self, number: str) -> Version:
        """The version that a user names, as in `1.1.0` or `1.1`."""
        parts = str(number).split(".")
        for version in self.versions:
            if parts[:2] == version.number.split(".")[:2] and all(map(str.isdigit, parts[2:])):
                return version
        known = ", ".join(version.number for version in self.versions)
        raise UsageError(f"there is no version {number!r} of the standard; known: {known}")

    def dialect(self, number: str, extensions: Iterable[str] = ()) -> "Dialect":
        """The extensions that the given ones require are implied."""
        key = number, frozenset(extensions)
        if key not in self._dialects:
            version = self.version(number)
            names = {n for e in version.extensions if e.name in key[1] for n in e.builds_on}
            whole = version.number, key[1] | names
            chosen = tuple(e for e in version.extensions if e.name in whole[1])
            self._dialects[key] = self._dialects.setdefault(whole, Dialect(self, version, chosen))
        return self._dialects[key]


class Dialect:
    def __init__(self, catalog: Catalog, version: Version, extensions: tuple[Extension, ...]):
        self.catalog = catalog
        self.version = version
        self.extensions = extensions
        self.names = tuple(extension.name for extension in extensions)
        self._forms: dict[tuple[tuple[str, ...], str | None], Form] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return self.catalog.dialect, (self.version.number, self.names)

    def plus(self, names: Iterable[str]) -> "Dialect":
        return self.catalog.dialect(self.version.number, (*self.names, *names))

    def module(self, *parts: str) -> ModuleType:
        """A generated module of this version."""
        return import_module(".".join((self.catalog.package, self.version.package, *parts)))

    @property
    def modules(self) -> tuple[str, ...]:
        return ("base", *(extension.module for extension in self.extensions))

    @cached_property
    def nodes(self) -> Mapping[str, NodeSpec]:
        nodes: dict[str, NodeSpec] = {}
        for name in self.modules:
            for node in self.module("_tables", name).NODES:
                if (old := nodes.get(node.name)) is not None:
                    attributes, children = old.attributes, old.children
                    node = node._replace(
                        attributes=attributes + node.attributes, children=children + node.children
                    )
                nodes[node.name] = node
        return nodes

    def lineage(self, name: str) -> tuple[NodeSpec, ...]:
        node = self.nodes[name]
        return (*self.lineage(node.parent), node) if node.parent else (node,)

    def form(self, *names: str, slot: str | None = None) -> "Form":
        key = names, slot
        if key not in self._forms:
            self._forms[key] = Form(self, names, slot)
        return self._forms[key]


class Form:
    """All that holds for an object that is of some nodes, and perhaps a named child (`slot`)."""

    def __init__(self, dialect: Dialect, names: tuple[str, ...], slot: str | None) -> None:
        nodes = {node.name: node for name in names for node in dialect.lineage(name)}
        self.dialect = dialect
        self.names = names
        self.slot = slot
        self.nodes = tuple(nodes)
        *_, last = nodes.values()
        self.name, self.kind, self.each = last.name, last.kind, last.each
        self.is_record = self.kind in RECORD_KINDS
        self.is_component = self.kind in COMPONENT_KINDS
        specs = {a.name: a for node in nodes.values() for a in node.attributes}
        self.attribute_patterns = {name: spec for name, spec in specs.items() if spec.naming}
        self.attributes = _WithPatterns(specs) if self.attribute_patterns else specs
        """Looking a name up also tries the patterns. Going through it gives the plain names."""
        self.roles = {a.role: a for node in nodes.values() for a in node.attributes if a.role}
        self.children: dict[str, ChildSpec] = {}
        self._owners: dict[str, str] = {}
        for node in nodes.values():
            for child in node.children:
                self.children[child.name] = self._combine(self.children.get(child.name), child)
                self._owners[child.name] = node.name
        self.child_patterns = {name: spec for name, spec in self.children.items() if spec.naming}
        for name in self.child_patterns:
            del self.children[name]
        self.child_roles = {child.role: child for child in self.children.values() if child.role}

    @cached_property
    def regular(self) -> "Form":
        """The form of the members that `each` describes: for a record, of its components."""
        return self.dialect.form(self.each or self.name)

    @cached_property
    def variants(self) -> tuple[NodeSpec, ...]:
        """The nodes that such an object also is if it has their marks."""
        nodes = self.dialect.nodes.values()
        own = self.nodes
        return tuple(n for n in nodes if n.marked_by and n.parent in own and n.name not in own)

    @cached_property
    def outsiders(self) -> frozenset[str]:
        """The named children that are not among the members that `each` describes."""
        children = self.children.values()
        names = frozenset(c.name for c in children if c.at or self.each not in self.of(c).nodes)
        if all(self.each in self.of(child).nodes for child in self.child_patterns.values()):
            return names
        return _Outsiders(names, self)

    @cached_property
    def descendants(self) -> frozenset[str]:
        """Every node that an object below such a one can be."""
        forms = [self]
        for form in forms:
            names = [form.each, *(child.node for child in form.children.values())]
            names += [child.node for child in form.child_patterns.values()]
            names += [variant.name for variant in form.variants]
            forms += {self.dialect.form(name) for name in names if name} - set(forms)
        return frozenset(name for form in forms[1:] for name in form.nodes)

    def role(self, role: str) -> AttributeSpec:
        return self.roles.get(role) or self.dialect.catalog.roles.get(role) or _NO_SUCH_ROLE

    def child_name(self, role: str) -> str:
        child = self.child_roles.get(role)
        return child.name if child else self.dialect.catalog.child_roles.get(role, role)

    def of(self, child: ChildSpec) -> "Form":
        return self.dialect.form(child.node, slot=f"{self._owners[child.name]}.{child.name}")

    def of_member(self, name: str) -> "Form | None":
        """The form of the object of that name in such a group, if the standard speaks of it."""
        return _form_of_member(self, name)

    def _find_member(self, name: str) -> "Form | None":
        child = self.children.get(name)
        if child is None and "_" in name:
            child = next(
                (c for c in self.children.values() if c.prefixed and name.endswith(f"_{c.name}")),
                None,
            )
        if child is None and self.child_patterns:
            child = self.pattern_of_member(name)
        if child is not None and child.at is None:
            return self.of(child)
        return self.dialect.form(self.each) if self.each else None

    def pattern_of_member(self, name: str) -> ChildSpec | None:
        """The first pattern that a name matches, unless a child has just that name."""
        return None if name in self.children else _first_match(self.child_patterns.values(), name)

    def _combine(self, old: ChildSpec | None, new: ChildSpec) -> ChildSpec:
        """Extensions that do not know each other may each say something about one child."""
        if old is None:
            return new
        keeps_node = new.node in (node.name for node in self.dialect.lineage(old.node))
        kept = {
            key: getattr(new, key) or getattr(old, key) for key in _KEPT if key not in new.dropped
        }
        return new._replace(node=old.node if keeps_node else new.node, **kept)


class _WithPatterns(dict[str, AttributeSpec]):
    """A name that matches a pattern gives that pattern's spec, under the name itself."""

    def __init__(self, specs: Mapping[str, AttributeSpec]) -> None:
        super().__init__({name: spec for name, spec in specs.items() if not spec.naming})
        self._patterns = [spec for spec in specs.values() if spec.naming]

    def __missing__(self, name: str) -> AttributeSpec:
        if (spec := _first_match(self._patterns, name)) is None:
            raise KeyError(name)
        return spec._replace(name=name)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.get(name) is not None

    def get(self, name: str, default: Any = None) -> Any:
        try:
            return self[name]
        except KeyError:
            return default


class _Outsiders(frozenset[str]):
    """Besides the listed names, it holds each that a pattern sets apart from the other members."""

    _form: Form

    def __new__(cls, names: Iterable[str], form: Form) -> "_Outsiders":
        outsiders = super().__new__(cls, names)
        outsiders._form = form
        return outsiders

    def __contains__(self, name: object) -> bool:
        child = self._form.pattern_of_member(name) if isinstance(name, str) else None
        is_apart = child is not None and self._form.each not in self._form.of(child).nodes
        return is_apart or super().__contains__(name)


def _first_match(specs: Iterable[S], name: str) -> S | None:
    return next((s for s in specs if s.naming and s.naming.parse(name) is not None), None)


_form_of_member = lru_cache(maxsize=1024)(Form._find_member)
_NO_SUCH_ROLE = AttributeSpec("", "any")


def _catalog_of(package: str) -> Catalog:
    catalog: Catalog = import_module(f"{package}._catalog").CATALOG
    return catalog
