"""Conforming files, derived from the model alone. Attributes are known here only by their role."""

import ast
import math
import re
from functools import cache, cached_property

import numpy as np

from gen.resolve.support import real_model
from runtime.validation.conditions import evaluate
from runtime.validation.plain import Content, Item, text

NUMBER = 7
PARTICLES = 3
ABSENT, PRESENT = object(), object()

_RECORDS = ("record", "mesh", "particle_record")
_DTYPES = {
    "floatX": "f4", "complexX": "c8", "intX": "i2", "uintX": "u2",
    "integer": "i4", "number": "f8", "any": "f8",
}  # fmt: skip


@cache
def all_schemas():
    return [schema for standard in real_model().standards for schema in standard.schemas]


def label(schema):
    return f"{schema.standard}-{schema.module}"


def schema_called(name):
    return next(schema for schema in all_schemas() if label(schema) == name)


def stored_as(value, type_name):
    if type_name == "string":
        return text(value)
    return np.array(value, _DTYPES.get(type_name, type_name))


class Specimen:
    """One file. It has all that the schema knows or, with `routes`, little more than these parts.

    `plan` overrides choices. Its keys are a part's route with `@attribute` or a property's name.
    """

    def __init__(self, schema, routes=None, plan=None):
        self.schema, self.routes, self.plan = schema, routes, plan or {}
        self.root = Part(self, None, "", schema.lineage(schema.root.name))

    def changed(self, part, key, value):
        return Specimen(self.schema, self.routes, {**self.plan, (part.route, key): value})

    @cached_property
    def parts(self):
        return {part.route: part for part in self.root.walk()}

    @property
    def steps(self):
        return self.plan.get(((), "steps"), 1)

    def first(self, kind):
        return next(part for part in self.parts.values() if part.kind == kind)

    def with_role(self, role):
        return next(part for part in self.parts.values() if part.role == role)

    @property
    def options(self):
        """What the validator must be told, since the file cannot say it."""
        is_told = self.schema.builds_on and self.schema.name not in self.root.declared
        borrowed = f"series.{self.root.name_of('extensions')}.type"
        return {
            "extension": [self.schema.name] if is_told else [],
            "ignore": [borrowed] if self.root.declares_as_later_version else [],
            "standard": self.schema.standard if self.root.declares_as_later_version else None,
        }

    def content(self):
        content = Content()
        content.steps = self.steps
        for part in self.parts.values():
            item = content.setdefault(part.path, Item())
            item.attrs.update((n, part.stored(n)) for n in part.attributes if part.has(n))
            if part.is_array and not part.is_constant:
                item.data = part.data()
        return content


class Part:
    """An object of a specimen. A scalar record and its component are two parts with one path."""

    def __init__(self, specimen, parent, key, nodes, child=None):
        self.specimen, self.schema, self.parent = specimen, specimen.schema, parent
        self.key, self.child, self.role = key, child, child and child.role
        self.route = (*parent.route, key) if parent else ()
        self.nodes = (*nodes, child.body) if child else nodes
        self.kind = nodes[-1].kind
        self.attributes = {k: v for node in nodes for k, v in node.attributes.items()}
        self.children = {k: v for node in nodes for k, v in node.children.items()}
        self.is_record, self.is_array = self.kind in _RECORDS, self.kind.endswith("component")
        self.name = self._planned("name", key or (parent and parent.name))

    def walk(self):
        yield self
        for part in self.parts.values():
            yield from part.walk()

    def is_a(self, node):
        return any(own.name == node for own in self.nodes)

    def nearest(self, node):
        return next((p for p in self.walk() if p.is_a(node)), None) or (
            self.parent and self.parent.nearest(node)
        )

    def around(self, kind):
        return self if self.kind == kind else self.parent and self.parent.around(kind)

    def name_of(self, role):
        return next((a.name for a in self.attributes.values() if a.role == role), None)

    def meaning(self, role):
        attribute = self.attributes[self.name_of(role)]
        return next(
            (v.role for v in attribute.values if v.value == self.value(attribute.name)), None
        )

    def stated(self, field):
        """What the most specific node says. A record speaks for its components."""
        nodes = (*self.nodes, *(self.parent.nodes if self.is_array else ()))
        return next(filter(None, (getattr(node, field) for node in reversed(nodes))), None)

    def _planned(self, key, usual=None):
        return self.specimen.plan.get((self.route, key), usual)

    # The structure.

    @cached_property
    def parts(self):
        each = next(filter(None, (node.each for node in reversed(self.nodes))), None)
        found = {}
        for name, child in self.children.items():
            is_live = child.removed is None and child.scope != "reserved"
            is_due = child.scope != "optional" and not child.at
            is_due = is_due or child.role == "iterations" or self._is_placed(child)
            if self._is_wanted(name, if_all=is_live) or (is_live and is_due):
                found[name] = self._new(name, child.node, child)
        if self.is_record:
            keys = [""] if self.is_scalar else self._component_names()
            found.update({key: self._new(key, each) for key in keys})
        elif self.is_array or self.kind == "iteration":
            found.update(
                {k: self._new(k, self.nodes[0].name) for k in self._planned("members", ())}
            )
        elif each:
            nodes = {"one": each}
            if self.schema.nodes[each].kind in _RECORDS:
                marked = (n for n in self.schema.nodes.values() if n.marked_by and n.parent == each)
                nodes |= {"vector": each, "constant": each} | {n.name: n.name for n in marked}
            found.update({k: self._new(k, n) for k, n in nodes.items() if self._is_wanted(k)})
        return found

    def _new(self, key, node, child=None):
        return Part(self.specimen, self, key, self.schema.lineage(node), child)

    def _is_wanted(self, key, if_all=True):
        route, routes = (*self.route, key), self.specimen.routes
        return if_all if routes is None else any(r[: len(route)] == route for r in routes)

    def _holder(self, child):
        node, _, name = child.at.rpartition(".")
        holder = self
        while node and not holder.is_a(node):
            holder = holder.parent
        return holder, name

    def _is_placed(self, child):
        if not child.at:
            return False
        holder, name = self._holder(child)
        return holder.attributes[name].scope == "required" or bool(holder._planned(f"@{name}"))

    def _component_names(self):
        species = self.around("species")
        position = species and next(
            (part for part in species.parts.values() if part.role == "position"), None
        )
        if sets := self.stated("components"):
            usual = sets[0]
        elif position and position is not self and not position.is_scalar:
            usual = position.members
        else:
            usual = "xyz" if self.specimen.routes is None else "x"
        return self._planned("members", usual)

    @cached_property
    def path(self):
        if self.parent is None:
            return "/"
        name = self.name if self.key else ""
        if self.child and self.child.at:
            holder, attribute = self.parent._holder(self.child)
            name = holder.value(attribute).replace("%T", str(NUMBER))
        return "/" + "/".join(filter(None, f"{self.parent.path}/{name}".split("/")))

    # What conditions can ask.

    @property
    def is_scalar(self):
        if not self.is_record:
            return self.is_array and not self.key
        usual = self.stated("layout") or ("vector" if self.key == "vector" else "scalar")
        return self._planned("layout", usual) == "scalar"

    @property
    def members(self):
        return None if self.is_record and self.is_scalar else sorted(self.parts)

    @property
    def is_constant(self):
        return self.is_array and self._planned("is_constant", self.parent.key == "constant")

    @property
    def borrows_length(self):
        is_bare = self.is_constant and self._planned(f"@{self.name_of('constant_shape')}") is ABSENT
        return bool(is_bare and self.kind == "particle_component")

    @property
    def extent(self):
        if self.is_record:
            return self.parts[""].extent if self.is_scalar else None
        if self.kind == "mesh_component":
            mesh = self.parent
            usual = [2] * len(mesh.value(mesh.name_of("axis_labels")))
            usual[:0] = [5] * (mesh.meaning("geometry") == "azimuthal_modes")
        elif self.kind == "map_component":
            grid = self.around("field_map")
            usual = grid.value(grid.name_of("map_size"))[:: -1 if self._is_reversed() else 1]
        else:
            usual = self.stated("shape") or self._ruled_extent()
            usual = usual or [1 if self.around("patches") else PARTICLES]
        return list(self._planned("extent", [n or 2 for n in usual]))

    def _ruled_extent(self):
        """The one that a free-form rule of its record spells out."""
        rules = (rule.check for node in self.parent.nodes for rule in node.rules.values())
        found = (re.fullmatch(r"self\.extent == (\[[0-9, ]+\])", c.source) for c in rules if c)
        return next((ast.literal_eval(match[1]) for match in found if match), None)

    def _is_reversed(self):
        holders = (self.parent, self.around("field_map"))
        labels = (holder.value(holder.name_of("map_labels")) or "?" for holder in holders)
        return self.meaning("map_order") == "reversed_order" or any(n[0] == "z" for n in labels)

    @property
    def rank(self):
        return len(self.extent)

    @property
    def size(self):
        return math.prod(self.extent)

    @property
    def length(self):
        return PARTICLES

    @property
    def attribute_names(self):
        return [name for name in self.attributes if self.has(name)]

    @property
    def data_kind(self):
        return {"f": "float", "c": "complex"}.get(self.dtype().kind, "other")

    @property
    def steps(self):
        return self.specimen.steps

    @property
    def declared(self):
        is_text = "string" in self.attributes[self.name_of("extensions")].types
        extensions = (*self.schema.builds_on, self.schema)[1:]
        usual = [e.name for e in extensions if e.declarable and (is_text or e.id)]
        return self._planned("declared", usual)

    @property
    def declares_as_later_version(self):
        """Whether it names an extension that has no bit. No file can do so with the right type."""
        is_text = "string" in self.attributes[self.name_of("extensions")].types
        extensions = (*self.schema.builds_on, self.schema)
        return not is_text and any(e.name in self.declared and not e.id for e in extensions)

    # Attributes and data.

    def has(self, name):
        attribute, planned = self.attributes[name], self._planned(f"@{name}")
        if planned is not None:
            return planned is not ABSENT
        if not attribute.is_live or (attribute.only_if and not evaluate(attribute.only_if, self)):
            return False
        if attribute.role == "extensions" and attribute.scope != "required":
            return bool(self.declared)
        if self.specimen.routes is None or attribute.scope != "optional":
            return True
        conditions = filter(None, (attribute.required_if, attribute.recommended_if))
        return any(evaluate(condition, self) for condition in conditions) or any(
            part._holder(below.child) == (self, name)
            for part in self.walk()
            for below in part.parts.values()
            if below.child and below.child.at
        )

    def value(self, name):
        if not self.has(name):
            return None
        attribute, value = self.attributes[name], self._planned(f"@{name}", PRESENT)
        value = self._choice(attribute) if value is PRESENT else value
        lengths = [evaluate(n, self) if hasattr(n, "source") else n for n in attribute.shape]
        if not lengths:
            return value
        return np.resize(value, [n or np.size(value) for n in lengths]).tolist()

    def stored(self, name):
        attribute = self.attributes[name]
        if attribute.role == "constant_value":
            return np.ones((), self.dtype())
        if attribute.role == "extensions" and self.declares_as_later_version:
            return text(";".join(self.declared))
        return stored_as(self.value(name), (*attribute.types, "string")[0])

    def _choice(self, attribute):
        match attribute.role:
            case "version":
                return self.schema.standard
            case "extensions" if "string" in attribute.types:
                return ";".join(self.declared) or self.schema.name * bool(self.schema.builds_on)
            case "extensions":
                extensions = (*self.schema.builds_on, self.schema)
                return sum(e.id or 0 for e in extensions if e.name in self.declared)
            case "iteration_format" if self.meaning("encoding") == "file_based":
                return "data_%T"
            case "iteration_format":
                return self.value(self.name_of("base_path"))
            case "axis_labels" if self.meaning("geometry") == "azimuthal_modes":
                return ["r", "z"]
            case "constant_shape":
                return self.extent
            case "particle_count":
                return self.length
            case None if self.parent and self.parent.role == "id" and attribute.name == "maxValue":
                return PARTICLES
            case "snapshot":
                return NUMBER
        name = attribute.name
        nodes = (*self.nodes, *(self.parent.nodes if self.is_array else ()))
        fixed = [f for node in nodes for f in node.fixed if f.attribute == name]
        fixed = [f for f in fixed if not (f.when and name in f.when.reads)]
        options = [f.value for f in fixed if f.when and evaluate(f.when, self)]
        options += [f.value for f in fixed if not f.when] + [attribute.value]
        cases = (case for node in nodes for case in node.usual_if if case.attribute == name)
        options += [case.value for case in cases if evaluate(case.when, self)]
        options += [node.usual.get(name) for node in self.nodes]
        if attribute.role == "map_labels" and self.is_record:
            options += [self.parent._choice(attribute)]
        options += [*(v.value for v in attribute.values), *attribute.examples, attribute.default]
        last_resort = "text" if "string" in (*attribute.types, "string")[0] else 1
        return next((option for option in options if option is not None), last_resort)

    def dtype(self):
        if fields := self.stated("fields"):
            return np.dtype([(f.name, stored_as(1, f.types[0]).dtype) for f in fields])
        return stored_as(1, self._planned("types", self.stated("types") or ("number",))[0]).dtype

    def data(self):
        if self.parent.role == "id":
            return np.arange(self.size, dtype=self.dtype()).reshape(self.extent)
        fills = {"patch_count": PARTICLES, "patch_start": 0, "patch_corner": 0, "patch_size": 100}
        fills["position"] = 0
        values = self.stated("values")
        fill = values[0].value if values else fills.get(self.parent.role, 1)
        return np.full(self.extent, fill, self.dtype())
