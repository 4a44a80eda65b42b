"""The keywords of the writers, as typed dictionaries that build on each other."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count

from openpmd_gen.model import Attribute, Node, Schema
from openpmd_gen.model.vocabulary import COMPONENT_KINDS, RECORD_KINDS, family, mixed
from openpmd_gen.resolve.clashes import alias_name
from openpmd_gen.targets.python.grammars import grammar_class
from openpmd_gen.targets.python.members import capture_type, has_alias

_OWN_ROLES = (
    *("version", "extensions", "base_path", "iteration_format", "snapshot"),
    *("constant_value", "constant_shape"),
)
"""What only the runtime sets."""
_FILLED_ROLES = (
    *("encoding", "date", "software", "software_version", "axis_order", "time_offset"),
    *("si_factor", "time_factor", "grid_factor", "particle_count", "map_size"),
)
"""What the runtime sets unless the user does."""
_TAKEN = ("append", "attrs", "extension", "layout", "overwrite", "self", "strict", "writers")
_TYPES = {
    "text": ("str", "writers.Texts"),
    "bool": ("bool", "Sequence[bool]"),
    "integer": ("writers.Whole", "writers.Integers"),
    "real": ("writers.Real", "writers.Reals"),
    "complex": ("complex", "writers.Complexes"),
    "any": ("object", "object"),
}


@dataclass(frozen=True)
class Keyword:
    name: str
    types: tuple[str, ...]
    """The members of its union."""
    is_required: bool
    values: tuple[object, ...]
    role: str | None
    doc: tuple[str, ...] = field(compare=False)


@dataclass(frozen=True)
class Signature:
    """`runtime` is the runtime's dictionary of options, if it has these too."""

    node: str
    runtime: str | None
    keywords: tuple[Keyword, ...]

    @property
    def content(self) -> frozenset[Keyword | str]:
        return frozenset(filter(None, (self.runtime, *self.keywords)))


@dataclass(frozen=True)
class Dictionary:
    module: str
    name: str
    node: str
    content: frozenset[Keyword | str]
    bases: list[str]
    keywords: tuple[Keyword, ...]


class Dictionaries:
    """Those of one module. Each states only what no earlier one has."""

    def __init__(self, module: str, earlier: Iterable[Dictionary]) -> None:
        self._module = module
        self._known = list(earlier)

    @property
    def own(self) -> list[Dictionary]:
        return [each for each in self._known if each.module == self._module]

    def find(self, stem: str, signature: Signature) -> tuple[str, str]:
        """The module and the name of a dictionary with just these keywords."""
        content = rest = signature.content
        bases = []
        # One of another node that merely happens to fit would puzzle a reader.
        related = (each for each in self._known if each.node == signature.node)
        for known in sorted(related, key=lambda each: -len(each.content)):
            if known.content == content:
                return known.module, known.name
            if known.content <= rest:
                bases.append(qualified(self._module, known.module, known.name))
                rest -= known.content
        if signature.runtime in rest:
            bases.insert(0, f"writers.{signature.runtime}")
        taken = {each.name for each in self.own}
        name = next(n for i in count(1) if (n := f"{stem}{i if i > 1 else ''}") not in taken)
        own = tuple(keyword for keyword in signature.keywords if keyword in rest)
        self._known.append(
            Dictionary(self._module, name, signature.node, content, bases or ["TypedDict"], own)
        )
        return self._module, name


def qualified(here: str, module: str, name: str) -> str:
    return name if module == here else f"{module}.{name}"


def keyword_name(entry: Attribute) -> str | None:
    if not entry.is_live or entry.role in _OWN_ROLES or entry.value is not None:
        return None
    return entry.python + "_" * (entry.python in _TAKEN)


def signature_of(schema: Schema, name: str, body: Node | None = None) -> Signature:
    """The keywords that make such a node. A record also takes those of its components."""
    if body is not None and (body.usual or body.usual_if or body.fixed):
        return _signature(schema, name, body)
    return _plain_signature(schema, name)


@lru_cache(maxsize=256)
def _plain_signature(schema: Schema, name: str) -> Signature:
    return _signature(schema, name, None)


def _signature(schema: Schema, name: str, body: Node | None) -> Signature:
    node = schema.nodes[name]
    each = schema.lineage(node.each) if node.each and node.kind in RECORD_KINDS else ()
    holders = (*schema.lineage(name), *each, *filter(None, [body]))
    filled = {key for holder in holders for key in holder.usual}
    filled |= {case.attribute for holder in holders for case in (*holder.fixed, *holder.usual_if)}
    filled |= set(_paths(schema))
    found: dict[str, Keyword] = {}
    for holder in (*schema.lineage(name), *each):
        for entry in holder.attributes.values():
            if (key := keyword_name(entry)) and key not in found:
                found[key] = _keyword(schema, key, holder, entry, entry.name in filled)
    is_data = node.kind in (*RECORD_KINDS, *COMPONENT_KINDS)
    runtime = "SeriesKeywords" if node.kind == "series" else "Data" * is_data + "Keywords"
    if is_data and found.keys().isdisjoint(("unit", "like")):
        runtime = "RecordKeywords"
    return Signature(name, runtime, tuple(found.values()))


def common(signatures: list[Signature]) -> Signature:
    """Without the dimension, which an extension is likely to fix for some records."""
    shared = frozenset.intersection(*(each.content for each in signatures))
    kept = (k for k in signatures[0].keywords if k in shared and k.role != "dimension")
    return replace(signatures[0], keywords=tuple(kept))


def _paths(schema: Schema) -> Iterator[str]:
    for node in schema.nodes.values():
        for child in node.children.values():
            if child.at and child.role in ("meshes", "particles"):
                yield child.at.rpartition(".")[2]


def _keyword(schema: Schema, name: str, holder: Node, entry: Attribute, is_filled: bool) -> Keyword:
    is_filled = is_filled or entry.role in _FILLED_ROLES
    is_required = entry.scope == "required" and entry.only_if is None and not is_filled
    # A unit can stand in for the dimension, so only the runtime can tell that both are missing.
    is_required &= not (entry.role == "dimension" and holder.kind in RECORD_KINDS)
    scalar, array = _TYPES[family(entry.types)]
    if families := mixed(entry.types):
        columns = zip(*(pair for kind, pair in _TYPES.items() if kind in families), strict=True)
        scalar, array = map(" | ".join, columns)
    elif has_alias(entry):
        scalar = f"readers.{alias_name(holder.name, entry)}"
        if {value.value for value in entry.values} == {0, 1}:
            scalar += " | bool"
        array = f"Sequence[{scalar}]"
    elif entry.syntax:
        parsed = ".".join(grammar_class(entry.syntax, schema))
        scalar, array = f"{scalar} | {parsed}", f"{array} | Sequence[{parsed}]"
    text = array if entry.shape else scalar
    for _ in entry.shape[1:]:
        text = f"Sequence[{text}] | writers.Array"
    if entry.shape and (entry.one_for_all or entry.or_single_element):
        text += f" | {scalar}"
    if entry.naming:
        parts = [capture_type(capture) for capture in entry.naming.captures]
        key = parts[0] if len(parts) == 1 else f"tuple[{', '.join(parts)}]"
        text = f"Mapping[{key}, {text}]"
    types = [text]
    if holder.kind in COMPONENT_KINDS and not entry.naming:
        types.append(f"Mapping[str, {text}]")
    values = (*(value.value for value in entry.values), *entry.reserved)
    remarks = ["Filled in unless given."] if is_filled else []
    if entry.role == "dimension" and not is_filled:
        remarks = ["`unit` or `like` can give it instead."]
    elif entry.required_if and not is_filled:
        remarks = [f"Required if {entry.required_if.sentence}."]
    doc = (" ".join((entry.doc, *remarks)),)
    return Keyword(
        name, (*types, *["None"] * (not is_required)), is_required, values, entry.role, doc
    )
