"""The content of a file as plain objects, and its writing without any code of ours."""

import json
from dataclasses import dataclass, field

import h5py
import numpy as np

_JSON_TYPES = {
    "b1": "BOOL", "i1": "SCHAR", "i2": "SHORT", "i4": "INT", "i8": "LONG",
    "u1": "UCHAR", "u2": "USHORT", "u4": "UINT", "u8": "ULONG",
    "f2": "FLOAT", "f4": "FLOAT", "f8": "DOUBLE", "f16": "LONG_DOUBLE",
    "c8": "CFLOAT", "c16": "CDOUBLE",
}  # fmt: skip


@dataclass
class Item:
    """A group, a dataset or a link. An attribute is an array, or else is given to h5py as it is."""

    attrs: dict = field(default_factory=dict)
    data: object = None
    link: object = None


class Content(dict):
    """Items by path. Groups that only lead to others need no entry."""

    steps = 1
    """In ADIOS2, it is written this many times."""

    @classmethod
    def read(cls, file):
        def add(name, node):
            data = np.array(node) if isinstance(node, h5py.Dataset) else None
            found[f"/{name}"] = Item({k: np.array(v) for k, v in node.attrs.items()}, data)

        found = cls()
        with h5py.File(file) as root:
            add("", root)
            root.visititems(add)
        return found

    def below(self, path):
        return [other for other in self if f"{other}/".startswith(path.rstrip("/") + "/")]

    def drop(self, path):
        for other in self.below(path):
            del self[other]
        self.setdefault(path.rpartition("/")[0] or "/", Item())

    def move(self, old, new):
        self.update({new + path[len(old) :]: self.pop(path) for path in self.below(old)})

    def copy(self, old="/", new=None):
        """The whole, or one part under a new path."""
        items = ((path, self[path]) for path in self.below(old))
        found = Content(
            (path if new is None else new + path[len(old) :], Item(dict(i.attrs), i.data, i.link))
            for path, i in items
        )
        found.steps = self.steps
        return found

    def write(self, file):
        file = file.with_suffix(".bp") if self.steps > 1 else file
        {".h5": _write_hdf5, ".json": _write_json, ".bp": _write_adios}[file.suffix](self, file)
        return file


def text(value):
    """Fixed-length text, or an array of it."""
    return np.char.encode(np.array(value), "utf-8")


def _write_hdf5(content, file):
    with h5py.File(file, "w") as root:
        for path in sorted(content, key=lambda path: path.split("/")):
            item = content[path]
            if isinstance(item.link, str):  # a hard link
                continue
            if item.link is not None:
                root[path] = item.link
                continue
            if item.data is not None:
                node = root.create_dataset(path, data=item.data)
            else:
                node = root if path == "/" else root.create_group(path)
            for name, value in item.attrs.items():
                _write_attribute(node, name, value)
        for path, item in content.items():
            if isinstance(item.link, str):
                root[path] = root.get(item.link, root)


def _write_attribute(node, name, value):
    if not (isinstance(value, np.ndarray) and value.dtype.kind in "Sfiu" and value.size):
        node.attrs[name] = value
        return
    # Several times quicker than the line above, which counts over some thousand files.
    kind, space = h5py.h5t.py_create(value.dtype), h5py.h5s.create_simple(value.shape)
    h5py.h5a.create(node.id, name.encode(), kind, space).write(np.array(value, order="C"), kind)


def _write_adios(content, file):
    import adios2

    with adios2.Stream(str(file), "w") as stream:
        for _ in stream.steps(content.steps):
            for path, item in content.items():
                if (data := item.data) is not None:
                    stream.write(path, data, data.shape, [0] * data.ndim, data.shape)
                for name, value in item.attrs.items():
                    _write_adios_attribute(stream, f"{path.rstrip('/')}/{name}", value)


def _write_adios_attribute(stream, name, value):
    stream.write_attribute(name, _json_value(value) if value.dtype.kind == "S" else value)


def _write_json(content, file):
    root = {}
    for path, item in content.items():
        node = root
        for name in filter(None, path.split("/")):
            if not isinstance(node.setdefault(name, {}), dict):
                node[name] = {}
            node = node[name]
        if item.data is not None:
            data = np.asarray(item.data)
            node.update(datatype=_json_type(data), data=_json_value(data))
        if item.attrs:
            node["attributes"] = {name: _json_attribute(v) for name, v in item.attrs.items()}
    file.write_text(json.dumps(root))


def _json_attribute(value):
    if not isinstance(value, np.ndarray | np.generic):
        return value
    return {"datatype": "VEC_" * bool(value.shape) + _json_type(value), "value": _json_value(value)}


def _json_type(array):
    return _JSON_TYPES.get(array.dtype.str[1:], "STRING")


def _json_value(array):
    if array.dtype.kind == "c":
        return np.stack([array.real, array.imag], -1).tolist()
    if array.dtype.kind == "S":
        return np.char.decode(array, "utf-8", "replace").tolist()
    return (array.astype(float) if array.dtype.kind == "f" else array).tolist()
