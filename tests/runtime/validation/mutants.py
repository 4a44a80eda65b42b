"""Conforming files, changed at random. A seed gives the same file every time."""

import random
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import h5py
import numpy as np

from runtime.validation.breaking import small, whole
from runtime.validation.plain import Content, Item, text
from runtime.validation.specimens import NUMBER, PRESENT, all_schemas

_NUMBER_TYPES = (
    "?",
    "i1",
    "u1",
    "i4",
    "u4",
    ">u4",
    "i8",
    "u8",
    "f2",
    "f4",
    "f8",
    ">f8",
    "g",
    "c16",
)
_NUMBERS = (0, 1, -1, 2, 0.5, 7, 2**40, 2**48 + 1, 2**63, 1e308, 5e-324, np.nan, np.inf, -np.inf)
_TEXTS = (
    "", " ", ".", "..", "/", "//", "%T", "%T/%T/", "/data/", "data/%03T", "a;;b", "m=", "m=1e999",
    "m=-1", "other:", "0", "1.0.0", "1.1.0", "2.0.0", "1.9.9", "3.0.0", "\x1b[2J\n", "é",
    "x" * 3000,
    "meshes/", "particles/", "ED-PIC;Wavefront", "BeamPhysics;SpeciesType", "LaserEnvelope",
)  # fmt: skip
_NAMES = ("x", "0", "007", "-1", "position", "value", "data", "attributes", "a b", "\x1b[0m", "é")
_ONLY_HDF5 = (
    "variable length", np.array(["a", "b"], h5py.string_dtype()), np.bytes_(b"\xff\xfe"),
    h5py.Empty("f8"), h5py.Empty("S3"), np.void(b"opaque"), np.zeros(2, "f8,i4"),
    np.zeros((), "f8,i4"), np.array(1, h5py.enum_dtype({"a": 1}, "u4")),
)  # fmt: skip
_ONLY_JSON = (
    None, True, 1, -1, 1.5, 10**30, 10**400, "text", [], [[]], [1, 2], [1, "a"], [[1], [1, 2]],
    [None],
    {}, {"value": 1}, {"datatype": "DOUBLE", "value": None}, {"datatype": "NONE", "value": 1},
)  # fmt: skip


@dataclass
class Mutant:
    content: Content
    extension: list[str]
    suffix: str
    rng: random.Random
    changes: list[str]
    original: Content | None = None
    kept: float = 1
    """The share of the file's bytes that is left."""

    def write(self, folder):
        file = self.content.write(folder / f"data_{NUMBER}{self.suffix}")
        if self.kept < 1:
            file.write_bytes(file.read_bytes()[: int(file.stat().st_size * self.kept)])
        return file

    def note(self, *words):
        self.changes.append(" ".join(ascii(word)[:100] for word in words))

    def path(self, wanted=lambda item: True):
        paths = [path for path, item in self.content.items() if path != "/" and wanted(item)]
        return self.rng.choice(paths or ["/data"])


def mutant(seed, suffix):
    rng = random.Random(f"{seed}{suffix}")
    specimen = _conforming(rng, rng.choice(all_schemas()))
    found = Mutant(specimen.content(), specimen.options["extension"], suffix, rng, [])
    iteration = specimen.first("iteration").path
    if specimen.root.meaning("encoding") == "group_based":
        found.content.update(found.content.copy(iteration, iteration.replace(str(NUMBER), "8")))
    if suffix == ".json" and rng.random() < 0.5:
        _drop_types(found.content)
    return mutated(found)


def mutated(found):
    found.original = found.content.copy()
    for change in found.rng.choices(*zip(*_CHANGES, strict=True), k=found.rng.choice((1, 1, 2, 4))):
        change(found)
    return found


def _conforming(rng, schema):
    """A few of the objects that the schema knows, with any of the values that it allows."""
    parts = rng.sample(list(whole(schema).parts.values()), 3)
    plan = {
        (part.route, f"@{name}"): rng.choice(
            [v.value for v in attribute.values if isinstance(v.value, str)] or [PRESENT]
        )
        for part in (whole(schema).root, *parts, *(part.parent for part in parts if part.parent))
        for name, attribute in part.attributes.items()
        if part.has(name) and (attribute.values or rng.random() < 0.5)
    }
    return small(schema, *(part.route for part in parts), plan=plan)


def _drop_types(content):
    """As in the short form of openPMD-api."""
    for item in content.values():
        for name, value in item.attrs.items():
            if value.dtype.kind in "fiu":
                item.attrs[name] = value.tolist()


def _retyped(m, array):
    if m.suffix == ".h5" and m.rng.random() < 0.2:
        return m.rng.choice(_ONLY_HDF5)
    if array.dtype.kind not in "biufc" or m.rng.random() < 0.1:
        return np.ones(array.shape, m.rng.choice((*_NUMBER_TYPES, "S1")))
    with np.errstate(all="ignore"):
        return array.real.astype(m.rng.choice(_NUMBER_TYPES))


def _reshaped(m, array):
    n = array.size
    shapes = (), (1,), (0,), (n + 1,), (max(n, 1) - 1,), (1, n), (n, 1), (n, 2), (0, 2), (2, 2, 2)
    return np.resize(array, m.rng.choice(shapes))


def _revalued(m, array):
    items = array.ravel().tolist()
    places = m.rng.choice((range(len(items)), range(len(items))[-1:]))
    if array.dtype.kind == "S":
        new = m.rng.choice((*_TEXTS, *m.rng.choices(_vocabulary(), k=20))).encode()
        new = m.rng.choice((new, new, new, *(item + b" " for item in items[:1])))
        return np.array([new if n in places else old for n, old in enumerate(items)], "S").reshape(
            array.shape
        )
    found = array.copy()
    with np.errstate(all="ignore"), suppress(TypeError):
        found.flat[list(places)] = np.array(m.rng.choice(_NUMBERS)).astype(array.dtype)
    return found


@cache
def _vocabulary():
    nodes = (node for schema in all_schemas() for node in schema.nodes.values())
    values = (v.value for node in nodes for a in node.attributes.values() for v in a.values)
    return sorted({value for value in values if isinstance(value, str)})


def _changed(m, value):
    array = value if isinstance(value, np.ndarray) and value.dtype.kind in "Sbiufc" else np.ones(2)
    if isinstance(value, float | list) and value:
        with suppress(ValueError, TypeError, OverflowError):
            array = np.array(value, float)
    return m.rng.choice((_retyped, _reshaped, _revalued))(m, array)


def _some_attribute(m):
    """Each name is as likely as any other, however many objects have it."""
    places = [(path, name) for path, item in m.content.items() for name in item.attrs]
    name = m.rng.choice(sorted({name for _, name in places}))
    path = m.rng.choice([path for path, other in places if other == name])
    return path, m.content[path].attrs, name


def change_attribute(m):
    path, attrs, name = _some_attribute(m)
    is_bare = m.suffix == ".json" and m.rng.random() < 0.3
    attrs[name] = m.rng.choice(_ONLY_JSON) if is_bare else _changed(m, attrs[name])
    m.note("set", path, name, attrs[name])


def change_namesakes(m):
    """A change that is made everywhere often leaves a file consistent."""
    _, attrs, name = _some_attribute(m)
    value = _changed(m, attrs[name])
    for item in m.content.values():
        if name in item.attrs:
            item.attrs[name] = value
    m.note("set all", name, value)


def drop_attribute(m):
    path, attrs, name = _some_attribute(m)
    del attrs[name]
    m.note("drop", path, name)


def rename_attribute(m):
    path, attrs, name = _some_attribute(m)
    new = m.rng.choice((name.swapcase(), f"{name}s", _some_attribute(m)[2], *_NAMES[-3:]))
    attrs[new] = attrs.pop(name)
    m.note("rename", path, name, new)


def misplace_attribute(m):
    _, attrs, name = _some_attribute(m)
    m.content.setdefault(path := m.path(), Item()).attrs[name] = attrs[name]
    m.note("add", path, name)


def change_data(m):
    item = m.content.setdefault(path := m.path(lambda item: item.data is not None), Item())
    if item.data is not None:
        item.data = _changed(m, item.data)
        m.note("data", path, item.data)


def make_constants(m):
    """One dataset, or all that are below a group."""
    shape = m.rng.choice((None, None, None, [0], [1], [2**40], [2**20, 2**20], []))
    value = m.rng.choice((None, None, None, text("a"), np.array(1j), np.array(True)))
    for path in m.content.below(top := m.path()):
        if isinstance(data := (item := m.content[path]).data, np.ndarray):
            item.attrs["value"] = np.ones((), data.dtype) if value is None else value
            item.attrs["shape"] = np.array(data.shape if shape is None else shape, "u8")
            item.data = None
    m.note("constants", top, value, shape)


def drop_object(m):
    m.content.drop(path := m.path())
    m.note("drop", path)


def swap_kind(m):
    old = m.content.get(path := m.path(), Item())
    m.content.drop(path)
    m.content[path] = Item(old.attrs, np.ones(3) if old.data is None else None)
    m.note("swap kind", path)


def rename_object(m):
    above, _, name = (path := m.path()).rpartition("/")
    new = m.rng.choice((*_NAMES, name.swapcase(), f"{name}/inner", m.path().rpartition("/")[2]))
    _put(m, m.content.copy(path, f"{above}/{new}"), f"{above}/{new}", instead_of=path)
    m.note("rename", path, new)


def copy_object(m):
    path, new = m.path(), m.path(lambda item: item.data is None and item.link is None)
    new += m.rng.choice(("", "/" + path.rpartition("/")[2], "/" + m.rng.choice(_NAMES)))
    _put(m, m.content.copy(path, new), new)
    m.note("copy", path, new)


def relink(m):
    if m.suffix != ".h5":
        return copy_object(m)
    path, other = m.path() + m.rng.choice(("", "", "2")), m.path()
    target = m.rng.choice((other, other, path, "/", path.rpartition("/")[0] or "/", "/nowhere"))
    links = target, h5py.SoftLink(target), h5py.ExternalLink("absent.h5", target)
    link = m.rng.choice((*links, h5py.ExternalLink(f"data_{NUMBER}.h5", target)))
    _put(m, {path: Item(link=link)}, path)
    m.note("link", path, type(link).__name__, target)


def truncate(m):
    m.kept = m.rng.choice((0, 0.001, m.rng.random(), 0.999))
    m.note("truncate", m.kept)


def _put(m, items, path, instead_of=None):
    for old in filter(None, (instead_of, path)):
        m.content.drop(old)
    for above, item in m.content.items():
        if path.startswith(f"{above}/"):
            item.data = item.link = None
    m.content.update(items)


_CHANGES = (
    (change_attribute, 20), (change_namesakes, 6), (drop_attribute, 6), (rename_attribute, 3),
    (misplace_attribute, 4), (change_data, 8), (make_constants, 5), (drop_object, 4),
    (swap_kind, 3), (rename_object, 4), (copy_object, 4), (relink, 4), (truncate, 1),
)  # fmt: skip
